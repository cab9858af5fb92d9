package scenarios

import (
	"context"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// An Instance is a problem ready to be solved. It is immutable, and serves every
// solver and setting of its scenario.
type Instance struct {
	View
	Warnings []string
	tasks    map[string]engine.Task
}

// A View says how to show the runs on one problem.
type View struct {
	// Bounds says that the pattern shows active bounds rather than nonzeros.
	Bounds bool
	// Truth is the planted solution, or nil where it is not known.
	Truth []float64
	// Picture describes the scenario's own plot.
	Picture func(*engine.Snapshot) picture.Picture
	// summary describes the solution in a few words.
	summary func(*engine.Snapshot) string
}

// Task returns one of the scenario's solvers, bound to this problem.
func (in *Instance) Task(solver *Solver) engine.Task { return in.tasks[solver.ID] }

// Start begins an experiment on this problem.
func (in *Instance) Start(ctx context.Context, e Experiment) (*engine.Run, error) {
	return in.Task(e.Solver).Start(ctx, e.Settings, e.Changes...)
}
