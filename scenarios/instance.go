package scenarios

import (
	"cmp"
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
)

// An Instance is a problem ready to be solved. It is immutable, and serves every solver and setting of its
// scenario. It is an [experiment.Instance], with the notes on the user's files among its warnings.
type Instance struct {
	View
	Warnings []string
	*experiment.Instance
}

// FindCure is [experiment.Instance.FindCure] for a run of this experiment.
func (in *Instance) FindCure(ctx context.Context, e Experiment, run *engine.Run) (*Cure, error) {
	return in.Instance.FindCure(ctx, e.Solver, run, e.Scenario.Iterations)
}

// Started is an experiment with its problem, and its run at iteration 0.
type Started struct {
	Experiment
	*Instance
	Run *engine.Run
}

// Prepare generates and decomposes the problem. It returns promptly once the
// context is done, and tells progress, if not nil, as each stage begins.
func (e Experiment) Prepare(ctx context.Context, progress func(Stage)) (*Instance, error) {
	origin := cmp.Or(e.Origin, &Origin{})
	given := experiment.Given{
		Problem: e.Problem, Data: e.Data, Text: e.Text, Scaling: origin.Scaling, RowNames: origin.RowNames,
		Negated: origin.Negated,
	}
	in, err := e.Scenario.Prepare(ctx, given, orIgnored(progress))
	if err != nil {
		return nil, err
	}
	return &Instance{View: in.View, Warnings: slices.Concat(origin.Notes, in.Warnings), Instance: in}, nil
}

// Start prepares the problem and begins the run. If prepared is not nil it must
// be of the same problem, and is reused, unless it was typed in another text.
func (e Experiment) Start(ctx context.Context, prepared *Instance, progress func(Stage)) (_ *Started, err error) {
	if prepared == nil || !prepared.IsOfText(e.Text) {
		if prepared, err = e.Prepare(ctx, progress); err != nil {
			return nil, err
		}
	}
	orIgnored(progress)(Stage{Name: "Finding the starting point", Index: 2, Count: 3})
	run, err := prepared.Task(e.Solver).Start(ctx, e.Settings, e.Changes...)
	if err != nil {
		return nil, err
	}
	e.Iterations = min(e.Iterations, cmp.Or(prepared.View.WorthIterating, e.Iterations))
	return &Started{Experiment: e, Instance: prepared, Run: run}, nil
}

func orIgnored(progress func(Stage)) func(Stage) {
	if progress == nil {
		return func(Stage) {}
	}
	return progress
}
