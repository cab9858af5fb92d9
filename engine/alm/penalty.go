// A proximal quadratic penalty method: our simplification of QP-AIPP, the
// double-loop baseline of Zhang and Luo's section 6.2. It has no multiplier, and the
// smoothing β is our extension.
//
// x and ρ are in iterate.

package alm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
)

var penaltyUpdates = []string{
	"x ← argmin f(x) + (ρ/2)‖Ax − b‖² + ({mu}/2)‖x − z‖², in the box",
	"z ← z + {beta}(x − z)",
	"ρ ← min(2ρ, 1e8) if {mu}‖x − x_old‖ ≤ ‖Ax − b‖, starting from the chosen {rho}",
}

// Penalty is the solver quadratic-penalty.
var Penalty = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "quadratic-penalty", Name: "Quadratic penalty", Source: "our simplification of a baseline in " + paper,
		Params: []engine.Param{
			engine.Slider(engine.Param{
				Key: engine.Rho, Name: "starting penalty", Default: 10,
				Hint: "With no multiplier, only an ever larger ρ can enforce Ax = b. The method doubles it; " +
					"moving the slider sets it back to this value.",
			}),
			engine.Slider(engine.Param{
				Key: engine.Beta, Added: true, Default: 1, Slider: betaParam.Slider,
				Hint: "Our extension: how fast the centre z follows x. At 1, z is the last x.",
			}),
			engine.Slider(engine.Param{
				Key: engine.Mu,
				Hint: "The spring that ties x to the centre z. " +
					"It must exceed L, the Lipschitz constant of ∇f, to make each subproblem convex.",
				Unit: "L", Default: 2, Valid: engine.Positive(), Slider: engine.Scale{Low: 1.1, High: 100, Log: true},
			}),
			doubleLoopTol,
		},
		Absent: map[string]string{
			engine.Alpha: "there is no multiplier",
			engine.Gamma: noGamma,
		},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack,
		Problem: problemFormula, Symbols: symbols, Updates: penaltyUpdates,
	},
	Measure: func(p *Problem, _ engine.Unit) float64 { return cmp.Or(p.f.Lipschitz(), 1) },
	Check: func(p *Problem, s engine.Settings) error {
		if l := p.f.Lipschitz(); s.Get(engine.Mu) <= l {
			return fmt.Errorf("mu must exceed L = %.4g, or the subproblems may not be convex", l)
		}
		return nil
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &penalty{iterate: newIterate(p), z: slices.Clone(p.x0), behind: make([]float64, len(p.x0))}
		s.Tune(settings, engine.Rho)
		return s
	},
}

const maxPenalty = 1e8

type penalty struct {
	iterate
	mu, beta float64
	z        []float64
	behind   []float64 // the inner iterate; x runs ahead of it by the momentum
	budget   inner.Budget
}

func (s *penalty) Tune(settings engine.Settings, changed string) {
	s.mu, s.beta = settings.Get(engine.Mu), settings.Get(engine.Beta)
	if changed == engine.Rho {
		s.rho = settings.Get(engine.Rho)
	}
}

func (s *penalty) Step() engine.Measures {
	s.updateX()
	s.updateCentre()
	m := s.measure()
	m.Penalty = s.rho
	s.updatePenalty(m)
	return m
}

// updateCentre moves z a share β of the way to x.
func (s *penalty) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

// updatePenalty doubles ρ once the step is small beside the violation.
func (s *penalty) updatePenalty(m engine.Measures) {
	if s.mu*m.Step <= m.Feasibility && s.rho < maxPenalty {
		s.rho = min(2*s.rho, maxPenalty)
	}
}

// updateX solves the subproblem, which is strongly convex because μ > L. It uses
// projected gradient with step 1/ℓ, ℓ = L + μ + ρ‖A‖₂², and momentum (1 − q)/(1 + q),
// q = √((μ − L)/ℓ), until ℓ·‖move‖ ≤ max(‖Ax_old − b‖/100, 1e-9). Because of the
// momentum, f may be evaluated a little outside the box.
func (s *penalty) updateX() {
	all, step := s.whole(), 1/s.curvature(s.rho, s.mu, s.sigma2)
	q := math.Sqrt((s.mu - s.f.Lipschitz()) * step)
	momentum := (1 - q) / (1 + q)
	accuracy := step * max(linalg.Norm(s.violation)/100, 1e-9)

	copy(s.behind, s.x)
	s.budget.Repeat(func() bool {
		s.findGradient(all)
		s.addProximalTerm(all, s.mu, s.z)
		distance := s.aim(all, step)
		for i, next := range s.next {
			s.behind[i], s.next[i] = next, next+momentum*(next-s.behind[i])
		}
		s.move(all)
		return inner.Settled(distance, accuracy, linalg.Norm(s.x))
	})
	// A large ρ magnifies rounding in e, so it is worked out afresh.
	copy(s.x, s.behind)
	s.evaluate()
}

func (s *penalty) State() engine.State { return engine.State{X: s.x, Centre: s.z, Pattern: s.active} }

func (s *penalty) Keep(m *engine.Memory) {
	s.keepX(m)
	engine.KeepAll(m, s.z)
	engine.Keep(m, &s.budget)
}
