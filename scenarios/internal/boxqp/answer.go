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

func (p *programme) analysis() experiment.Analysis {
	return experiment.Analysis{Check: p.check, Finish: p.finish, Restart: p.restart}
}

func (p *programme) check(ctx context.Context, x []float64, _ engine.Settings) experiment.Check {
	s, err := p.scale(ctx)
	if err != nil {
		return experiment.Check{Violation: math.NaN(), Optimality: math.NaN()}
	}
	return checkOf(ctx, s, s.Inspect(ctx, x))
}

func firstOrder(at *quadprog.Inspection) *experiment.Check {
	return &experiment.Check{Violation: at.Violation, Optimality: at.Optimality}
}

func checkOf(ctx context.Context, s *quadprog.Scaled, at *quadprog.Inspection) experiment.Check {
	check := firstOrder(at)
	check.NoMinimum = check.Holds() && s.IsNoMinimum(ctx, at)
	return *check
}

func (p *programme) finish(ctx context.Context, end *engine.Snapshot) (a experiment.Assessment, _ error) {
	s, err := p.scale(ctx)
	if err != nil {
		return a, ctx.Err()
	}
	if x := improve(ctx, s, end); x != nil {
		if check := checkOf(ctx, s, s.Inspect(ctx, x)); check.Holds() {
			a.Finished = p.solution(x)
		}
	}
	return a, ctx.Err()
}

// improve returns nil where the run's own point will do, or where only a new solve would mend it and none is asked
// for. Even a point that passes the check is polished, since on an ill-conditioned problem a small residual can hide
// a large error.
func improve(ctx context.Context, s *quadprog.Scaled, end *engine.Snapshot) (x []float64) {
	at := s.Inspect(ctx, end.X)
	own := checkOf(ctx, s, at)
	switch {
	case setting.Polishes(end.Settings):
		x = s.Descend(ctx, at)
	case own.Holds():
		x = s.Polish(ctx, at)
	case end.Verdict.Status == engine.Converged:
		if x = s.Polish(ctx, at); x != nil && !s.AreNear(x, end.X) {
			return nil
		}
	}
	if x != nil && own.Holds() && !end.Verdict.Infeasible && s.AreSame(x, end.X) {
		return nil
	}
	return x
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
