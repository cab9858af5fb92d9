// Classic ADMM, the double-loop baseline of Zhang and Luo's section 6.3: each
// block is minimised in full before the multiplier moves.
//
// x, λ, ρ and the inner solver are in iterate.

package alm

import (
	"cmp"
	"context"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
)

var classicUpdates = []string{
	"for each block j in turn:",
	"    xⱼ ← argmin f(x) + λᵀ(Ax − b) + ({rho}/2)‖Ax − b‖², in its box",
	"λ ← λ + {alpha}(Ax − b)",
}

// Classic is the solver classic-admm.
var Classic = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "classic-admm", Name: "Classic ADMM", Source: "a baseline in " + paper,
		Params: []engine.Param{rhoParam, alphaParam, blocksParam, doubleLoopTol}, Absent: absentWithoutSpring,
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: classicUpdates,
	},
	Check: (*Problem).checkBlocks,
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &classic{iterate: newIterate(p), blocks: p.split(ctx, settings)}
		s.budgets = make([]inner.Budget, len(s.blocks))
		s.Tune(settings, "")
		return s
	},
}

type classic struct {
	iterate
	blocks     []block
	budgets    []inner.Budget
	alpha, tol float64
}

func (s *classic) Tune(settings engine.Settings, _ string) {
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
	s.tol = cmp.Or(settings.Get(engine.Tol), doubleLoopTol.Default)
}

func (s *classic) Step() engine.Measures {
	for j, b := range s.blocks {
		s.minimiseBlock(b, s.tol/100, &s.budgets[j])
	}
	s.updateMultiplier(s.alpha)
	return s.measure()
}

func (s *classic) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepAll(m, s.budgets)
}
