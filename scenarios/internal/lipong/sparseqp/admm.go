// Proximal ADMM: Li and Pong, section 3, with the indicator of the bounds as the penalty. Their multiplier is −y.
// Equilibration, a stiffer ρ on equalities and residual balancing are as in Stellato, Banjac, Goulart, Bemporad and
// Boyd, "OSQP: An Operator Splitting Solver for Quadratic Programs".

package sparseqp

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var admmUpdates = []string{
	"v ← clip(Ax + λ/{rho})",
	"w = {relax}v + (1 − {relax})·Ax",
	"x ← argmin ½xᵀPx + qᵀx + λᵀAx + ({rho}/2)‖Ax − w‖² + ({mu}/2)‖x − z‖²",
	"λ ← λ + {alpha}{rho}(Ax − w)",
	"z ← z + {beta}(x − z)",
}

// ADMM is the solver admm.
var ADMM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "admm", Name: "ADMM", Source: "Li and Pong, with the refinements of OSQP; α and β are our extensions",
		Added: true,
		Params: []engine.Param{
			rhoParam, alphaParam, betaParam, muParam, relaxParam, scaleParam, equalitiesParam, balanceParam, tolParam,
		},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Ax − v‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: admmUpdates,
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		f := p.formFor(settings)
		s := &admm{
			iterate: newIterate(f), system: p.newKKT(f),
			w: make([]float64, f.A.Rows), rhos: make([]float64, f.A.Rows), side: make([]float64, f.A.Cols+f.A.Rows),
		}
		s.estimate = make([]float64, f.A.Rows)
		s.Tune(settings, engine.Rho)
		return s
	},
}

// Balancing looks at the residuals ever more seldom, so that ρ settles and the method converges.
const (
	firstBalance   = 25
	leastImbalance = 3
	leastRho       = 1e-6
	greatestRho    = 1e6
)

type admm struct {
	iterate
	weights
	alpha, beta, relax float64
	balances           bool
	// ρ is next balanced in untilBalance iterations, and has been moved so many times.
	untilBalance, moves int

	system   *kkt
	factored weights
	rhos     []float64 // of each row, as factored
	w, side  []float64
}

// weights are the settings that the factorisation depends on.
type weights struct{ rho, mu, equalities float64 }

func (s *admm) Tune(settings engine.Settings, changed string) {
	s.alpha, s.beta, s.relax = settings.Get(engine.Alpha), settings.Get(engine.Beta), settings.Get(keyRelax)
	s.mu, s.equalities = settings.Get(engine.Mu), settings.Get(keyEqualities)
	s.balances = settings.Get(keyBalance) != 0
	if changed == engine.Rho || !s.balances {
		s.rho, s.untilBalance, s.moves = settings.Get(engine.Rho), firstBalance, 0
	}
}

func (s *admm) Step() engine.Measures {
	if s.factored != s.weights {
		s.refactor()
	}
	copy(s.oldX, s.x)

	s.updateV()
	linalg.Combine(s.w, s.relax, s.v, 1-s.relax, s.ax)
	s.updateX()
	s.updateMultiplier()
	linalg.Smooth(s.z, s.x, s.beta)

	s.updateV() // the residuals are those of the next v
	m := s.measure()
	if s.balances {
		m.Penalty = s.rho
		s.balance()
	}
	return m
}

func (s *admm) refactor() {
	for i := range s.rhos {
		switch s.rhos[i] = s.rho; {
		case s.isEquality(i):
			s.rhos[i] *= s.equalities
		case s.isFree(i):
			s.rhos[i] *= 1e-6
		}
	}
	s.system.factor(s.mu, s.rhos)
	s.factored = s.weights
}

// updateV also finds the multiplier that suits v: it is 0 off the bounds, and of the right sign on them.
func (s *admm) updateV() {
	for i, rho := range s.rhos {
		pushed := s.ax[i] + s.y[i]/rho
		s.v[i] = prox.Clip(pushed, s.Lower[i], s.Upper[i])
		s.estimate[i] = rho * (pushed - s.v[i])
	}
}

// updateX solves for the change in x, so that the rounding in the factors shrinks with the step.
func (s *admm) updateX() {
	n := len(s.x)
	s.P.Apply(s.px, s.x)
	s.A.ApplyTranspose(s.aty, s.y)
	for j := range n {
		s.side[j] = s.mu*(s.z[j]-s.x[j]) - s.Q[j] - s.px[j] - s.aty[j]
	}
	linalg.SubTo(s.side[n:], s.w, s.ax)
	s.system.Solve(s.side)
	linalg.AddScaled(s.x, 1, s.side[:n])
	s.A.Apply(s.ax, s.x)
}

func (s *admm) updateMultiplier() {
	for i, rho := range s.rhos {
		s.y[i] += s.alpha * rho * (s.ax[i] - s.w[i])
	}
}

func (s *admm) balance() {
	if s.untilBalance--; s.untilBalance > 0 {
		return
	}
	rho := prox.Clip(s.rho*math.Sqrt(max(s.primal, 1e-12)/max(s.dual, 1e-12)), s.rho/100, s.rho*100)
	rho = prox.Clip(rho, leastRho, greatestRho)
	if max(rho/s.rho, s.rho/rho) > leastImbalance {
		s.rho = rho
		s.moves++
	}
	s.untilBalance = firstBalance * (1 + s.moves*s.moves/4)
}

func (s *admm) Inspect(m engine.Measures) engine.Inspection {
	return s.inspect(m, func(row int) float64 { return s.rhos[row] })
}

func (s *admm) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepDerived(m, nil, s.v)
	engine.Keep(m, &s.rho)
	engine.Keep(m, &s.untilBalance, &s.moves)
}
