// ADMM with closed-form updates: Xie and Shanbhag, Algorithm 2.
//
// w, y, λ and γ are fields of the struct split, and ρ of growingPenalty.
// The paper's δ is half the starting ρ.

package complementarity

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var closedFormUpdates = []string{
	"f = f_Q + g, where f_Q is the quadratic part",
	"w ← argmin f_Q(x⁺ − x⁻) − {gamma}Σξ + λᵀw + (ρ/2)‖w − y‖²,",
	"    on (x⁺ + x⁻)ᵀξ = 0",
	"y ← argmin g(y⁺ − y⁻) − λᵀy + (ρ/2)‖w − y‖²,",
	"    on y⁺, y⁻ ≥ 0, 0 ≤ ζ ≤ 1, and any constraints A(y⁺ − y⁻) ≥ b",
	"λ ← λ + {alpha}ρ(w − y)",
	"ρ ← {growth}ρ if (ρ − {rho}/2)‖Δy‖ < √2‖Δλ‖ and ρ ≤ {rho_max}, starting from the chosen {rho}",
}

// ClosedForm is the solver admm-cf.
var ClosedForm = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm-cf", Name: "Closed-form ADMM", Source: paper + ", Algorithm 2; α is our extension",
		Textbook: []string{"alpha=1"},
		Params:   growingParams(rhoFollowingGamma(), 2000), Absent: absentFromPlainADMM,
		Feasibility: "‖w − y‖", Step: "‖Δw‖",
		DualResidual: "ρ‖Δy‖", Lagrangian: lagrangianOfW,
		Problem: problemFormula, Symbols: symbols, Updates: closedFormUpdates,
	},
	Measure: (*Problem).measure, Theory: closedFormTheory,
	Check: func(p *Problem, s engine.Settings) error { return p.checkCurvature("rho", s.Get(engine.Rho)) },
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &closedForm{growing{split: newSplit(p, settings)}}
		s.Tune(settings, engine.Rho)
		return s
	},
}

func rhoFollowingGamma() engine.Param {
	p := rhoParam(gammaParam.Default)
	p.Derived = &engine.Derived{Text: "as gamma", Value: func(s engine.Settings) float64 { return s.Get(engine.Gamma) }}
	return withFloor(p)
}

type closedForm struct{ growing }

func (s *closedForm) Step() engine.Measures {
	s.savePrevious()

	s.updateW()
	s.updateY(1/s.rho, s.rho)
	multiplierStep := s.updateMultiplier(1, s.alpha*s.rho)

	m := s.measure(s.y)
	yStep := linalg.Distance(s.y, s.oldY)
	m.Residual, m.Penalty = max(m.Feasibility, s.rho*yStep, s.projector.unmet()), s.rho
	s.updatePenalty(yStep, multiplierStep)
	return m
}

// updateW is the closed form with P = ρy − λ and c = ρ.
func (s *closedForm) updateW() {
	linalg.Combine(s.pull, s.rho, s.y, -1, s.lambda)
	s.minimiseW(s.rho)
}

// updatePenalty raises ρ if the multiplier's step ‖Δλ‖ is long beside ‖Δy‖.
func (s *closedForm) updatePenalty(yStep, multiplierStep float64) {
	delta := s.initial / 2
	if (s.rho-delta)*yStep < math.Sqrt2*multiplierStep && s.rho <= s.ceiling {
		s.rho *= s.growth
	}
}
