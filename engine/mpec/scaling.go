// Our extension: a method works on the problem in units in which x, Kx and f are about 1, so that one ρ and one μ
// suit data of any size. It reports x and f in the problem's own units.

package mpec

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// Sizes are the typical sizes of x, of Kx and of f.
type Sizes struct{ X, KX, F float64 }

const scalingHint = "Our extension: iterate in units in which the data are of size 1. " +
	"ρ, μ and η are then in those units, while x, γ and the objective stay in yours."

// Scalable adds the setting scaling to a method of this package. It is for problems with Sizes, whose f is a ridge
// plus H(Kx), and whose r is x.
func Scalable(method engine.Method[*Problem]) engine.Method[*Problem] {
	m := engine.Scalable(method, scalingHint, func(_ context.Context, p *Problem) (*Problem, engine.Units) {
		if !p.canScale() { // which Check refuses
			return p, engine.Units{}
		}
		size := p.Sizes
		return p.scaled(), engine.Units{
			Objective: size.F, Point: func(dst, x []float64) { floats.ScaleTo(dst, size.X, x) },
			Multiplier: size.X, // which keeps λ/ρ in the units of x
		}
	})
	m.Check = func(p *Problem, s engine.Settings) error {
		if s.IsScaled() && !p.canScale() {
			return errors.New("this problem cannot be scaled")
		}
		return method.Check(p, s)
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
