package sparseqp

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// An iterate is what both methods hold. They split the problem as Ax = v with v within the bounds, and y is the
// multiplier of that equation, which the formulas on screen call λ.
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
		shown: engine.State{X: ofN(), Centre: ofN(), Multiplier: ofM(), Pattern: make([]engine.Cell, m)},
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

const (
	problemFormula = "minimise ½xᵀPx + qᵀx + r subject to Ax − v = 0, with v within the bounds"
	dualResidual   = "‖Px + q + Aᵀλ‖"
	lagrangian     = "½xᵀPx + qᵀx + r + λᵀ(Ax − v) + ({rho}/2)‖Ax − v‖²"
)

var symbols = []engine.Symbol{
	{Letter: "v", Meaning: "the copy of Ax that obeys the bounds", Role: engine.CopyRole},
	{Letter: "w", Meaning: "v, relaxed", Role: engine.CopyRole},
	{Letter: "P", Meaning: "the quadratic term"},
	{Letter: "q", Meaning: "the linear one"},
	{Letter: "r", Meaning: "a constant"},
	{Letter: "A", Meaning: "the constraints' matrix"},
	{Letter: "g", Meaning: "the pull on them"},
}

// inspect needs aty as measure left it. The stopping test is on relative residuals, in the largest entry, so each
// limit is where its residual would pass if it kept its shape.
func (s *iterate) inspect(m engine.Measures, rhoOf func(row int) float64) engine.Inspection {
	price := 0.0
	for i, y := range s.y {
		gap := s.ax[i] - s.v[i]
		price += (y + rhoOf(i)/2*gap) * gap
	}
	found := engine.Inspection{
		DualResidual: linalg.Norm(floats.DivTo(s.px, s.aty, s.variables)) / s.cost,
		Lagrangian:   m.Objective + price/s.cost,
	}
	if s.primal > 0 && s.dual > 0 {
		found.PrimalLimit, found.DualLimit = m.Feasibility/s.primal, found.DualResidual/s.dual
	}
	return found
}

func (s *iterate) State() engine.State {
	floats.MulTo(s.shown.X, s.x, s.variables)
	floats.MulTo(s.shown.Centre, s.z, s.variables)
	floats.Scale(1/s.cost, floats.MulTo(s.shown.Multiplier, s.estimate, s.rows))
	return s.shown
}

func (s *iterate) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x, s.y, s.z)
	engine.KeepDerived(m, func() { s.A.Apply(s.ax, s.x) }, s.ax, s.estimate)
	engine.KeepAll(m, s.shown.Pattern)
}
