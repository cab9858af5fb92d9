// Dual ascent, and the method of multipliers of Hestenes and Powell: the two forerunners of ADMM, as Boyd, Parikh,
// Chu, Peleato and Eckstein present them. Both minimise the Lagrangian in full before the multiplier moves.
// Dual ascent is the case ρ = 0.
//
// x, λ and ρ are in iterate.

package alm

import (
	"cmp"
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
)

var ascentUpdates = []string{
	"x ← argmin f(x) + λᵀ(Ax − b), in the box",
	"λ ← λ + {alpha}(Ax − b)",
}

var multipliersUpdates = []string{
	"x ← argmin f(x) + λᵀ(Ax − b) + ({rho}/2)‖Ax − b‖², in the box",
	"λ ← λ + {alpha}{rho}(Ax − b)",
}

const monograph = "Boyd, Parikh, Chu, Peleato and Eckstein"

// DualAscent is the solver dual-ascent.
var DualAscent = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "dual-ascent", Name: "Dual ascent", Source: monograph + ", section 2.1", Added: true,
		Params: []engine.Param{alphaParam, tolParam},
		Absent: map[string]string{
			engine.Rho:  "the Lagrangian has no penalty",
			engine.Beta: absentWithoutSpring[engine.Beta], engine.Mu: absentWithoutSpring[engine.Mu],
			engine.Gamma: noGamma,
		},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: "f(x) + λᵀ(Ax − b)",
		Problem: problemFormula, Symbols: symbols, Updates: ascentUpdates,
	},
	New: newMultipliers,
}

// Multipliers is the solver method-of-multipliers.
var Multipliers = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "method-of-multipliers", Name: "Method of multipliers", Source: monograph + ", section 2.3", Added: true,
		Params: []engine.Param{
			rhoParam,
			engine.Slider(engine.Param{
				Key: engine.Alpha, Default: 1, Slider: engine.Scale{Low: 0.05, High: 4, Log: true},
			}),
			tolParam,
		},
		Absent:      absentWithoutSpring,
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: multipliersUpdates,
	},
	New: newMultipliers,
}

type multipliers struct {
	iterate
	multiplierStep, tol float64
	best                []float64 // the lowest minimiser so far
	budget              inner.Budget
}

func newMultipliers(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
	s := &multipliers{iterate: newIterate(p), best: make([]float64, len(p.x0))}
	s.Tune(settings, "")
	return s
}

func (s *multipliers) Tune(settings engine.Settings, _ string) {
	s.multiplierStep, s.tol = settings.Get(engine.Alpha), cmp.Or(settings.Get(engine.Tol), tolParam.Default)
	if _, augments := settings.Param(engine.Rho); augments {
		s.rho = settings.Get(engine.Rho)
		s.multiplierStep *= s.rho
	}
}

func (s *multipliers) Step() engine.Measures {
	s.minimiseLagrangian()
	s.updateMultiplier(s.multiplierStep)
	return s.measure()
}

// maxForCorners is the most unknowns for which every corner of the box is tried.
const maxForCorners = 4

// minimiseLagrangian descends from the last x. The Lagrangian need not be convex, so with few unknowns it descends
// from each corner of the box too, and keeps the lowest point.
func (s *multipliers) minimiseLagrangian() {
	lowest := s.descendFully()
	copy(s.best, s.x)
	for corner := 0; len(s.x) <= maxForCorners && corner < 1<<len(s.x); corner++ {
		s.goToCorner(corner)
		if value := s.descendFully(); value < lowest-1e-12*math.Abs(lowest) {
			lowest = value
			copy(s.best, s.x)
		}
	}
	copy(s.x, s.best)
	s.evaluate()
}

// goToCorner reads a bit for each entry. Where that side of the box is open, it takes the best point's entry.
func (s *multipliers) goToCorner(corner int) {
	for i := range s.x {
		s.x[i] = [2][]float64{s.lower, s.upper}[corner>>i&1][i]
		if math.IsInf(s.x[i], 0) {
			s.x[i] = s.best[i]
		}
	}
	s.evaluate()
}

// descendFully takes projected gradient steps to a local minimum of the Lagrangian, and returns its value.
func (s *multipliers) descendFully() float64 {
	s.minimiseBlock(s.whole(), s.tol/1e4, &s.budget)
	return s.lagrangian()
}

func (s *multipliers) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.Keep(m, &s.budget)
}
