// Linearised ADMM: Li and Pong, Example 1. The x-update sees only the gradient
// of h, so h can be any smooth function, a concave one included. For M = I the
// paper proves convergence at μ = L and ρ > 5L. α and β are our extensions.
//
// x, v, λ and z are in split.

package composite

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

var linearizedUpdates = []string{
	vUpdate,
	"x ← argmin ∇h(x_old)ᵀx + ({rho}/2)‖Mx − (v + λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(v − Mx)",
	"z ← z + {beta}(x − z)",
}

// Linearized is the solver linearized-admm.
var Linearized = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "linearized-admm", Name: "Linearised ADMM", Source: paper + ", Example 1; α and β are our extensions",
		Params: []engine.Param{
			{
				Key: engine.Rho, Symbol: "ρ", Name: rhoParam.Name, Hint: rhoParam.Hint,
				Unit: LipschitzBySigma, Default: 5.05, Valid: engine.Positive(),
				Slider: engine.Scale{Low: 0.01, High: 50, Log: true},
			},
			added(alphaParam), added(betaParam),
			{
				Key: engine.Mu, Symbol: "μ", Name: muParam.Name,
				Hint: "Stands in for the curvature of h, so 1/μ is the length of the gradient step. " +
					"The paper takes L, the Lipschitz constant of ∇h.",
				Unit: Lipschitz, Default: 1, Valid: engine.Positive(),
				Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
			},
			startParam, tolParam,
		},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Mx − v‖", Step: "‖Δx‖", Slack: slack,
		Merit:        "merit function",
		DualResidual: "‖(ρMΔx, ∇h − Mᵀλ)‖", Lagrangian: lagrangianFormula,
		Problem: problemFormula, Symbols: symbols, Updates: linearizedUpdates,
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
	minimise             minimiser
	pull                 []float64 // the right-hand side of the x-update
	slope                []float64 // ∇h(x)
	rho, alpha, beta, mu float64
	gradients            float64
}

func (s *linearized) Tune(settings engine.Settings, _ string) {
	s.rho, s.mu = settings.Get(engine.Rho), settings.Get(engine.Mu)
	s.alpha, s.beta = settings.Get(engine.Alpha), settings.Get(engine.Beta)
	s.tunePenalty(settings)
}

func (s *linearized) Step() engine.Measures {
	s.savePrevious()

	s.updateV(s.rho)
	s.findSlope()
	s.updateX()
	multiplierStep := s.updateMultiplier(s.alpha*s.rho, s.v)
	s.updateCentre(s.beta)

	m := s.measure(multiplierStep)
	m.Gradients = s.gradients
	return m
}

// findSlope sets slope to ∇h(x).
func (s *linearized) findSlope() {
	s.H.Eval(s.slope, s.x)
	s.gradients++
}

// updateX solves (μI + ρMᵀM)x = Mᵀ(λ + ρv) + μz − ∇h(x_old). It overwrites the slope.
func (s *linearized) updateX() {
	fromConstraint := linalg.AddScaledTo(s.scratch, s.lambda, s.rho, s.v)
	fromObjective := linalg.Combine(s.slope, s.mu, s.z, -1, s.slope)
	s.M.ApplyTranspose(s.pull, fromConstraint)
	linalg.AddScaled(s.pull, 1, fromObjective)
	s.minimise(s.x, s.mu, s.rho, s.pull)
	s.M.Apply(s.mx, s.x)
}

func (s *linearized) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.Keep(m, &s.gradients)
}
