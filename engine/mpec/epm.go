// The exact penalty method: Yuan and Ghanem, Algorithm 1. r has at most k nonzeros
// exactly when ‖r‖₁ = uᵀr for some u with ‖u‖∞ ≤ 1 and ‖u‖₁ ≤ k, so the method
// penalises the gap ‖r‖₁ − uᵀr. The paper's equation (9) leaves the old u out of
// the projection; its (6) needs it.
//
// x, r and z are in xStep, and ρ is in schedule. The selector is |u|.

package mpec

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var epmUpdates = []string{
	"x ← argmin f(x) + ρ(‖r‖₁ − uᵀr) + ({mu}/2)‖x − z‖², where r = Bx − c",
	"u ← the projection of u + (ρ/{mu})r on ‖u‖∞ ≤ 1, ‖u‖₁ ≤ {k}",
	centreUpdate,
	"ρ ← 2ρ every {period} iterations, from the chosen {rho} up to the threshold of exactness",
}

// EPM is the solver mpec-epm.
var EPM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "mpec-epm", Name: "Exact penalty (MPEC-EPM)", Source: paper + ", Algorithm 1; β is our extension",
		Textbook: []string{"beta=1"},
		Params: []engine.Param{
			rhoParam("starting penalty", 0.01,
				"The charge on the gap (the paper's ρ). It doubles after every period. "+
					"The method commits early, so the start matters; moving the slider sets ρ back to this value."),
			betaParam, muParam, periodParam(10, "The number of iterations between doublings of ρ."), tolParam,
		},
		Absent:      absentWithoutMultiplier,
		Feasibility: "‖r‖₁ − uᵀr", Step: "‖Δx‖", Slack: slack,
		Merit:        "penalised objective",
		DualResidual: "‖(ρBᵀΔu + μ(x − z), μΔu)‖", Lagrangian: "f + ρ(‖r‖₁ − uᵀr)",
		Problem: problemFormula, Symbols: symbols, Updates: epmUpdates,
	},
	Measure: (*Problem).measure, Theory: penaltyTheory,
	Check: (*Problem).check,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &epm{selecting: newSelecting(p, settings), u: p.counted(rowsOf(p.B)), oldU: p.counted(rowsOf(p.B))}
		s.prepare = s.prepareX
		s.Tune(settings, engine.Rho)
		return s
	},
}

type epm struct {
	selecting
	schedule
	u, oldU []float64
}

func (s *epm) Tune(settings engine.Settings, changed string) {
	s.reweigh(settings)
	s.tuneSpring(settings)
	s.schedule.tune(settings, changed)
}

// prepareX sets the weights of the x-update, and begins it.
func (s *epm) prepareX() {
	for i, u := range s.u {
		s.w[i], s.l[i] = s.rho, s.rho*u
	}
	s.begin()
}

func (s *epm) Step() engine.Measures {
	s.updateX()
	s.updateU()
	s.updateCentre(s.x)

	m := s.measureGap(s.gap())
	m.Penalty = s.rho
	s.updatePenalty(2, cmp.Or(s.Threshold, maxRho))
	return m
}

// updateU projects u + (ρ/μ)r. The projection keeps each sign, so only the sizes |u| are solved for.
func (s *epm) updateU() {
	copy(s.oldU, s.u)
	linalg.AddScaled(s.u, s.rho/s.mu, s.counted(s.r))
	for i, u := range s.u {
		s.cap.a[i], s.cap.d[i] = math.Abs(u), 1
	}
	s.updateSelector()
	for i, size := range s.selector {
		s.u[i] = math.Copysign(size, s.u[i])
	}
}

// gap returns ‖r‖₁ − uᵀr.
func (s *epm) gap() float64 {
	r := s.counted(s.r)
	return floats.Norm(r, 1) - linalg.Dot(s.u, r)
}

func (s *epm) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.u)
	s.keepProgress(m)
}
