package state

import (
	"context"
	"slices"
	"time"
)

// A Queue holds the jobs that the user has asked for and is waiting on. They show progress, and can be cancelled.
type Queue struct {
	// OnError is told of a job that has failed.
	OnError func(error)
	waiting []queued

	lastWrite   *Job[func()] // or nil
	afterWrites func()       // or nil
}

// A queued job's result is what remains to be done on the window's goroutine.
type queued struct {
	*Job[func()]
	label  string
	began  time.Time
	writes bool
}

// Enqueue starts work, and passes on its result on the window's goroutine, after those of earlier work.
func Enqueue[T any](q *Queue, label string, work func(context.Context) (T, error), then func(T)) {
	job := StartJob(func(ctx context.Context) (func(), error) {
		result, err := work(ctx)
		return func() { then(result) }, err
	})
	q.waiting = append(q.waiting, queued{Job: job, label: label, began: time.Now()})
}

// EnqueueWrite is Enqueue for a step of writing a file. Such steps are taken in order, and the window does not
// close before they end.
func EnqueueWrite[T any](q *Queue, label string, work func(context.Context) (T, error), then func(T)) {
	before := q.lastWrite
	Enqueue(q, label, func(ctx context.Context) (T, error) {
		before.wait()
		return work(ctx)
	}, then)
	added := &q.waiting[len(q.waiting)-1]
	added.writes, q.lastWrite = true, added.Job
}

// AfterWrites does something once every write has succeeded. If one fails or is cancelled, it is never done.
func (q *Queue) AfterWrites(then func()) { q.afterWrites = then }

func (q *Queue) isEmpty() bool { return len(q.waiting) == 0 }

// poll finishes the first job if it has ended, and returns its error if it has failed.
func (q *Queue) poll() error {
	if !q.isEmpty() && q.waiting[0].Ready() {
		job := q.takeFirst()
		if job.Err != nil {
			q.afterWrites = nil
			return job.Err
		}
		job.Result()
	}
	isWriting := slices.ContainsFunc(q.waiting, func(w queued) bool { return w.writes })
	if then := q.afterWrites; then != nil && !isWriting {
		q.afterWrites = nil
		then()
	}
	return nil
}

// close waits for the writes, cancelled ones included, so that none leaves a temporary file. It stops the rest.
func (q *Queue) close() {
	for _, w := range q.waiting {
		if !w.writes {
			w.Stop()
		}
	}
	q.lastWrite.wait()
}

func (q *Queue) takeFirst() queued {
	first := q.waiting[0]
	q.waiting = q.waiting[1:]
	return first
}
