package sparseqp

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// An iterate is what both methods hold. They split the problem as Ax = v with v within the bounds, and y is the
// multiplier of that equation.
type iterate struct {
	*form
	x, v, y []float64
	z       []float64 // the proximal centre
	ax      []float64
	// estimate is the multiplier that is measured and shown. By default it is y itself.
	estimate []float64

	// primal and dual are the relative residuals, as last measured.
	primal, dual float64

	oldX, px, aty, gap []float64
	shown              engine.State // in the given units
}

func newIterate(f *form) iterate {
	n, m := f.A.Cols, f.A.Rows
	ofN, ofM := func() []float64 { return make([]float64, n) }, func() []float64 { return make([]float64, m) }
	s := iterate{
		form: f, x: ofN(), v: ofM(), y: ofM(), z: ofN(), ax: ofM(), oldX: ofN(), px: ofN(), aty: ofN(), gap: ofM(),
		shown: engine.State{X: ofN(), Multiplier: ofM(), Pattern: make([]engine.Cell, m)},
	}
	s.estimate = s.y
	linalg.Clip(s.v, s.v, f.Lower, f.Upper)
	s.markActive()
	return s
}

// markActive counts the inequalities that are on a bound. An equality always is, so it is not marked.
func (s *iterate) markActive() (count int) {
	for i, v := range s.v {
		switch {
		case s.isEquality(i) || v > s.Lower[i] && v < s.Upper[i]:
			s.shown.Pattern[i] = engine.Off
			continue
		case v <= s.Lower[i]:
			s.shown.Pattern[i] = engine.AtLower
		default:
			s.shown.Pattern[i] = engine.AtUpper
		}
		count++
	}
	return count
}

// measure needs ax to be up to date, and oldX to be the last x.
func (s *iterate) measure() engine.Measures {
	s.P.Apply(s.px, s.x)
	s.A.ApplyTranspose(s.aty, s.estimate)
	slope := max(largest(s.px), largest(s.aty), largest(s.Q), 1e-6*s.least)
	floats.Add(s.aty, s.px)
	floats.Add(s.aty, s.Q)
	s.dual = largest(s.aty) / slope
	s.primal = largest(linalg.SubTo(s.gap, s.ax, s.v)) / max(largest(s.ax), largest(s.v), 1e-6*s.least)

	floats.Sub(s.oldX, s.x)
	floats.Mul(s.oldX, s.variables)
	m := engine.Measures{
		Objective: s.objective(s.x, s.px), Step: linalg.Norm(s.oldX), Residual: max(s.primal, s.dual),
		Swing: linalg.Probe(s.gap), Nonzeros: s.markActive(),
	}
	floats.Div(s.gap, s.rows)
	m.Feasibility = linalg.Norm(s.gap)
	return m
}

func (s *iterate) State() engine.State {
	floats.MulTo(s.shown.X, s.x, s.variables)
	floats.Scale(1/s.cost, floats.MulTo(s.shown.Multiplier, s.estimate, s.rows))
	return s.shown
}

func (s *iterate) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x, s.v, s.y, s.z, s.ax, s.estimate)
	engine.KeepAll(m, s.shown.Pattern)
}
