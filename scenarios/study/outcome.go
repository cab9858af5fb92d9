package study

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// An Outcome is how a run ended.
type Outcome struct {
	Settings  engine.Settings // at its start
	Refusal   error           // why the settings could not be used; the rest is then zero
	Status    engine.Status
	Headline  string
	Shrinking bool
	Sound     bool // the run itself converged to a solution; see [experiment.Trial]
	MovedRho  bool // the run moved its own ρ
	Iteration int
	Objective float64
	// Recovery is the Jaccard index of the found and the true support, or NaN if the truth is not known.
	Recovery float64
}

// solve runs an experiment within a budget. The only error is the context's.
func solve(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, budget experiment.Budget,
) (Outcome, experiment.Trial, error) {
	t, err := instance.TryFresh(ctx, instance.Task(e.Solver), budget, e.Settings, e.Changes...)
	if err != nil {
		return Outcome{Settings: e.Settings, Refusal: err}, t, ctx.Err()
	}
	return Outcome{
		Settings: e.Settings, Status: t.Report.Status, Headline: t.Report.Headline,
		Shrinking: t.Verdict.Shrinking, Sound: t.Sound, MovedRho: t.Penalty != 0,
		Iteration: t.Iteration, Objective: t.Objective, Recovery: recovery(t.Pattern, instance.Truth),
	}, t, nil
}

func recovery(pattern []engine.Cell, truth []float64) float64 {
	if truth == nil {
		return math.NaN()
	}
	both, either := 0.0, 0.0
	for i, value := range truth {
		if found := pattern[i] == engine.On; found || value != 0 {
			either++
			if found && value != 0 {
				both++
			}
		}
	}
	if either == 0 {
		return 1
	}
	return both / either
}
