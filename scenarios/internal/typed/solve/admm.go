// Proximal ADMM: Li and Pong, section 3, with our α and β. The x-update is Newton's method within the bounds; where
// it is not convex, it finds the local minimum downhill from the last x.
//
// x, v, λ and z are in iterate.

package solve

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

const admmID = "admm"

var admmUpdates = []string{
	"v ← argmin P(v) + ({rho}/2)‖v − (Mx − c − λ/{rho})‖²",
	"x ← argmin h(x) + ({rho}/2)‖Mx − c − (v + λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(v − Mx + c)",
	"z ← z + {beta}(x − z)",
}

// ADMM is the solver admm.
var ADMM = engine.Method[*Problem]{
	Info: describe(engine.Info{
		ID: admmID, Name: "ADMM", Source: "Li and Pong; α, β and exact bounds are our extensions",
		Params: params(alphaParam, usualBeta), Updates: admmUpdates,
	}),
	Measure: measure(admmID),
	New:     func(_ context.Context, p *Problem, s engine.Settings) engine.Solver { return newADMM(p, weightsOf(s)) },
}

type admm struct {
	iterate
	newton *newton
}

func newADMM(p *Problem, w weights) solver {
	s := &admm{iterate: newIterate(p, w)}
	s.newton = newNewton(&s.iterate, s.h)
	return s
}

func (s *admm) Step() engine.Measures {
	s.savePrevious()

	s.updateV()
	s.updateX()
	s.updateMultiplier(s.alpha * s.rho)
	s.updateCentre()

	return s.measure()
}

func (s *admm) updateX() {
	if s.fit != nil {
		s.solveLeastSquares()
	} else {
		s.newton.minimise()
	}
	s.applyM()
}

// solveLeastSquares solves (AᵀA + (ρ + μ)I)x = Aᵀb + λ + ρ(v + c) + μz, which is the x-update where M = I.
func (s *admm) solveLeastSquares() {
	pull := linalg.AddScaledTo(s.slope, s.lambda, s.mu, s.z)
	for i := range s.Rows {
		pull[i] += s.rho * (s.v[i] - s.Rows[i].Constant)
	}
	s.fit.Minimise(s.x, s.rho+s.mu, pull)
	s.h.Sweeps += 2 // which is about what that cost
}
