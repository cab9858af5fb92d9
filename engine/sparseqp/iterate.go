package sparseqp

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
)

// An iterate is what both methods hold. They split the problem as Ax = v with v within the bounds, so M is A.
type iterate struct {
	*form
	*admm.Iterate
	// estimate is the multiplier that is measured and shown. By default it is λ itself.
	estimate []float64

	// primal and dual are the relative residuals, as last measured.
	primal, dual float64
	stop         int // the choice of that setting

	px, aty []float64
	shown   engine.State // in the given units
}

func (p *Problem) newIterate(f *form) iterate {
	n, m := f.A.Cols, f.A.Rows
	ofN, ofM := func() []float64 { return make([]float64, n) }, func() []float64 { return make([]float64, m) }
	s := iterate{
		form: f, Iterate: admm.NewIterate(n, m), px: ofN(), aty: ofN(),
		shown: engine.State{X: ofN(), Centre: ofN(), Multiplier: ofM(), Pattern: make([]engine.Cell, m)},
	}
	s.estimate = s.Lambda
	if p.x0 != nil {
		at := f.pointIn(p.x0, p.y0)
		copy(s.X, at.x)
		copy(s.Z, at.x)
		copy(s.Lambda, at.y)
		f.A.Apply(s.Mx, s.X)
	}
	linalg.Clip(s.V, s.Mx, f.Lower, f.Upper)
	s.markActive()
	return s
}

// markActive counts the inequalities that are on a bound. An equality always is, so it is not marked.
func (s *iterate) markActive() (count int) {
	for i, v := range s.V {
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

// measure needs Mx to be up to date, and OldX to be the last x.
func (s *iterate) measure() engine.Measures {
	s.P.Apply(s.px, s.X)
	s.A.ApplyTranspose(s.aty, s.estimate)
	var osqpPrimal, osqpDual float64
	if s.stop == asOSQP {
		osqpPrimal, osqpDual = s.osqpResiduals()
	}
	slope := max(linalg.Largest(s.px), linalg.Largest(s.aty), linalg.Largest(s.Q), 1e-6*s.least)
	floats.Add(s.aty, s.px)
	floats.Add(s.aty, s.Q)
	s.dual = linalg.Largest(s.aty) / slope
	linalg.SubTo(s.Gap, s.Mx, s.V)
	s.primal = linalg.Largest(s.Gap) / max(linalg.Largest(s.Mx), linalg.Largest(s.V), 1e-6*s.least)

	if s.stop == asOSQP {
		s.primal, s.dual = osqpPrimal, osqpDual
	}
	floats.Sub(s.OldX, s.X)
	floats.Mul(s.OldX, s.variables)
	m := engine.Measures{
		Objective: s.objective(s.X, s.px), Step: linalg.Norm(s.OldX), Residual: max(s.primal, s.dual),
		Swing: linalg.Probe(s.Gap), Nonzeros: s.markActive(),
	}
	if s.stop == onGap || s.stop == onPolish {
		m.Residual = max(m.Residual, s.dualityGap(m.Objective))
	}
	floats.Div(s.Gap, s.rows)
	m.Feasibility = linalg.Norm(s.Gap)
	return m
}

// dualityGap is what the two residuals may be worth, as a share of the objective. An objective near 0 is a difference
// of larger terms, which then give the scale.
func (s *iterate) dualityGap(objective float64) float64 {
	atStake := math.Abs(linalg.Dot(s.Gap, s.estimate)) + math.Abs(linalg.Dot(s.aty, s.X))
	terms := math.Abs(linalg.Dot(s.px, s.X)) + math.Abs(linalg.Dot(s.Q, s.X))
	return atStake / (math.Abs(objective)*s.cost + 1e-4*terms + 1e-6*s.least*s.least)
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

// Inspect needs aty as measure left it. The stopping test is on relative residuals, in the largest entry, so each
// limit is where its residual would pass if it kept its shape.
func (s *iterate) Inspect(m engine.Measures) engine.Inspection {
	linalg.SubTo(s.Gap, s.Mx, s.V)
	price := s.Coupling(cmp.Or(m.Penalty, s.Rho))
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
	floats.MulTo(s.shown.X, s.X, s.variables)
	floats.MulTo(s.shown.Centre, s.Z, s.variables)
	floats.Scale(1/s.cost, floats.MulTo(s.shown.Multiplier, s.estimate, s.rows))
	return s.shown
}

func (s *iterate) Keep(m *engine.Memory) {
	s.KeepVariables(m, func() { s.A.Apply(s.Mx, s.X) })
	engine.KeepDerived(m, nil, s.estimate)
	engine.KeepAll(m, s.shown.Pattern)
}
