package phamdao

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/declare"
)

var polishParam = declare.Polish("carry its point on to a stationary one, with a ρ that adapts")

// nearlyStationary is as much as the usual stopping test leaves. A run that stops further off has stopped short.
const nearlyStationary = 0.01

// A splitChecker judges and finishes the splits of one matrix.
type splitChecker struct{ *rpca.Problem }

// check finds no violation, since T is no part of the answer: it is L + S.
func (c splitChecker) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	return experiment.Check{Optimality: c.Stationarity(x, s)}
}

// finish polishes a point that fails the check, if it is asked to or if only digits are lacking.
func (c splitChecker) finish(ctx context.Context, s *engine.Snapshot) (a experiment.Assessment, err error) {
	asked := declare.Polishes(s.Settings)
	if !asked && s.Verdict.Status != engine.Converged {
		return a, nil
	}
	check := c.check(ctx, s.X, s.Settings)
	if check.Holds() || !asked && check.Optimality > nearlyStationary {
		return a, nil
	}
	x, objective, err := c.Polish(ctx, s.X, s.Settings)
	if err == nil {
		spikes := engine.MarkNonzeros(make([]engine.Cell, len(x)/2), x[len(x)/2:])
		a.Finished = &experiment.Solution{X: x, Objective: objective, Nonzeros: spikes}
	}
	return a, err
}
