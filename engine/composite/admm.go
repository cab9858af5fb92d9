// Proximal ADMM: Li and Pong, section 3. α = 1, β = 1 and relax = 1 give the paper's method; other values are our
// extensions. The step is that of engine/admm, and this file gives it an exact x-update.

package composite

import (
	"cmp"
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
)

var admmUpdates = []string{
	vUpdate,
	"w = {relax}·v + (1 − {relax})·Mx",
	"x ← argmin h(x) + ({rho}/2)‖Mx − (w − λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(Mx − w)",
	"z ← z + {beta}(x − z)",
}

var admmParams = slices.Concat(
	[]engine.Param{rhoParam, alphaParam, betaParam, muParam}, admm.Extras(), []engine.Param{startParam, tolParam},
)

// ADMM is the solver admm.
var ADMM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm", Name: "ADMM", Source: paper + "; α, β, relaxation and balancing are our extensions",
		Params: admmParams, TwoBlocks: true, Textbook: admm.Textbook,
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Mx − v‖", Step: "‖Δx‖", Slack: slack,
		Merit:        "augmented Lagrangian",
		DualResidual: "‖(ρMΔx, μ(x − z))‖", Lagrangian: lagrangianFormula, NegatesMultiplier: true,
		Problem: problemFormula, Symbols: symbols, Updates: admmUpdates, Simplified: WithoutExtensions(admmUpdates),
	},
	Measure: (*Problem).measure, Theory: admmTheory,
	Check: func(p *Problem, s engine.Settings) error { return cmp.Or(admm.CheckRules(s), p.check(s)) },
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := newExact(ctx, p, settings)
		return withMerit{admm.New(s.Iterate, s, admm.Rules{Threshold: p.Threshold()}, settings), s.merit}
	},
}

// exact is the splitting whose x-update minimises h itself.
type exact struct {
	split
	minimise xUpdate
}

func newExact(ctx context.Context, p *Problem, settings engine.Settings) *exact {
	s := &exact{split: newSplit(ctx, p, settings)}
	s.minimise = newXUpdate(p.H, p.M, &s.budget)
	return s
}

func (s *exact) UpdateX(w []float64) { s.minimise(s.X, s.Mx, s.Mu, s.Rho, s.Z, s.pull(w)) }
