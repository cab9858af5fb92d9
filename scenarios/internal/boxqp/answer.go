package boxqp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/engine/sparseqp"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/boxqp/quadprog"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/check"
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
	return experiment.Analysis{
		Check: p.check, CheckAnswer: p.checkAnswer, Disprove: p.disprove, Restart: p.restart,
		Multipliers: p.multipliers,
		Finisher:    finisher,
	}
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

// checkAnswer puts a point that passes the quick check to the lab's one check.
func (p *programme) checkAnswer(ctx context.Context, x, _ []float64, settings engine.Settings) experiment.Check {
	if quick := p.check(ctx, x, settings); !quick.Holds() {
		return quick
	}
	s, _ := p.scale(ctx) // which the quick check has made
	return check.NewJudge(p.general(s.IsConvex())).Check(ctx, check.Answer{X: x, Y: s.Multipliers(ctx, x)})
}

// general returns the problem as the one check takes it.
func (p *programme) general(isConvex bool) *program.Program {
	var symmetric mat.Dense
	symmetric.Add(p.Q, p.Q.T())
	symmetric.Scale(0.5, &symmetric)
	general := program.OfQP(sparseqp.Data{
		P: sparse.FromDense(&symmetric), Q: p.R, A: sparse.FromDense(p.A), Lower: p.B, Upper: p.B,
	}, isConvex)
	general.Lower, general.Upper = p.Lower, p.Upper
	linalg.Clip(general.Start, general.Start, p.Lower, p.Upper)
	return general
}

// feasible looks for a point that meets the constraints, or a proof that none does.
func (p *programme) feasible(ctx context.Context) ([]float64, *check.Contradiction) {
	judge := check.NewJudge(p.general(false))
	return judge.Feasible(ctx, judge.Start, check.MostWork/10)
}

// disprove waits for the run to end, since a run on impossible constraints is worth watching.
func (p *programme) disprove(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
	if s == nil {
		return nil
	}
	_, contradiction := p.feasible(ctx)
	if contradiction == nil {
		return nil
	}
	return &experiment.Proof{
		Kind: experiment.Infeasible, Vector: contradiction.Weights,
		Words: "No x within the bounds meets Ax = b, so no setting can help.",
	}
}

// check is quick enough for every start and every trial.
func (p *programme) check(ctx context.Context, x []float64, _ engine.Settings) experiment.Check {
	s, err := p.scale(ctx)
	if err != nil {
		return experiment.Check{Violation: math.NaN(), Optimality: math.NaN()}
	}
	at := s.Inspect(ctx, x)
	quick := firstOrder(at)
	quick.NoMinimum = quick.Holds() && s.IsNoMinimum(ctx, at)
	return *quick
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
			if quick := p.check(ctx, x, settings); quick.Holds() {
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
