// Linearised ADMM: Li and Pong, Example 1. The x-update sees only the gradient
// of h, so h can be any smooth function, a concave one included. For M = I the
// paper proves convergence at μ = L and ρ > 5L. α and β are our extensions.
//
// The step is that of engine/admm, and this file gives it the x-update.

package composite

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

var linearizedUpdates = []string{
	vUpdate,
	"x ← argmin ∇h(x_old)ᵀx + ({rho}/2)‖Mx − (v − λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(Mx − v)",
	"z ← z + {beta}(x − z)",
}

// Linearized is the solver linearized-admm.
var Linearized = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "linearized-admm", Name: "Linearised ADMM", Source: paper + ", Example 1; α and β are our extensions",
		Params: []engine.Param{
			engine.Slider(engine.Param{
				Key: engine.Rho, Hint: rhoParam.Hint, Unit: LipschitzBySigma, Default: 5.05,
				Slider: engine.Scale{Low: 0.01, High: 50, Log: true},
			}),
			added(alphaParam), added(betaParam),
			engine.Slider(engine.Param{
				Key: engine.Mu, Unit: Lipschitz, Default: 1, Valid: engine.Positive(),
				Hint: "Stands in for the curvature of h, so 1/μ is the length of the gradient step. " +
					"The paper takes L, the Lipschitz constant of ∇h.",
				Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
			}),
			startParam, tolParam,
		},
		TwoBlocks: true, Textbook: []string{"alpha=1", "beta=1"},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Mx − v‖", Step: "‖Δx‖", Slack: slack,
		Merit:        "merit function",
		DualResidual: "‖(ρMΔx, ∇h + Mᵀλ)‖", Lagrangian: lagrangianFormula, NegatesMultiplier: true,
		Problem: problemFormula, Symbols: symbols, Updates: linearizedUpdates,
	},
	Measure: (*Problem).measure, Theory: linearizedTheory,
	Check: (*Problem).check,
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &linearized{split: newSplit(ctx, p, settings)}
		s.slope = make([]float64, len(s.X))
		if invertible, ok := p.M.(linalg.Invertible); ok {
			s.minimise = invertible.NewSolve()
		} else {
			s.minimise = newMinimiser(smooth.Distance{Target: make([]float64, len(s.X))}, p.M, &s.budget) // h = 0
		}
		s.side = make([]float64, len(s.X))
		return withMerit{admm.New(s.Iterate, s, admm.Rules{Curvature: p.H.Lipschitz()}, settings), s.merit}
	},
}

// linearized is the splitting whose x-update sees only the gradient of h.
type linearized struct {
	split
	minimise  minimiser
	side      []float64 // the right-hand side of the x-update
	slope     []float64 // ∇h(x)
	gradients float64
}

// UpdateX solves (μI + ρMᵀM)x = Mᵀ(ρw − λ) + μz − ∇h(x_old).
func (s *linearized) UpdateX(w []float64) {
	s.H.Eval(s.slope, s.X)
	s.gradients++
	s.M.ApplyTranspose(s.side, s.pull(w))
	linalg.AddScaled(s.side, 1, linalg.Combine(s.slope, s.Mu, s.Z, -1, s.slope))
	s.minimise(s.X, s.Mu, s.Rho, s.side)
	s.M.Apply(s.Mx, s.X)
}

func (s *linearized) Measure() engine.Measures {
	m := s.split.Measure()
	m.Gradients = s.gradients
	return m
}

func (s *linearized) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.Keep(m, &s.gradients)
}
