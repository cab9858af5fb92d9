package ui

import "context"

// A job is work on a goroutine of its own, whose result the window polls for.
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
		j.result, j.err = work(ctx)
	}()
	return j
}

func (j *job[T]) ready() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}
