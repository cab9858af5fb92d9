package complementarity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
)

// The methods have units built in: a switch runs from 0 to 1, and entries up to 1e-3 are read as 0.
// This file restates a problem in units that suit them.

const scalingHint = "Our extension: iterate in units that bring the data to a size of 1. " +
	"x, γ and the objective stay in the data's own; the other settings and the residuals are in the new ones."

// Scalable returns a method of this package with the setting scale.
func Scalable(m engine.Method[*Problem]) engine.Method[*Problem] {
	scalable := engine.Scalable(m, scalingHint, func(ctx context.Context, p *Problem) (*Problem, engine.Units) {
		scaled := p.scaled(ctx)
		return scaled.forOneRun(), engine.Units{
			Objective: scaled.worth, Settings: scaled.settings,
			Point: func(dst, x []float64) { floats.MulTo(dst, x, scaled.units) }, OnlyX: true,
		}
	})
	// A regression's conditions do not depend on its units, which spares a decomposition that could not be cancelled.
	judged := func(p *Problem, s engine.Settings) *Problem {
		if !s.IsScaled() || p.regression != nil {
			return p
		}
		return p.scaled(context.Background()).Problem
	}
	scalable.Check = func(p *Problem, s engine.Settings) error { return m.Check(judged(p, s), s) }
	scalable.Theory = func(p *Problem, s engine.Settings) engine.Theory { return m.On(judged(p, s)).Theory(s) }
	return scalable
}

// A scaledProblem is in the variables xⱼ/unitⱼ, with the objective divided by its worth.
type scaledProblem struct {
	*Problem
	units []float64
	worth float64
	ownG  smooth.Function // the original's g, if it is still to be scaled
}

// settings puts γ into the new units.
func (s *scaledProblem) settings(given engine.Settings) engine.Settings {
	gamma := prox.Clip(given.Get(engine.Gamma)/s.worth, 1e-300, engine.Positive().Max)
	scaled, _ := given.With(engine.Gamma, gamma) // which is valid, having been clipped
	return scaled
}

// forOneRun returns the problem with its g, which needs memory of its own.
func (s *scaledProblem) forOneRun() *Problem {
	if s.ownG == nil {
		return s.Problem
	}
	g := scaledFunction{s.ownG, s.units[0], s.worth, make([]float64, s.size())}
	return &Problem{d: s.d, general: s.general, rows: s.rows, floor: s.floor, g: g}
}

// scaled is made once, when first needed. If that fails or is cancelled, it leaves the units as they are.
func (p *Problem) scaled(ctx context.Context) *scaledProblem {
	scaled, err := p.inOtherUnits.Get(func() (*scaledProblem, error) {
		if p.regression != nil {
			return p.scaleRegression(ctx)
		}
		return p.scaleConstrained(ctx)
	})
	if err != nil {
		return &scaledProblem{Problem: p, units: slices.Repeat([]float64{1}, p.size()), worth: 1}
	}
	return scaled
}

// scaleRegression gives the columns a length of 1, and the entries of b a size of 1.
func (p *Problem) scaleRegression(ctx context.Context) (_ *scaledProblem, err error) {
	factors, b := make([]float64, p.size()), slices.Clone(p.regression.b)
	size := cmp.Or(linalg.Norm(b)/math.Sqrt(float64(len(b))), 1)
	floats.Scale(1/size, b)
	s := &scaledProblem{units: make([]float64, p.size()), worth: size * size}
	for j := range s.units {
		length := cmp.Or(p.regression.Length(j), 1)
		factors[j], s.units[j] = 1/length, size/length
	}
	s.Problem, err = RegressionOn(ctx, p.regression.Scaled(nil, factors), b)
	return s, err
}

// scaleConstrained gives the rows a length of 1, and the largest entry of a dense solution a size of 1. It divides
// f by its curvature or its slope at that scale, and by enough that ρ = 1 outweighs any negative curvature.
func (p *Problem) scaleConstrained(ctx context.Context) (*scaledProblem, error) {
	n := p.size()
	unit := cmp.Or(linalg.Largest(p.denseSolution(ctx)), p.extent())
	curvature := 0.0
	for j := range n {
		curvature += math.Abs(p.curvature(j)) / float64(2*n)
	}
	curvature = max(curvature, 6*p.concavity(), linalg.Norm(p.d)/math.Sqrt(float64(n))/unit/10)
	worth := cmp.Or(curvature*unit*unit, 1)

	m := mat.DenseCopyOf(p.general.m)
	m.Scale(unit*unit/worth, m)
	eigen, err := linalg.NewEigen(ctx, m)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	scaled := &Problem{d: floats.ScaleTo(make([]float64, n), unit/worth, p.d), general: &general{m, eigen}}
	for j, row := range p.rows {
		scaled.rows = append(scaled.rows, linalg.Unit(row))
		scaled.floor = append(scaled.floor, p.floor[j]/(unit*cmp.Or(linalg.Norm(row), 1)))
	}
	return &scaledProblem{Problem: scaled, units: slices.Repeat([]float64{unit}, n), worth: worth, ownG: p.g}, nil
}

// denseSolution returns a local minimum of f under the constraints, or 0 if it finds none.
func (p *Problem) denseSolution(ctx context.Context) []float64 {
	zero := make([]float64, p.size())
	if x := (&descent{Problem: p}).refit(ctx, zero, linalg.Places(p.size())); x != nil {
		return x
	}
	return zero
}

// TypicalWorth returns what an ordinary entry of a constrained problem's dense solution takes off f: the geometric
// mean, which a dominant entry does not swamp. It is a scale for γ.
func (p *Problem) TypicalWorth(ctx context.Context) float64 {
	x, logs := p.denseSolution(ctx), []float64{}
	for _, j := range linalg.Support(x) {
		worth := cmp.Or(math.Abs(p.curvature(j))/2*x[j]*x[j], math.Abs(p.d[j]*x[j]))
		if worth > 0 {
			logs = append(logs, math.Log(worth))
		}
	}
	if len(logs) == 0 {
		return p.scaled(ctx).worth
	}
	return math.Exp(floats.Sum(logs) / float64(len(logs)))
}

// scaledFunction is g(unit·x)/worth.
type scaledFunction struct {
	g           smooth.Function
	unit, worth float64
	own         []float64 // x in the units of g
}

func (f scaledFunction) Eval(gradient, x []float64) float64 {
	value := f.g.Eval(gradient, floats.ScaleTo(f.own, f.unit, x))
	floats.Scale(f.unit/f.worth, gradient)
	return value / f.worth
}

func (f scaledFunction) Lipschitz() float64 { return f.g.Lipschitz() * f.unit * f.unit / f.worth }
