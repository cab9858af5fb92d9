// The smoothed proximal augmented Lagrangian method, and its form for many blocks:
// Zhang and Luo, Algorithms 2 and 3. A proximal term ties x to a running average z
// of itself, which damps the oscillation.
//
// x, λ, g and ρ are in iterate. The paper writes y for λ, Γ for ρ, p for μ and c for the step.

package alm

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var smoothedUpdates = []string{
	"λ ← λ + {alpha}(Ax − b)",
	"g = ∇f(x) + Aᵀ(λ + {rho}(Ax − b)) + {mu}(x − z)",
	"x ← clip(x − step·g)",
	"z ← z + {beta}(x − z)",
}

var smoothedBlocksUpdates = []string{
	"λ ← λ + {alpha}(Ax − b)",
	"for each block j in turn:",
	"    gⱼ = ∇ⱼf(x) + Aⱼᵀ(λ + {rho}(Ax − b)) + {mu}(xⱼ − zⱼ)",
	"    xⱼ ← clip(xⱼ − step·gⱼ)",
	"z ← z + {beta}(x − z)",
}

// Smoothed is the solver smoothed-alm.
var Smoothed = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "smoothed-alm", Name: "Smoothed proximal ALM", Source: paper + ", Algorithm 2",
		Params:      []engine.Param{rhoParam, alphaParam, betaParam, muParam, stepParam, tolParam},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: smoothedUpdates,
	},
	Theory: smoothedTheory,
	New:    newSmoothed,
}

// SmoothedBlocks is the solver smoothed-admm.
var SmoothedBlocks = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "smoothed-admm", Name: "Smoothed proximal ADMM", Source: paper + ", Algorithm 3",
		Params:      []engine.Param{rhoParam, alphaParam, betaParam, muParam, blocksParam, stepParam, tolParam},
		Absent:      Smoothed.Absent,
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: smoothedBlocksUpdates,
	},
	Check:  (*Problem).checkBlocks,
	Theory: smoothedTheory,
	New:    newSmoothed,
}

type smoothed struct {
	iterate
	blocks                []block
	z                     []float64
	alpha, beta, mu, step float64
}

func newSmoothed(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
	s := &smoothed{iterate: newIterate(p), blocks: p.split(ctx, settings), z: slices.Clone(p.x0)}
	s.Tune(settings, "")
	return s
}

func (s *smoothed) Tune(settings engine.Settings, _ string) {
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
	s.beta, s.mu = settings.Get(engine.Beta), settings.Get(engine.Mu)
	s.step = stepOf(settings, s.curvature(s.rho, s.mu, widest(s.blocks)))
}

func (s *smoothed) Step() engine.Measures {
	s.updateMultiplier(s.alpha)
	for _, b := range s.blocks {
		s.findGradient(b)
		s.addProximalTerm(b, s.mu, s.z)
		s.descend(b, s.step)
	}
	s.updateCentre()
	return s.measure()
}

// updateCentre moves z a share β of the way to x.
func (s *smoothed) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

func (s *smoothed) State() engine.State {
	return engine.State{X: s.x, Centre: s.z, Multiplier: s.lambda, Pattern: s.active}
}

func (s *smoothed) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepAll(m, s.z)
}
