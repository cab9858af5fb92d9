package difference

import (
	"context"
	"math/rand/v2"
	"slices"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

var polishParam = setting.Polish("carry its point on to a stationary one, with a ρ that adapts")

// nearlyStationary is as much as the usual stopping test leaves. A run that stops further off has stopped short.
const nearlyStationary = 0.01

// A splitChecker judges and finishes the splits of one matrix.
type splitChecker struct {
	*rpca.Problem
	m []float64
}

// check finds no violation, since T is no part of the answer: it is L + S.
func (c splitChecker) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	return experiment.Check{Optimality: c.Stationarity(x, s)}
}

// polish returns nil for a point that needs none, since it is costly.
func (c splitChecker) polish(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	if c.Stationarity(x, s) <= experiment.CheckTolerance {
		return nil
	}
	x, objective, err := c.Polish(ctx, x, s)
	if err != nil {
		return nil
	}
	return &experiment.Solution{X: x, Objective: objective, Nonzeros: linalg.CountNonzeros(x[len(x)/2:])}
}

// restart polishes a split in which a random share of the entries begin in S, where the run begins with none.
func (c splitChecker) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	random, median := rand.New(rand.NewPCG(uint64(n), 0)), suggest.Median(slices.Clone(c.m))
	share, x := 0.05+0.45*random.Float64(), slices.Concat(c.m, make([]float64, len(c.m)))
	for i, value := range c.m {
		if random.Float64() < share {
			x[i], x[len(c.m)+i] = median, value-median
		}
	}
	return c.polish(ctx, x, s), ctx.Err()
}
