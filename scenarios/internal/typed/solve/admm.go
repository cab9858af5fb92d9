// ADMM and linearised ADMM on a typed problem. The step is that of engine/admm, and this file gives it two x-updates.
//
// The exact one is Newton's method within the bounds; where it is not convex, it finds the local minimum downhill from
// the last x. The linearised one is Li and Pong's Example 1. They take a Lipschitz constant for κ, where we backtrack.

package solve

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
)

const admmID, linearizedID = "admm", "linearized-admm"

func admmUpdates(xUpdate ...string) []string {
	return slices.Concat(
		[]string{"v ← argmin P(v) + ({rho}/2)‖v − (Mx − c + λ/{rho})‖²", "w = {relax}v + (1 − {relax})(Mx − c)"},
		xUpdate, []string{"λ ← λ + {alpha}{rho}(Mx − c − w)", "z ← z + {beta}(x − z)"})
}

const coupling = "({rho}/2)‖Mx − c − (w − λ/{rho})‖² + ({mu}/2)‖x − z‖²"

// ADMM is the solver admm.
var ADMM = onTheCore(newExact, engine.Info{
	ID: admmID, Name: "ADMM", Source: "Li and Pong; α, β, relaxation, balancing and exact bounds are our extensions",
	Updates: admmUpdates("x ← argmin h(x) + " + coupling),
})

// Linearized is the solver linearized-admm.
var Linearized = onTheCore(newLinearized, engine.Info{
	ID: linearizedID, Name: "Linearised ADMM",
	Source: "Li and Pong, Example 1; α, β, relaxation, balancing, backtracking and exact bounds are our extensions",
	Updates: admmUpdates("x ← argmin ∇h(x_old)ᵀx + (κ/2)‖x − x_old‖² + "+coupling,
		"    with κ doubled until it bounds the curvature of h along the step"),
})

func onTheCore(start func(*iterate, engine.Settings) engine.Solver, info engine.Info) engine.Method[*Problem] {
	info.Params, info.TwoBlocks, info.Textbook = admmParams, true, admm.Textbook
	info.Simplified = func(s engine.Settings) []string { return admm.Simplify(info.Updates, s) }
	return engine.Method[*Problem]{
		Info: describe(info), Measure: measure(info.ID),
		Check: func(_ *Problem, s engine.Settings) error { return admm.CheckRules(s) },
		New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver {
			return start(newIterate(p, s), s)
		},
	}
}

type exact struct {
	*iterate
	newton *newton
}

func newExact(it *iterate, s engine.Settings) engine.Solver {
	return admm.New(it.Iterate, exact{it, newNewton(it, it.h)}, admm.Rules{}, s)
}

func (s exact) UpdateX(w []float64) {
	if s.fit != nil {
		s.solveLeastSquares(w)
	} else {
		s.newton.minimise(w)
	}
	s.applyM()
}

// solveLeastSquares solves (AᵀA + (ρ + μ)I)x = Aᵀb − λ + ρ(w + c) + μz, which is the x-update where M = I.
func (s exact) solveLeastSquares(w []float64) {
	pull := linalg.Combine(s.slope, -1, s.Lambda, s.Mu, s.Z)
	for i := range s.Rows {
		pull[i] += s.Rho * (w[i] - s.Rows[i].Constant)
	}
	s.fit.Minimise(s.X, s.Rho+s.Mu, pull)
	s.h.Sweeps += 2 // which is about what that cost
}

type linearized struct {
	*iterate
	bound  *upperBound
	newton *newton
}

func newLinearized(it *iterate, s engine.Settings) engine.Solver {
	bound := newUpperBound(it.h)
	return admm.New(it.Iterate, linearized{it, bound, newNewton(it, bound)}, admm.Rules{Curvature: it.curvature}, s)
}

func (s linearized) UpdateX(w []float64) {
	s.bound.placeAt(linalg.Clip(s.X, s.X, s.Lower, s.Upper), s.flattest()) // an accelerator may have pushed it out
	s.newton.minimise(w)
	for s.bound.steepen(s.X, s.slope) {
		s.newton.minimise(w)
	}
	s.applyM()
}
