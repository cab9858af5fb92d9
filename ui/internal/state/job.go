package state

import (
	"context"
	"fmt"
	"time"
)

// A Job is work on a goroutine of its own, whose result the window polls for. A nil job is one that never ends.
type Job[T any] struct {
	cancel context.CancelFunc
	done   chan struct{}
	Result T // these three are valid once it is ready
	Err    error
	took   time.Duration
}

// StartJob begins the work at once.
func StartJob[T any](work func(context.Context) (T, error)) *Job[T] {
	ctx, cancel := context.WithCancel(context.Background())
	j := &Job[T]{cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(j.done)
		defer func() { // a bug in one job must not take the user's work with it
			if fault := recover(); fault != nil {
				j.Err = fmt.Errorf("that failed because of a bug: %v", fault)
			}
		}()
		began := time.Now()
		j.Result, j.Err = work(ctx)
		j.took = time.Since(began)
	}()
	return j
}

// Ready reports whether the work has ended.
func (j *Job[T]) Ready() bool {
	if j == nil {
		return false
	}
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

// Stop asks the work to end, and does not wait.
func (j *Job[T]) Stop() {
	if j != nil {
		j.cancel()
	}
}

// waitUntil reports whether the work has ended by then.
func (j *Job[T]) waitUntil(deadline time.Time) bool {
	select {
	case <-j.done:
		return true
	case <-time.After(time.Until(deadline)):
		return false
	}
}

// wait is for other goroutines than the window's, and for when the window has closed.
func (j *Job[T]) wait() {
	if j != nil {
		<-j.done
	}
}
