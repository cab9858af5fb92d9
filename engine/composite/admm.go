// Proximal ADMM: Li and Pong, section 3. α = 1, β = 1 and relax = 1 give the
// paper's method; other values are our extensions.
//
// x, v, λ and z are in split, and ρ is in schedule, whose rules may move it.

package composite

import (
	"context"
	"errors"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var admmUpdates = []string{
	vUpdate,
	"w = {relax}v + (1 − {relax})·Mx",
	"x ← argmin h(x) + ({rho}/2)‖Mx − (w + λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(w − Mx)",
	"z ← z + {beta}(x − z)",
}

var admmParams = slices.Concat(
	[]engine.Param{rhoParam, alphaParam, betaParam, muParam}, scheduleParams,
	[]engine.Param{{
		Key: keyRelax, Name: "relaxation", Default: 1, Valid: engine.Range{Max: 1.99, OpenMin: true},
		Hint: "Above 1, the x and λ updates overshoot towards the new v. " +
			"Near 1.6 this often speeds up a convex problem; 1 is off.",
	}, startParam, tolParam},
)

// ADMM is the solver admm.
var ADMM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm", Name: "ADMM", Source: paper + "; α, β, relaxation and balancing are our extensions",
		Params:      admmParams,
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Mx − v‖", Step: "‖Δx‖", Slack: slack,
		Merit:        "augmented Lagrangian",
		DualResidual: "‖(ρMΔx, μ(x − z))‖", Lagrangian: lagrangianFormula,
		Problem: problemFormula, Symbols: symbols, Updates: admmUpdates, Simplified: WithoutExtensions(admmUpdates),
	},
	Measure: (*Problem).measure, Theory: admmTheory,
	Check: func(p *Problem, s engine.Settings) error {
		if s.Get(keyGrowth) > 1 && balances(s) {
			return errors.New("growth and balance would both move rho; use one or the other")
		}
		return p.check(s)
	},
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		return newADMM(ctx, p, settings)
	},
}

type admm struct {
	split
	schedule
	minimise               xUpdate
	w                      []float64
	alpha, beta, mu, relax float64
}

func newADMM(ctx context.Context, p *Problem, settings engine.Settings) *admm {
	s := &admm{split: newSplit(ctx, p, settings)}
	s.minimise = newXUpdate(p.H, p.M, &s.budget)
	s.w = make([]float64, len(s.v))
	s.schedule = schedule{threshold: p.Threshold(), oldMx: slices.Clone(s.mx)}
	s.Tune(settings, engine.Rho)
	return s
}

func (s *admm) Tune(settings engine.Settings, changed string) {
	s.alpha, s.beta, s.mu = settings.Get(engine.Alpha), settings.Get(engine.Beta), settings.Get(engine.Mu)
	s.relax = settings.Get(keyRelax)
	s.schedule.tune(settings, changed)
	s.tunePenalty(settings)
}

func (s *admm) Step() engine.Measures {
	s.savePrevious()

	s.updateV(s.rho)
	w := s.relaxed()
	s.updateX(w)
	multiplierStep := s.updateMultiplier(s.alpha*s.rho, w)
	s.updateCentre(s.beta)

	m := s.measure(multiplierStep)
	m.Penalty = s.reportedRho()
	s.updatePenalty(m, s.x, s.mx)
	return m
}

// relaxed returns w, which is v itself when relaxation is off.
func (s *admm) relaxed() []float64 {
	if s.relax == 1 {
		return s.v
	}
	return linalg.Combine(s.w, s.relax, s.v, 1-s.relax, s.mx)
}

// updateX minimises over x. Once the square is expanded, λ and w enter only through λ + ρw.
func (s *admm) updateX(w []float64) {
	pull := linalg.AddScaledTo(s.scratch, s.lambda, s.rho, w)
	s.minimise(s.x, s.mx, s.mu, s.rho, s.z, pull)
}

func (s *admm) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.KeepDerived(m, nil, s.oldMx)
	engine.Keep(m, &s.rho, &s.chosen)
	engine.Keep(m, &s.t, &s.balancesLeft)
}
