package study

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/scenarios"
)

// An Outcome is how a run ended.
type Outcome struct {
	Settings  engine.Settings // at its start
	Refusal   error           // why the settings could not be used; the rest is then zero
	Status    engine.Status
	Headline  string
	Shrinking bool
	Sound     bool // it converged to a feasible, stationary point of a bounded problem
	Iteration int
	Objective float64
	// Recovery is the Jaccard index of the found and the true support, or NaN if the truth is not known.
	Recovery float64
}

// solve runs an experiment to its end or to the limit. If told to finish, it gives a
// converged run the objective of its finished point. The only error is the context's.
func solve(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, limit int, finish bool,
) (Outcome, error) {
	run, err := instance.Task(e.Solver).Quiet().Start(ctx, e.Settings, e.Changes...)
	if err != nil {
		return Outcome{Settings: e.Settings, Refusal: err}, ctx.Err()
	}
	if err := run.Solve(ctx, limit, nil); err != nil {
		return Outcome{}, err
	}
	end := run.Conclude()
	if finish && end.Verdict.Status == engine.Converged {
		a, err := instance.Finish(ctx, end)
		if err != nil {
			return Outcome{}, err
		}
		if a.Finished != nil {
			end.Objective = a.Finished.Objective
		}
	}
	report := instance.Judge(e.Solver, end)
	return Outcome{
		Settings: e.Settings, Status: report.Status, Headline: report.Headline,
		Shrinking: end.Verdict.Shrinking, Sound: instance.IsSound(end),
		Iteration: end.Iteration, Objective: end.Objective, Recovery: recovery(end.Pattern, instance.Truth),
	}, nil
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
