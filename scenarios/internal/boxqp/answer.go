package boxqp

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/boxqp/quadprog"
	"admmlab/scenarios/internal/setting"
)

// This file checks and finishes the answer to a QP.

var polishParam = setting.Polish("go on downhill from its point to a local minimum")

// analysis polishes even a point that passes the check, since on an ill-conditioned problem a small residual can hide
// a large error.
func (p *programme) analysis() experiment.Analysis {
	scaled := func() *quadprog.Scaled {
		s, _ := p.scale(context.Background()) // which the polish has made
		return s
	}
	finisher := experiment.Finisher{
		Search: p.improver((*quadprog.Scaled).Descend), Polish: p.improver((*quadprog.Scaled).Polish),
		Leftover:   engine.Span{Max: math.Inf(1)},
		IsNear:     func(from, to []float64) bool { return scaled().AreNear(to, from) },
		IsNoBetter: func(own, improved experiment.Solution) bool { return scaled().AreSame(improved.X, own.X) },
	}
	return experiment.Analysis{Check: p.check, Restart: p.restart, Multipliers: p.multipliers, Finisher: finisher}
}

func (p *programme) multipliers(ctx context.Context, s *engine.Snapshot, a experiment.Assessment) []float64 {
	if a.Finished == nil && !s.Settings.IsScaled() && s.Multiplier != nil {
		return nil
	}
	scaled, err := p.scale(ctx)
	if err != nil {
		return nil
	}
	return scaled.Multipliers(ctx, a.Answer(s).X)
}

func (p *programme) check(ctx context.Context, x []float64, _ engine.Settings) experiment.Check {
	s, err := p.scale(ctx)
	if err != nil {
		return experiment.Check{Violation: math.NaN(), Optimality: math.NaN()}
	}
	at := s.Inspect(ctx, x)
	check := firstOrder(at)
	check.NoMinimum = check.Holds() && s.IsNoMinimum(ctx, at)
	return *check
}

func firstOrder(at *quadprog.Inspection) *experiment.Check {
	return &experiment.Check{Violation: at.Violation, Optimality: at.Optimality}
}

type move = func(*quadprog.Scaled, context.Context, *quadprog.Inspection) []float64

// improver gives only a point that passes the check.
func (p *programme) improver(move move) experiment.Improver {
	return func(ctx context.Context, from []float64, settings engine.Settings) *experiment.Solution {
		s, err := p.scale(ctx)
		if err != nil {
			return nil
		}
		if x := move(s, ctx, s.Inspect(ctx, from)); x != nil {
			if check := p.check(ctx, x, settings); check.Holds() {
				return p.solution(x)
			}
		}
		return nil
	}
}

func (p *programme) restart(ctx context.Context, _ engine.Settings, n int) (*experiment.Solution, error) {
	s, err := p.scale(ctx)
	if err != nil {
		return nil, ctx.Err()
	}
	return p.solution(s.Restart(ctx, n)), ctx.Err()
}

func (p *programme) solution(x []float64) *experiment.Solution {
	if x == nil {
		return nil
	}
	return &experiment.Solution{X: x, Objective: p.Objective(x), Nonzeros: linalg.CountNonzeros(x)}
}
