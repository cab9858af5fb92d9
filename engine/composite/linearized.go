// Linearised ADMM: Li and Pong, Example 1. The x-update sees only the gradient
// of h, so h can be any smooth function, a concave one included.
//
//	v ← prox of P/ρ at Mx − λ/ρ
//	x ← argmin  ∇h(x_old)ᵀx − λᵀMx + (ρ/2)‖Mx − v‖² + (μ/2)‖x − x_old‖²
//	λ ← λ − ρ(Mx − v)
//
// x, v and λ are in split. For M = I the paper proves convergence at μ = L and ρ > 5L.

package composite

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// Linearized is the solver linearized-admm.
var Linearized = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "linearized-admm", Name: "Linearised ADMM", Source: paper + ", Example 1",
		Params: []engine.Param{
			{
				Key: engine.Rho, Symbol: "ρ", Name: rhoParam.Name, Hint: rhoParam.Hint,
				Unit: LipschitzBySigma, Default: 5.05, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 50, Log: true},
			},
			{
				Key: engine.Mu, Symbol: "μ", Name: muParam.Name,
				Hint: "Stands in for the curvature of h, so 1/μ is the length of the gradient step. The paper takes L, the Lipschitz constant of ∇h.",
				Unit: Lipschitz, Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
			},
			startParam, tolParam,
		},
		Absent: map[string]string{
			engine.Alpha: "the multiplier step is always ρ",
			engine.Beta:  "the centre is always the last x",
			engine.Gamma: noGamma,
		},
		Feasibility: "‖Mx − v‖", Step: "‖Δx‖", Slack: slack,
		Merit: "merit function",
		Updates: []string{
			"v ← prox of P/{rho} at Mx − λ/{rho}",
			"x ← argmin ∇h(x_old)ᵀx − λᵀMx + ({rho}/2)‖Mx − v‖² + ({mu}/2)‖x − x_old‖²",
			"λ ← λ − {rho}(Mx − v)",
		},
	},
	Measure: (*Problem).measure, Theory: linearizedTheory,
	Check: (*Problem).check,
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &linearized{split: newSplit(ctx, p, settings)}
		s.slope = make([]float64, len(s.x))
		if invertible, ok := p.M.(linalg.Invertible); ok {
			s.minimise = invertible.NewSolve()
		} else {
			s.minimise = newMinimiser(smooth.Distance{Target: make([]float64, len(s.x))}, p.M, &s.budget) // h = 0
		}
		s.pull = make([]float64, len(s.x))
		s.Tune(settings, "")
		return s
	},
}

type linearized struct {
	split
	minimise  func(x []float64, mu, rho float64, r []float64)
	pull      []float64 // what the x-update is pulled by
	slope     []float64 // ∇h(x)
	rho, mu   float64
	gradients float64
}

func (s *linearized) Tune(settings engine.Settings, _ string) {
	s.rho, s.mu = settings.Get(engine.Rho), settings.Get(engine.Mu)
	s.tunePenalty(settings)
}

func (s *linearized) Step() engine.Measures {
	s.updateV(s.rho)

	s.H.Eval(s.slope, s.x)
	s.M.ApplyTranspose(s.pull, linalg.AddScaledTo(s.gap, s.lambda, s.rho, s.v))
	linalg.AddScaled(s.pull, 1, linalg.Combine(s.slope, s.mu, s.x, -1, s.slope))
	s.minimise(s.x, s.mu, s.rho, s.pull)
	s.M.Apply(s.mx, s.x)

	m := s.measure(s.updateMultiplier(s.rho, s.v))
	s.gradients++
	m.Gradients = s.gradients
	return m
}

func (s *linearized) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.Keep(m, &s.gradients)
}
