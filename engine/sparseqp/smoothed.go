// The smoothed proximal augmented Lagrangian method: Zhang and Luo, Algorithm 2. It needs equalities and a box, so
// its variables are x and the slacks v, with Ax − v = 0 and l ≤ v ≤ u. It factors nothing.

package sparseqp

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var smoothedUpdates = []string{
	"λ ← λ + {alpha}{rho}(Ax − v)",
	"g = λ + {rho}(Ax − v)",
	"x ← x − step·(Px + q + Aᵀg + {mu}(x − z))",
	"v ← clip(v − step·({mu}(v − zᵥ) − g))",
	"z ← z + {beta}(x − z), and likewise zᵥ",
}

// Smoothed is the solver smoothed-alm.
var Smoothed = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "smoothed-alm", Name: "Smoothed proximal ALM", Source: "Zhang and Luo, Algorithm 2, with slacks",
		Added:       true,
		Params:      []engine.Param{rhoParam, alphaParam, betaParam, muParam, scaleParam, tolParam},
		Absent:      ADMM.Absent,
		Feasibility: "‖Ax − v‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: dualResidual, Lagrangian: lagrangian,
		Problem: problemFormula, Symbols: symbols, Updates: smoothedUpdates,
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		f := p.formFor(settings)
		s := &smoothed{iterate: p.newIterate(f), pull: make([]float64, f.A.Rows)}
		s.slackCentre = slices.Clone(s.V)
		// Row sums of magnitudes bound the eigenvalues from above.
		s.lipschitz = linalg.Largest(f.absP.Times(ones(f.A.Cols)))
		s.sigma2 = 1 + linalg.Largest(f.absA.TransposeTimes(f.absA.Times(ones(f.A.Cols))))
		s.Tune(settings, "")
		return s
	},
}

type smoothed struct {
	iterate
	slackCentre, pull []float64
	lipschitz, sigma2 float64 // bounds on ‖P‖ and ‖[A, −I]‖²
}

func (s *smoothed) Tune(settings engine.Settings, _ string) { s.ReadSliders(settings) }

func (s *smoothed) Step() engine.Measures {
	s.SavePrevious()
	s.UpdateMultiplier(s.Alpha*s.Rho, s.V)
	linalg.AddScaledTo(s.pull, s.Lambda, s.Rho, s.Gap)
	s.descend(0.9 / (s.lipschitz + s.Mu + s.Rho*s.sigma2))
	s.UpdateCentre()
	linalg.Smooth(s.slackCentre, s.V, s.Beta)

	m := s.measure()
	m.Residual = max(m.Residual, s.slackResidual())
	return m
}

func (s *smoothed) descend(step float64) {
	s.P.Apply(s.px, s.X)
	s.A.ApplyTranspose(s.aty, s.pull)
	for j, x := range s.X {
		s.X[j] -= step * (s.px[j] + s.Q[j] + s.aty[j] + s.Mu*(x-s.Z[j]))
	}
	for i, v := range s.V {
		s.V[i] = prox.Clip(v-step*(s.Mu*(v-s.slackCentre[i])-s.pull[i]), s.Lower[i], s.Upper[i])
	}
	s.A.Apply(s.Mx, s.X)
}

// slackResidual is how far λ would move the slacks. A gradient step, unlike ADMM's, leaves them short of their best.
func (s *smoothed) slackResidual() (move float64) {
	for i, v := range s.V {
		moved := prox.Clip(v+s.Lambda[i], s.Lower[i], s.Upper[i])
		move = max(move, moved-v, v-moved)
	}
	return move / max(linalg.Largest(s.V), linalg.Largest(s.Lambda), 1e-6*s.least)
}

func (s *smoothed) Keep(m *engine.Memory) {
	s.iterate.Keep(m)
	engine.KeepAll(m, s.V, s.slackCentre)
}
