// The augmented Lagrangian method with one gradient step an iteration: Zhang
// and Luo, Algorithm 1. When f is not convex it can circle for ever.
//
//	y ← y + α(Ax − b)
//	g = ∇f(x) + Aᵀ(y + ρ(Ax − b))
//	x ← clip(x − step·g)
//
// x, y, g, ρ and α are in iterate. The paper writes Γ for ρ and c for the step.

package alm

import (
	"context"

	"admmlab/engine"
)

// Plain is the solver alm.
var Plain = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "alm", Name: "Plain ALM", Source: paper + ", Algorithm 1",
		Params: []engine.Param{rhoParam, alphaParam, stepParam, tolParam},
		Absent: map[string]string{
			engine.Beta:  "there is no proximal centre to smooth",
			engine.Mu:    "there is no proximal term",
			engine.Gamma: noGamma,
		},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖",
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &plain{newIterate(p)}
		s.Tune(settings, "")
		return s
	},
}

type plain struct{ iterate }

func (s *plain) Tune(settings engine.Settings, _ string) { s.tune(settings, 0) }

func (s *plain) Step() engine.Measures {
	s.updateMultiplier()
	s.findGradient()
	s.descend()
	return s.measure()
}

func (s *plain) State() engine.State { return engine.State{X: s.x, Pattern: s.active} }
