package ui

import (
	"context"
	"sync/atomic"
	"time"

	"admmlab/scenarios"
)

// A load sets up an experiment on a goroutine of its own.
type load struct {
	experiment scenarios.Experiment
	began      time.Time
	stage      atomic.Pointer[scenarios.Stage]
	cancel     context.CancelFunc

	done    chan struct{}
	started *scenarios.Started // valid once done is closed
	err     error
}

func startLoad(e scenarios.Experiment, prepared *scenarios.Instance) *load {
	ctx, cancel := context.WithCancel(context.Background())
	l := &load{experiment: e, began: time.Now(), cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(l.done)
		l.started, l.err = e.Start(ctx, prepared, func(stage scenarios.Stage) { l.stage.Store(&stage) })
	}()
	return l
}

func (l *load) ready() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}
