// Linearised ADMM: Li and Pong, Example 1, with our α, β and μ. The x-update sees only the gradient of h. The paper
// takes a Lipschitz constant for L; here it is found by backtracking.
//
// x, v, λ and z are in iterate, and κ, the paper's L, is in bowl.

package solve

import (
	"context"

	"admmlab/engine"
)

const linearizedID = "linearized-admm"

var linearizedUpdates = []string{
	admmUpdates[0],
	"x ← argmin ∇h(x_old)ᵀx + (κ/2)‖x − x_old‖² + ({rho}/2)‖Mx − c − (v + λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"    with κ doubled until it bounds the curvature of h along the step",
	admmUpdates[2],
	admmUpdates[3],
}

// Linearized is the solver linearized-admm.
var Linearized = engine.Method[*Problem]{
	Info: describe(engine.Info{
		ID: linearizedID, Name: "Linearised ADMM",
		Source: "Li and Pong, Example 1; α, β, backtracking and exact bounds are our extensions",
		Params: params(alphaParam, usualBeta), Updates: linearizedUpdates,
	}),
	Measure: measure(linearizedID),
	New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver {
		return newLinearized(p, weightsOf(s))
	},
}

type linearized struct {
	iterate
	bowl   *bowl
	newton *newton
}

func newLinearized(p *Problem, w weights) solver {
	s := &linearized{iterate: newIterate(p, w)}
	s.bowl = newBowl(s.h)
	s.newton = newNewton(&s.iterate, s.bowl)
	return s
}

func (s *linearized) Step() engine.Measures {
	s.savePrevious()

	s.updateV()
	s.updateX()
	s.updateMultiplier(s.alpha * s.rho)
	s.updateCentre()

	return s.measure()
}

func (s *linearized) updateX() {
	s.bowl.placeAt(s.x, s.flattest())
	s.newton.minimise()
	for s.bowl.steepen(s.x, s.slope) {
		s.newton.minimise()
	}
	s.applyM()
}
