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

	lastWrite   interface{ wait() } // or nil
	afterWrites func()              // or nil
}

type queued struct {
	label  string
	began  time.Time
	writes bool
	job    interface {
		Ready() bool
		Stop()
	}
	finish func() error
}

// Enqueue starts work, and passes on its result on the window's goroutine, after those of earlier work.
func Enqueue[T any](q *Queue, label string, work func(context.Context) (T, error), then func(T)) {
	q.waiting = append(q.waiting, newQueued(label, StartJob(work), then))
}

// EnqueueWrite is Enqueue for a step of writing a file. Such steps are taken in order, and the window does not
// close before they end.
func EnqueueWrite[T any](q *Queue, label string, work func(context.Context) (T, error), then func(T)) {
	before := q.lastWrite
	job := StartJob(func(ctx context.Context) (T, error) {
		if before != nil {
			before.wait()
		}
		return work(ctx)
	})
	write := newQueued(label, job, then)
	write.writes = true
	q.waiting, q.lastWrite = append(q.waiting, write), job
}

func newQueued[T any](label string, job *Job[T], then func(T)) queued {
	return queued{label: label, began: time.Now(), job: job, finish: func() error {
		if job.Err == nil {
			then(job.Result)
		}
		return job.Err
	}}
}

// AfterWrites does something once every write has succeeded. If one fails or is cancelled, it is never done.
func (q *Queue) AfterWrites(then func()) { q.afterWrites = then }

func (q *Queue) isEmpty() bool { return len(q.waiting) == 0 }

func (q *Queue) poll() {
	if !q.isEmpty() && q.waiting[0].job.Ready() {
		if err := q.takeFirst().finish(); err != nil {
			q.afterWrites = nil
			q.OnError(err)
		}
	}
	isWriting := slices.ContainsFunc(q.waiting, func(w queued) bool { return w.writes })
	if then := q.afterWrites; then != nil && !isWriting {
		q.afterWrites = nil
		then()
	}
}

// close waits for the writes, cancelled ones included, so that none leaves a temporary file. It stops the rest.
func (q *Queue) close() {
	for _, w := range q.waiting {
		if !w.writes {
			w.job.Stop()
		}
	}
	if q.lastWrite != nil {
		q.lastWrite.wait()
	}
}

func (q *Queue) takeFirst() queued {
	first := q.waiting[0]
	q.waiting = q.waiting[1:]
	return first
}
