package ui

import (
	"context"
	"fmt"
)

// A job is work on a goroutine of its own, whose result the window polls for. A nil job is one that never ends.
type job[T any] struct {
	cancel context.CancelFunc
	done   chan struct{}
	result T // these two are valid once done is closed
	err    error
}

func startJob[T any](work func(context.Context) (T, error)) *job[T] {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job[T]{cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(j.done)
		defer func() { // a bug in one job must not take the user's work with it
			if fault := recover(); fault != nil {
				j.err = fmt.Errorf("that failed because of a bug: %v", fault)
			}
		}()
		j.result, j.err = work(ctx)
	}()
	return j
}

func (j *job[T]) ready() bool {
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

// stop asks the work to end, and does not wait.
func (j *job[T]) stop() {
	if j != nil {
		j.cancel()
	}
}
