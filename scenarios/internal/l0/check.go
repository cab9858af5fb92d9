package l0

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
)

var polishParam = setting.Polish("add, drop or swap one entry at a time for as long as that lowers the objective")

// nearlyStationary is as much as the usual stopping test leaves. A run that stops further off has stopped short.
const nearlyStationary = 0.05

// A checker judges and finishes the answers to one problem.
type checker struct{ *complementarity.Problem }

func (c checker) describe(d *experiment.Description) {
	d.Analysis.Check, d.Analysis.Certify = c.check, c.Certify
	d.Analysis.Restart, d.Analysis.Finisher = c.restart, experiment.Finisher{
		Search: c.polish, Polish: c.refit, Leftover: engine.Span{Min: experiment.CheckTolerance, Max: nearlyStationary},
	}
	d.Wording.Finished = func(point *experiment.Solution) string {
		return "Polished to " + experiment.Count(point.Nonzeros, "nonzero")
	}
}

// solution returns nil for no x.
func (c checker) solution(x []float64, s engine.Settings) *experiment.Solution {
	if x == nil {
		return nil
	}
	nonzeros := linalg.CountNonzeros(x)
	return &experiment.Solution{X: x, Objective: c.Objective(x, s.Get(engine.Gamma)), Nonzeros: nonzeros}
}

// bestOf polishes the best of the fits, which mends what the normal equations lost in finding it.
func (c checker) bestOf(ctx context.Context, fits [][]float64, s engine.Settings) (*experiment.Solution, error) {
	best := c.solution(fits[0], s)
	for _, x := range fits[1:] {
		if other := c.solution(x, s); other.Objective < best.Objective {
			best = other
		}
	}
	return c.polish(ctx, best.X, s), ctx.Err()
}

func (c checker) check(ctx context.Context, x []float64, s engine.Settings) experiment.Check {
	optimality, err := c.Stationarity(ctx, x, s.Get(engine.Gamma))
	check := experiment.Check{Violation: c.Violation(x), Optimality: optimality}
	if err == nil && check.Holds() {
		check.NoMinimum, err = c.IsSaddle(ctx, x)
	}
	if err != nil {
		check.Optimality = math.NaN()
	}
	return check
}

func (c checker) polish(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	x, _ = c.Polish(ctx, x, s.Get(engine.Gamma)) // the caller sees the context's error
	return c.solution(x, s)
}

func (c checker) refit(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	x, _ = c.Refit(ctx, x)
	return c.solution(x, s)
}

func (c checker) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	x, err := c.Restart(ctx, s.Get(engine.Gamma), n)
	return c.solution(x, s), err
}
