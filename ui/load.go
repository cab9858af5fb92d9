package ui

import (
	"context"
	"sync/atomic"
	"time"

	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// A load is an experiment being set up.
type load struct {
	*job[*scenarios.Started]
	experiment scenarios.Experiment
	story      *scenarios.Preset // may be nil
	saved      *labfile.File     // that it is from; may be nil
	path       string            // to save it to; may be empty
	began      time.Time
	stage      atomic.Pointer[scenarios.Stage]
}

func startLoad(e scenarios.Experiment, prepared *scenarios.Instance) *load {
	l := &load{experiment: e, began: time.Now()}
	l.job = startJob(func(ctx context.Context) (*scenarios.Started, error) {
		return e.Start(ctx, prepared, func(stage scenarios.Stage) { l.stage.Store(&stage) })
	})
	return l
}
