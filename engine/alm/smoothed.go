// The smoothed proximal augmented Lagrangian method: Zhang and Luo, Algorithm 2.
// A spring ties x to a running average z of itself, and damps the circling.
//
//	y ← y + α(Ax − b)
//	g = ∇f(x) + Aᵀ(y + ρ(Ax − b)) + μ(x − z)
//	x ← clip(x − step·g)
//	z ← z + β(x − z)
//
// x, y, g, ρ and α are in iterate. The paper writes Γ for ρ, p for μ and c for the step.

package alm

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// Smoothed is the solver smoothed-alm.
var Smoothed = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "smoothed-alm", Name: "Smoothed proximal ALM", Source: paper + ", Algorithm 2",
		Params: []engine.Param{
			rhoParam,
			alphaParam,
			{
				Key: engine.Beta, Symbol: "β", Name: "smoothing (1 = none)",
				Hint:    "How fast the centre z follows x (the paper's β). A slow z damps the circling; too slow, and the run crawls.",
				Default: 0.15, Valid: engine.Range{Max: 1, OpenMin: true}, Slider: engine.Scale{Low: 0.001, High: 1, Log: true},
				Idle: engine.IdleWithoutMu,
			},
			{
				Key: engine.Mu, Symbol: "μ", Name: "proximal weight",
				Hint:    "The strength of the spring that ties x to z (the paper's p). It has to outweigh the negative curvature of Q.",
				Default: 5, Valid: engine.NonNegative(), Slider: engine.Scale{Low: 0.1, High: 100, Log: true, Zero: true},
			},
			stepParam,
			tolParam,
		},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖",
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &smoothed{iterate: newIterate(p), z: slices.Clone(p.qp.X0)}
		s.Tune(settings, "")
		return s
	},
}

type smoothed struct {
	iterate
	z        []float64
	beta, mu float64
}

func (s *smoothed) Tune(settings engine.Settings, _ string) {
	s.beta, s.mu = settings.Get(engine.Beta), settings.Get(engine.Mu)
	s.tune(settings, s.mu)
}

func (s *smoothed) Step() engine.Measures {
	s.updateMultiplier()
	s.findGradient()
	for i := range s.gradient {
		s.gradient[i] += s.mu * (s.x[i] - s.z[i])
	}
	s.descend()
	linalg.Smooth(s.z, s.x, s.beta)
	return s.measure()
}

func (s *smoothed) State() engine.State { return engine.State{X: s.x, Centre: s.z, Pattern: s.active} }
