// Our extension: a method works on the problem in units in which x, Kx and f are about 1, so that one ρ and one μ
// suit data of any size. It reports x and f in the problem's own units.

package mpec

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// Sizes are the typical sizes of x, of Kx and of f.
type Sizes struct{ X, KX, F float64 }

var scalingParam = engine.Param{
	Key: "scale", Name: "scaling", Choices: []string{"off", "on"}, AtStart: true, Added: true,
	Hint: "Our extension: iterate in units in which the data are of size 1. ρ, μ and η are then in those units, " +
		"while x, γ and the objective stay in yours.",
}

// Scalable adds the setting scaling to a method of this package. It is for problems with Sizes, whose f is a ridge
// plus H(Kx), and whose r is x.
func Scalable(method engine.Method[*Problem]) engine.Method[*Problem] {
	isOn := func(s engine.Settings) bool { return s.Get(scalingParam.Key) != 0 }
	m := method.With(scalingParam)
	m.Check = func(p *Problem, s engine.Settings) error {
		if isOn(s) && !p.canScale() {
			return errors.New("this problem cannot be scaled")
		}
		return method.Check(p, s)
	}
	if method.Theory != nil {
		m.Theory = func(p *Problem, s engine.Settings) engine.Theory {
			if isOn(s) && p.canScale() {
				p = p.scaled()
			}
			return method.Theory(p, s)
		}
	}
	m.New = func(ctx context.Context, p *Problem, s engine.Settings) engine.Solver {
		if !isOn(s) {
			return method.New(ctx, p, s)
		}
		solver := newUnscaling(method.New(ctx, p.scaled(), s).(engine.Keeper), p.Sizes)
		if merit, ok := solver.Keeper.(engine.Meritorious); ok {
			return unscalingWithMerit{solver, merit}
		}
		return solver
	}
	return m
}

func (p *Problem) canScale() bool {
	_, invertible := p.K.(linalg.Invertible)
	hasOtherParts := p.G != nil || p.Centre != nil || p.Linear != nil || p.C != nil || p.Round != nil
	return invertible && !hasOtherParts && isIdentity(p.B) && min(p.Sizes.X, p.Sizes.KX, p.Sizes.F) > 0
}

// scaled returns the problem of minimising f(X·x)/F.
func (p *Problem) scaled() *Problem {
	size := p.Sizes
	return &Problem{
		K: multiple{p.K.(linalg.Invertible), size.X / size.KX}, B: p.B, Free: p.Free, Fixed: p.Fixed,
		Weigh: func(s engine.Settings) Terms {
			terms := p.Weigh(s)
			terms.Ridge *= size.X * size.X / size.F
			terms.Threshold *= size.X / size.F
			if size.KX != 1 || size.F != 1 {
				terms.H = scaledMap{terms.H, size, rowsOf(p.K)}
			}
			return terms
		},
	}
}

// A multiple is an operator times a factor. It shares the operator's decomposition.
type multiple struct {
	linalg.Invertible
	factor float64
}

func (m multiple) Apply(dst, x []float64) {
	m.Invertible.Apply(dst, x)
	floats.Scale(m.factor, dst)
}

func (m multiple) ApplyTranspose(dst, y []float64) {
	m.Invertible.ApplyTranspose(dst, y)
	floats.Scale(m.factor, dst)
}

func (m multiple) Spectrum() (least, greatest float64) {
	least, greatest = m.Invertible.Spectrum()
	return least * m.factor * m.factor, greatest * m.factor * m.factor
}

func (m multiple) NewSolve() linalg.Solve {
	solve := m.Invertible.NewSolve()
	return func(x []float64, c, s float64, h []float64) { solve(x, c, s*m.factor*m.factor, h) }
}

// A scaledMap is H(KX·t)/F.
type scaledMap struct {
	h prox.Map
	Sizes
	scratch []float64
}

func (m scaledMap) Prox(v, u []float64, step float64) {
	floats.Scale(m.KX, v)
	m.h.Prox(v, floats.ScaleTo(m.scratch, m.KX, u), step*m.KX*m.KX/m.F)
	floats.Scale(1/m.KX, v)
}

func (m scaledMap) Value(v []float64) float64 {
	return m.h.Value(floats.ScaleTo(m.scratch, m.KX, v)) / m.F
}

// unscaling reports a solver of the scaled problem in the units of the given one. The gap, the dual residual and
// the step stay scaled, since the verdicts compare them with fixed numbers.
type unscaling struct {
	engine.Keeper
	Sizes
	x, centre, multiplier []float64
}

func newUnscaling(scaled engine.Keeper, sizes Sizes) *unscaling {
	state := scaled.State()
	return &unscaling{scaled, sizes, slices.Clone(state.X), slices.Clone(state.Centre), slices.Clone(state.Multiplier)}
}

func (s *unscaling) Advance() bool {
	resumable, ok := s.Keeper.(engine.Resumable)
	return !ok || resumable.Advance()
}

func (s *unscaling) Step() engine.Measures {
	m := s.Keeper.Step()
	m.Objective *= s.F
	return m
}

func (s *unscaling) State() engine.State {
	state := s.Keeper.State()
	state.X = floats.ScaleTo(s.x, s.X, state.X)
	state.Centre = floats.ScaleTo(s.centre, s.X, state.Centre)
	state.Multiplier = floats.ScaleTo(s.multiplier, s.X, state.Multiplier) // which keeps λ/ρ in the units of x
	return state
}

func (s *unscaling) Inspect(m engine.Measures) engine.Inspection {
	m.Objective /= s.F
	found := engine.Inspect(s.Keeper, m)
	found.Lagrangian *= s.F
	return found
}

type unscalingWithMerit struct {
	*unscaling
	scaled engine.Meritorious
}

func (s unscalingWithMerit) Merit(m engine.Measures) float64 {
	m.Objective /= s.F
	return s.F * s.scaled.Merit(m)
}
