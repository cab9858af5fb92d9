// ADMM on a sparse QP. The step is that of engine/admm, with the indicator of the bounds as the penalty, and an
// x-update by a sparse factorisation. Equilibration, a stiffer ρ on equalities and the rule that balances the residuals
// are as in Stellato, Banjac, Goulart, Bemporad and Boyd, "OSQP: An Operator Splitting Solver for Quadratic Programs".

package sparseqp

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var admmUpdates = []string{
	"v ← clip(Ax + λ/{rho})",
	"w = {relax}·v + (1 − {relax})·Ax",
	"x ← argmin ½xᵀPx + qᵀx + ({rho}/2)‖Ax − (w − λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(Ax − w)",
	"z ← z + {beta}(x − z)",
}

// ADMM is the solver admm.
var ADMM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm", Name: "ADMM", Source: "Li and Pong, with the refinements of OSQP; α and β are our extensions",
		Added: true, Params: admmParams(), TwoBlocks: true,
		Textbook:    []string{"alpha=1", "beta=1", "growth=1", "order=v-first"}, // the factorisation needs μ
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Ax − v‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: admmUpdates,
		Simplified: func(s engine.Settings) []string {
			if isXFirst(s) {
				return xFirstUpdates
			}
			return admm.Simplify(admmUpdates, s)
		},
	},
	Check:  checkADMM,
	Choose: (*Problem).choose,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		f := p.formFor(settings)
		ofM := func() []float64 { return make([]float64, f.A.Rows) }
		s := &factored{
			iterate: p.newIterate(f), system: p.newKKT(f), rhos: ofM(), side: make([]float64, f.A.Cols+f.A.Rows),
		}
		s.estimate, s.Stiffness, s.early.problem = ofM(), ofM(), p
		if s.xFirst = isXFirst(settings); s.xFirst {
			copy(s.V, s.Mx)
		}
		return admm.New(s.Iterate, s, admm.Rules{Balancer: &balancer{of: &s.iterate}, XFirst: s.xFirst}, settings)
	},
}

// factored is the splitting whose x-update is a sparse factorisation.
type factored struct {
	iterate
	system     *kkt
	equalities float64
	xFirst     bool
	early      earlyPolish
	current    weights   // of the factorisation
	rhos       []float64 // of each row
	side       []float64
}

// weights are the settings that the factorisation depends on.
type weights struct{ rho, mu, equalities float64 }

func (s *factored) Tune(settings engine.Settings) {
	s.equalities, s.stop = settings.Get(admm.Equalities), settings.Int(stopParam.Key)
	s.early.tune(settings)
	for i := range s.Stiffness {
		switch s.Stiffness[i] = 1; {
		case s.xFirst:
			s.Stiffness[i] = s.osqpStiffness(i)
		case s.isEquality(i):
			s.Stiffness[i] = s.equalities
		case s.isFree(i):
			s.Stiffness[i] = 1e-6
		}
	}
}

func (s *factored) UpdateV(anchor []float64) { linalg.Clip(s.V, anchor, s.Lower, s.Upper) }

// UpdateX solves for the change in x, so that the rounding in the factors shrinks with the step.
func (s *factored) UpdateX(w []float64) {
	if wanted := (weights{s.Rho, s.Mu, s.equalities}); s.current != wanted {
		for i := range s.rhos {
			s.rhos[i] = s.RhoOf(i)
		}
		if s.current == (weights{}) {
			s.system.factorOrCopy(s.early.problem.factors, s.Mu, s.rhos)
		} else {
			s.system.factor(s.Mu, s.rhos)
		}
		s.current = wanted
	}
	n := len(s.X)
	s.P.Apply(s.px, s.X)
	s.A.ApplyTranspose(s.aty, s.Lambda)
	for j := range n {
		s.side[j] = s.Mu*(s.Z[j]-s.X[j]) - s.Q[j] - s.px[j] - s.aty[j]
	}
	linalg.SubTo(s.side[n:], w, s.Mx)
	s.system.Solve(s.side)
	linalg.AddScaled(s.X, 1, s.side[:n])
	s.A.Apply(s.Mx, s.X)
}

func (s *factored) Measure() engine.Measures {
	if s.xFirst { // its answer is the centre
		copy(s.X, s.Z)
		s.A.Apply(s.Mx, s.X)
	}
	events := s.early.try(&s.iterate)
	if s.xFirst && events == 0 {
		copy(s.estimate, s.Lambda)
	} else {
		s.lookAhead()
	}
	m := s.measure()
	m.Events, s.early.residual = events, m.Residual
	return m
}

// lookAhead has the residuals taken at the next v, with the multiplier that suits it: 0 off the bounds, and of the
// right sign on them.
func (s *factored) lookAhead() {
	for i, rho := range s.rhos {
		anchor := s.Mx[i] + s.Lambda[i]/rho
		s.V[i] = prox.Clip(anchor, s.Lower[i], s.Upper[i])
		s.estimate[i] = rho * (anchor - s.V[i])
	}
}

func (s *factored) Keep(m *engine.Memory) {
	if s.xFirst {
		engine.KeepAll(m, s.V)
	}
	s.iterate.Keep(m)
	engine.Keep(m, &s.early.progress)
}

// Balancing looks at the residuals ever more seldom, so that ρ settles and the method converges.
const (
	firstBalance   = 25
	leastImbalance = 3
	leastRho       = 1e-6
	greatestRho    = 1e6
)

// A balancer scales ρ by the square root of the ratio of the relative residuals.
type balancer struct {
	of          *iterate
	isOn        bool
	wait, moves int // the iterations until it looks again, and how often it has moved ρ
}

// Tune returns ρ to its setting when no rule is on.
func (b *balancer) Tune(settings engine.Settings, changed string, isOn bool) {
	if b.isOn = isOn; changed == engine.Rho || !isOn {
		b.wait, b.moves = firstBalance, 0
	}
	if !isOn && settings.Get(admm.Growth) == 1 {
		b.of.Rho = settings.Get(engine.Rho)
	}
}

func (b *balancer) Update(int, engine.Measures) {
	if !b.isOn {
		return
	}
	if b.wait--; b.wait > 0 {
		return
	}
	s := b.of
	rho := prox.Clip(s.Rho*math.Sqrt(max(s.primal, 1e-12)/max(s.dual, 1e-12)), s.Rho/100, s.Rho*100)
	rho = prox.Clip(rho, leastRho, greatestRho)
	if max(rho/s.Rho, s.Rho/rho) > leastImbalance {
		s.Rho = rho
		b.moves++
	}
	b.wait = firstBalance * (1 + b.moves*b.moves/4)
}

func (b *balancer) Keep(m *engine.Memory) { engine.Keep(m, &b.wait, &b.moves) }
