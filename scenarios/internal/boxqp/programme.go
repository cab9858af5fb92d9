package boxqp

import (
	"context"

	"admmlab/engine/alm"
	"admmlab/engine/parallel"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/boxqp/quadprog"
)

// A programme is a QP's data, with the scaled forms that are made of them when they are first needed.
type programme struct {
	quadprog.Problem
	x0 []float64

	scaled  parallel.Once[quadprog.Scaled]
	scaling parallel.Once[alm.Scaling]
}

func programmeOf(data experiment.Data, x0 []float64) *programme {
	return &programme{x0: x0, Problem: quadprog.Problem{
		Q: data["Q"], R: data.Vector("r"), A: data["A"], B: data.Vector("b"),
		Lower: data.Vector("lower"), Upper: data.Vector("upper"),
	}}
}

// forSolvers checks a problem's data, and returns it as the solvers take it, with its objective.
func forSolvers(ctx context.Context, p *quadprog.Problem, x0 []float64) (*alm.Problem, *smooth.Quadratic, error) {
	f, err := smooth.NewQuadratic(ctx, p.Q, p.R)
	if err != nil {
		return nil, nil, err
	}
	problem, err := alm.NewProblem(ctx, f, alm.Constraints{A: p.A, B: p.B, Lower: p.Lower, Upper: p.Upper}, x0)
	return problem, f, err
}

func (p *programme) scale(ctx context.Context) (*quadprog.Scaled, error) {
	return p.scaled.Get(func() (*quadprog.Scaled, error) { return p.Scale(ctx) })
}

func (p *programme) scaleForSolvers(ctx context.Context) (*alm.Scaling, error) {
	return p.scaling.Get(func() (*alm.Scaling, error) {
		s, err := p.scale(ctx)
		if err != nil {
			return nil, err
		}
		problem, _, err := forSolvers(ctx, &s.Problem, s.ToScaled(p.x0))
		return &alm.Scaling{Problem: problem, Origin: s.Origin, Units: s.Units, Weight: s.Weight}, err
	})
}
