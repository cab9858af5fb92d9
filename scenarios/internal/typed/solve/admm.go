// ADMM and linearised ADMM on a typed problem. The step is that of engine/admm, and this file gives it two x-updates.
//
// The exact one is a linear system, or else Newton's method within the bounds; where it is not convex, it finds the
// local minimum downhill from the last x. The linearised one is Li and Pong's Example 1. They take a
// Lipschitz constant for κ, where we backtrack.

package solve

import (
	"cmp"
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
)

const admmID, linearizedID = "admm", "linearized-admm"

func admmUpdates(xUpdate ...string) []string {
	return slices.Concat(
		[]string{"v ← argmin P(v) + ({rho}/2)‖v − (Mx − c + λ/{rho})‖²", "w = {relax}·v + (1 − {relax})(Mx − c)"},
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
		Check:  func(p *Problem, s engine.Settings) error { return cmp.Or(admm.CheckRules(s), p.checkGamma(s)) },
		Choose: func(p *Problem, s engine.Settings) engine.Settings { return p.resolveAuto(info.ID, s) },
		New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver {
			return start(newIterate(p, s), s)
		},
	}
}

type exact struct {
	*iterate
	system *linearSystem
	newton *newton
}

func newExact(it *iterate, s engine.Settings) engine.Solver {
	var rules admm.Rules
	if it.HasPicture() {
		rules.Balancer = &proportion{iterate: it}
	}
	return admm.New(it.Iterate, &exact{iterate: it, system: &linearSystem{iterate: it}}, rules, s)
}

func (s *exact) UpdateX(w []float64) {
	if s.problem.Way == "" || !s.system.solve(w) {
		if s.newton == nil {
			s.newton = newNewton(s.iterate, nil)
		}
		s.newton.minimise(w)
	}
	s.applyM()
}

type linearized struct {
	*iterate
	bound  *upperBound
	newton *newton
}

func newLinearized(it *iterate, s engine.Settings) engine.Solver {
	bound := newUpperBound(it)
	return admm.New(it.Iterate, linearized{it, bound, newNewton(it, bound)},
		admm.Rules{Curvature: it.problem.curvature}, s)
}

func (s linearized) UpdateX(w []float64) {
	// An accelerator may have pushed it out.
	s.bound.placeAt(linalg.Clip(s.X, s.X, s.Lower, s.Upper), s.problem.flattest())
	s.newton.minimise(w)
	for s.bound.steepen(s.X, s.slope) {
		s.newton.minimise(w)
	}
	s.applyM()
}
