// ADMM with the other split: Xie and Shanbhag, Algorithm 3. Here w carries
// every constraint, and y the whole objective.
//
// w, y, λ and γ are fields of the struct split, and ρ of growingPenalty.

package complementarity

import (
	"context"
	"fmt"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var projectedUpdates = []string{
	"w ← the projection of y − λ/ρ on (x⁺ + x⁻)ᵀξ = 0, x⁺, x⁻ ≥ 0, 0 ≤ ξ ≤ 1",
	"    and any constraints A(x⁺ − x⁻) ≥ b",
	"y ← argmin f(y⁺ − y⁻) − {gamma}Σζ − λᵀy + (ρ/2)‖w − y‖²",
	"λ ← λ + {alpha}ρ(w − y)",
	"ρ ← {growth}ρ after the first iteration, and while ‖w − y‖ is slow to fall",
	"    and ρ < {rho_max}, starting from the chosen {rho}",
}

// Projected is the solver admm-0.
var Projected = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm-0", Name: "Projection ADMM", Source: paper + ", Algorithm 3; α is our extension",
		Textbook: []string{"alpha=1"},
		Params:   growingParams(withFloor(rhoParam(1)), 500), Absent: absentFromPlainADMM,
		Feasibility: "‖w − y‖", Step: "‖Δw‖",
		DualResidual: "ρ‖Δy‖", Lagrangian: lagrangianOfY,
		Problem: problemFormula, Symbols: symbols, Updates: projectedUpdates,
	},
	Measure: (*Problem).measure, Check: checkProjected,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &projected{growing: growing{split: newSplit(p, settings)}, first: true}
		s.Tune(settings, engine.Rho)
		return s
	},
}

func checkProjected(p *Problem, s engine.Settings) error {
	if len(p.rows) > 0 && p.size() > maxBranched {
		return fmt.Errorf("with constraints, each step of admm-0 is a mixed-integer QP, which it solves for up to %d "+
			"unknowns, not %d; admm-cf takes any number", maxBranched, p.size())
	}
	return p.checkCurvature("rho", s.Get(engine.Rho))
}

type projected struct {
	growing
	first          bool
	oldFeasibility float64
	doubt          float64 // 0 unless the last projection's search was cut short
}

func (s *projected) Step() engine.Measures {
	s.savePrevious()

	s.projectW()
	s.minimiseY()
	s.updateMultiplier(1, s.alpha*s.rho)

	m := s.measure(s.w)
	m.Residual, m.Penalty = max(m.Feasibility, s.rho*linalg.Distance(s.y, s.oldY), s.doubt), s.rho
	s.updatePenalty(m.Feasibility)
	return m
}

// updatePenalty raises ρ after the first iteration, and whenever ‖w − y‖ is slow to fall.
func (s *projected) updatePenalty(feasibility float64) {
	slow := feasibility >= 0.01 && feasibility > 0.9*s.oldFeasibility
	if s.first || slow && s.rho < s.ceiling {
		s.rho *= s.growth
	}
	s.first, s.oldFeasibility = false, feasibility
}

// projectW is the w-update. The paper gives this projection to a global solver. With no
// Ax ≥ b it separates by coordinate, so we compare each entry's two cases instead.
func (s *projected) projectW() {
	linalg.AddScaledTo(s.target, s.y, -1/s.rho, s.lambda)
	if len(s.problem.rows) > 0 {
		s.doubt = s.problem.projectConstrained(s.w, s.target, &s.projector.sweeps)
		return
	}
	t1, t2, t3 := s.target.blocks()
	plus, minus, xi := s.w.blocks()
	for i := range xi {
		plus[i], minus[i], xi[i] = projectEntry(t1[i], t2[i], t3[i])
	}
}

// projectEntry keeps either the entry or its switch, whichever takes more off
// the squared distance.
func projectEntry(t1, t2, t3 float64) (plus, minus, xi float64) {
	if gainFromEntry(t1, t2, t3) > 0 {
		return max(t1, 0), max(t2, 0), 0
	}
	return 0, 0, prox.Clip(t3, 0, 1)
}

// gainFromEntry is how much more the entry takes off than its switch.
func gainFromEntry(t1, t2, t3 float64) float64 {
	plus, minus, xi := max(t1, 0), max(t2, 0), prox.Clip(t3, 0, 1)
	return (plus*plus + minus*minus) - xi*(2*t3-xi)
}

// minimiseY is the y-update. Only y⁺ − y⁻ needs a linear solve; y⁺ + y⁻ and ζ have closed forms.
func (s *projected) minimiseY() {
	linalg.AddScaledTo(s.target, s.w, 1/s.rho, s.lambda)
	t1, t2, t3 := s.target.blocks()
	s.minimiseDifference(t1, t2)

	plus, minus, zeta := s.y.blocks()
	for i, q := range s.q {
		sum := t1[i] + t2[i]
		plus[i], minus[i], zeta[i] = (sum+q)/2, (sum-q)/2, t3[i]+s.gamma/s.rho
	}
}

// minimiseDifference sets q to y⁺ − y⁻. With a g, it repeats the solve with a quadratic bound on g at the last q.
func (s *projected) minimiseDifference(t1, t2 []float64) {
	for i := range s.h {
		s.h[i] = s.rho * (t1[i] - t2[i])
	}
	g, last, slope := s.problem.g, s.projector.x, s.projector.slope
	if g == nil {
		s.problem.minimise(s.q, s.rho, s.h)
		return
	}
	plus, minus, _ := s.y.blocks()
	linalg.SubTo(last, plus, minus)
	l := 2 * g.Lipschitz()
	s.projector.descents.Repeat(func() bool {
		g.Eval(slope, last)
		for i := range s.h {
			s.h[i] = s.rho*(t1[i]-t2[i]) + l*last[i] - 2*slope[i]
		}
		s.problem.minimise(s.q, s.rho+l, s.h)
		move := linalg.Distance(s.q, last)
		copy(last, s.q)
		return inner.Settled(move, innerAccuracy, roundingScale(t1, t2))
	})
}

func (s *projected) Keep(m *engine.Memory) {
	s.growing.Keep(m)
	engine.Keep(m, &s.oldFeasibility)
	engine.Keep(m, &s.first)
}
