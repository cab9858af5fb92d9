// Perturbed proximal ADMM: Xie and Shanbhag, Algorithm 1. Centring the proximal
// term at a smoothed z is our extension; β = 1 is the paper's method.
//
// Fields have the names of their symbols; w, y, λ and γ belong to the struct split.

package complementarity

import (
	"context"
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var perturbedUpdates = []string{
	"θ = 1 − {rho}{alpha};  f = f_Q + g, where f_Q is the quadratic part",
	"w ← argmin f_Q(x⁺ − x⁻) − {gamma}Σξ + θλᵀw + ({rho}/2)‖w − y‖²",
	"    + ({mu}/2)‖w − z‖², on (x⁺ + x⁻)ᵀξ = 0",
	"y ← argmin g(y⁺ − y⁻) − θλᵀy + ({rho}/2)‖w − y‖²,",
	"    on y⁺, y⁻ ≥ 0, 0 ≤ ζ ≤ 1, and any constraints A(y⁺ − y⁻) ≥ b",
	"λ ← θλ + {rho}(w − y)",
	"z ← z + {beta}(w − z)",
}

// Perturbed is the solver admm-cf-perturbed.
var Perturbed = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm-cf-perturbed", Name: "Perturbed proximal ADMM",
		Source:   paper + ", Algorithm 1; the smoothing β is our extension",
		Textbook: []string{"beta=1"},
		Params: []engine.Param{
			withFloor(rhoParam(0.15)),
			engine.Slider(engine.Param{
				Key: engine.Alpha, Name: "multiplier damping",
				Hint: "Each step forgets a share ρα of the multiplier (the paper's α). " +
					"That calms the run, but leaves w − y = αλ at the end. ρα must stay below 1.",
				Valid: engine.NonNegative(), Slider: engine.Scale{Low: 0.001, High: 1, Log: true, Zero: true},
			}),
			engine.Slider(engine.Param{
				Key: engine.Beta, Default: 1,
				Hint: "How fast the proximal centre z follows w. A slow z holds w steady. " +
					"This is our extension, after Zhang and Luo's β; the paper's method is β = 1.",
				Slider: engine.Scale{Low: 0.02, High: 1, Log: true},
				Idle:   engine.IdleWhile(engine.Mu, "0"),
			}),
			engine.Slider(engine.Param{
				Key: engine.Mu, Default: 1.5,
				Hint: "The strength of the spring that ties w to the centre z (the paper's μ). " +
					"Alone it only slows a flicker; with β below 1 it damps it.",
				Slider: engine.Scale{Low: 0.05, High: 50, Log: true, Zero: true},
			}),
			gammaParam,
			startParam(startEmpty),
			engine.Tolerance(1e-4, "max(‖ρΔy + μ(w − z)‖, ‖Δλ‖/ρ)"),
		},
		Feasibility: "‖w − y‖", Step: "‖Δw‖",
		Merit:        "Lyapunov function",
		DualResidual: "‖ρΔy + μ(w − z)‖", Lagrangian: lagrangianOfW,
		Problem: problemFormula, Symbols: symbols, Updates: perturbedUpdates,
		Leftover: func(s engine.Settings) string {
			if s.Get(engine.Alpha) == 0 {
				return ""
			}
			return "with α > 0 the multiplier is damped, so feasibility levels off at α‖λ‖ instead of 0"
		},
	},
	Measure: (*Problem).measure, Theory: perturbedTheory,
	Check: func(p *Problem, s engine.Settings) error {
		if rho, alpha := s.Get(engine.Rho), s.Get(engine.Alpha); rho*alpha >= 1 {
			return fmt.Errorf("rho·alpha must stay below 1, or the multiplier is forgotten at every step: "+
				"keep alpha below %.3g at rho = %g, or rho below %.3g at alpha = %g", 1/rho, rho, 1/alpha, alpha)
		}
		return p.checkCurvature("rho + mu", s.Get(engine.Rho)+s.Get(engine.Mu))
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &perturbed{split: newSplit(p, settings)}
		s.z = slices.Clone(s.w)
		s.dual, s.offset = make(lifted, len(s.w)), make(lifted, len(s.w))
		s.Tune(settings, "")
		return s
	},
}

type perturbed struct {
	split
	z                    lifted
	rho, alpha, beta, mu float64
	multiplierStep       float64 // ‖Δλ‖
	dual, offset         lifted  // ρΔy + μ(w − z), and w − z
}

func (s *perturbed) Tune(settings engine.Settings, _ string) {
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
	s.beta, s.mu = settings.Get(engine.Beta), settings.Get(engine.Mu)
	s.gamma = settings.Get(engine.Gamma)
}

func (s *perturbed) Step() engine.Measures {
	theta := 1 - s.rho*s.alpha
	s.savePrevious()

	s.updateW(theta)
	s.updateY(theta/s.rho, s.rho)
	s.multiplierStep = s.updateMultiplier(theta, s.rho)
	dualResidual := s.dualResidual() // of the z that the w-update used
	s.updateCentre()

	m := s.measure(s.y)
	m.Residual = max(dualResidual, s.multiplierStep/s.rho, s.projector.unmet())
	return m
}

// updateW is the closed form with P = ρy + μz − θλ and c = ρ + μ.
func (s *perturbed) updateW(theta float64) {
	linalg.Combine(s.pull, s.rho, s.y, s.mu, s.z)
	linalg.AddScaled(s.pull, -theta, s.lambda)
	s.minimiseW(s.rho + s.mu)
}

// updateCentre moves z a share β of the way to w.
func (s *perturbed) updateCentre() { linalg.Smooth(s.z, s.w, s.beta) }

// dualResidual returns ‖ρΔy + μ(w − z)‖.
func (s *perturbed) dualResidual() float64 {
	yMove := linalg.SubTo(s.dual, s.y, s.oldY)
	linalg.SubTo(s.offset, s.w, s.z)
	linalg.Combine(s.dual, s.rho, yMove, s.mu, s.offset)
	return linalg.Norm(s.dual)
}

func (s *perturbed) State() engine.State {
	state := s.split.State()
	state.Centre = s.z
	return state
}

func (s *perturbed) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.KeepAll(m, s.z)
}
