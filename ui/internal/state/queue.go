package state

import (
	"context"
	"time"

	"admmlab/scenarios"
)

// A Queue holds the jobs that the user has asked for and is waiting on. They show progress, and can be cancelled.
type Queue struct {
	// OnError is told of a job that has failed.
	OnError func(error)
	waiting []queued
}

type queued struct {
	label string
	began time.Time
	job   interface {
		Ready() bool
		Stop()
	}
	finish func()
}

// Enqueue starts work, and passes on its result on the window's goroutine, after those of earlier work.
func Enqueue[T any](q *Queue, label string, work func(context.Context) (T, error), then func(T)) {
	job := StartJob(work)
	q.waiting = append(q.waiting, queued{label, time.Now(), job, func() {
		if job.Err != nil {
			q.OnError(job.Err)
		} else {
			then(job.Result)
		}
	}})
}

func (q *Queue) isEmpty() bool { return len(q.waiting) == 0 }

func (q *Queue) poll() {
	if !q.isEmpty() && q.waiting[0].job.Ready() {
		q.takeFirst().finish()
	}
}

func (q *Queue) takeFirst() queued {
	first := q.waiting[0]
	q.waiting = q.waiting[1:]
	return first
}

// Waiting returns the stage of whatever the user is waiting on, or nil, and when the wait began.
func (s *Session) Waiting() (*scenarios.Stage, time.Time) {
	switch {
	case !s.Jobs.isEmpty():
		return &scenarios.Stage{Name: s.Jobs.waiting[0].label}, s.Jobs.waiting[0].began
	case s.loading != nil:
		return s.loading.stage.Load(), s.loading.began
	}
	return nil, time.Time{}
}

// CancelWaiting gives that up.
func (s *Session) CancelWaiting() {
	if s.Jobs.isEmpty() {
		s.CancelLoad()
	} else {
		s.Jobs.takeFirst().job.Stop()
	}
}
