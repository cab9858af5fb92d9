package model

import (
	"slices"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/typed/tape"
)

// LooksConvex reports whether P is convex, and h curves upwards at a scatter of points around the start. That proves
// nothing, so it may decide how a problem is run, but never what is said of the answer.
func (m *Model) LooksConvex(gamma float64) bool {
	if !m.hasConvexRows() || m.IsSumOfSquares() {
		return m.hasConvexRows()
	}
	const probes = 12
	n, h := len(m.Start), m.H.NewEvaluator(gamma)
	x, gradient, reach := make([]float64, n), make([]float64, n), 0.01*(1+linalg.Norm(m.Start))
	for u := range Directions(n, probes) {
		for j, start := range m.Start { // which stops short of the bounds, where h may be undefined
			x[j] = start + 0.99*(prox.Clip(start+reach*u[j], m.Lower[j], m.Upper[j])-start)
		}
		if reach *= 2; tape.IsFinite(h.Eval(gradient, x), linalg.Probe(gradient)) && curvesDown(h, u) {
			return false
		}
	}
	return true
}

// curvesDown searches by conjugate gradients, which make for the extreme curvatures first.
func curvesDown(h *tape.Evaluator, from []float64) bool {
	const mostSteps = 50
	search, scratch := linalg.NewConjugateGradients(len(from)), make([]float64, len(from))
	h.Curve(scratch, from)
	rounding := 1e-7 * linalg.Norm(scratch)
	if !(rounding > 0 && tape.IsFinite(rounding)) {
		return false
	}
	shifted := func(product, v []float64) {
		h.Curve(product, v)
		linalg.AddScaled(product, rounding, v)
	}
	copy(search.Residual, from)
	search.Restart()
	for step := 0; step < mostSteps && linalg.Norm(search.Residual) > 1e-6; step++ {
		if !search.Step(scratch, shifted, nil) {
			return true
		}
	}
	return false
}

// IsPlainlyConvex reports whether the problem is convex by its form alone.
func (m *Model) IsPlainlyConvex() bool { return m.IsSumOfSquares() && m.hasConvexRows() }

func (m *Model) hasConvexRows() bool {
	isNonconvex := func(r Row) bool { return r.Kind != Interval && r.Kind != L1 && r.Kind != Hinge }
	return !slices.ContainsFunc(m.Rows, isNonconvex)
}
