// The augmented Lagrangian method with one gradient step an iteration: Zhang
// and Luo, Algorithm 1. When f is not convex it can circle for ever.
//
// x, λ, g and ρ are in iterate. The paper writes y for λ, Γ for ρ and c for the step.

package alm

import (
	"context"

	"admmlab/engine"
)

var plainUpdates = []string{
	"λ ← λ + {alpha}(Ax − b)",
	"g = ∇f(x) + Aᵀ(λ + {rho}(Ax − b))",
	"x ← clip(x − step·g)",
}

// Plain is the solver alm.
var Plain = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "alm", Name: "Plain ALM", Source: paper + ", Algorithm 1",
		Params:      []engine.Param{rhoParam, alphaParam, stepParam, tolParam},
		Absent:      absentWithoutSpring,
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: plainUpdates,
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &plain{iterate: newIterate(p)}
		s.Tune(settings, "")
		return s
	},
}

type plain struct {
	iterate
	alpha, step float64
}

func (s *plain) Tune(settings engine.Settings, _ string) {
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
	s.step = stepOf(settings, s.curvature(s.rho, 0, s.sigma2))
}

func (s *plain) Step() engine.Measures {
	s.updateMultiplier(s.alpha)
	s.findGradient(s.whole())
	s.descend(s.whole(), s.step)
	return s.measure()
}
