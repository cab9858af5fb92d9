// QP-AIPP, the baseline of Zhang and Luo's section 6.2: Kong, Melo and Monteiro, "Complexity of a Quadratic Penalty
// Accelerated Inexact Proximal Point Method for Solving Linearly Constrained Nonconvex Composite Programs".
//
// Their penalty c is our ρ, and their proximal step λ is our t. An iteration is one proximal step on
// g(x) = f(x) + (ρ/2)‖Ax − b‖², which an accelerated gradient method takes only roughly.

package alm

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
)

const keyProximalStep, keySigma, keyAccuracy = "t", "sigma", "accuracy"

// AIPP is the solver qp-aipp.
var AIPP = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "qp-aipp", Name: "QP-AIPP", Source: "Kong, Melo and Monteiro, as a baseline in " + paper, Added: true,
		Params: []engine.Param{
			engine.Slider(engine.Param{
				Key: engine.Rho, Name: "starting penalty", Default: 1e4,
				Slider: engine.Scale{Low: 1, High: 1e6, Log: true},
				Hint:   "The weight of ‖Ax − b‖² (their c). The method doubles it while the point stays infeasible.",
			}),
			{
				Key: keyProximalStep, Name: "proximal step", Unit: "1/L", Default: 0.5, Valid: engine.Positive(),
				Hint: "Their λ. It may be at most half of 1/L, where L bounds the curvature of f.",
			},
			{
				Key: keySigma, Name: "inexactness", Default: 0.1, Valid: engine.Range{Min: 1e-6, Max: 0.999},
				Hint: "How large the error of a proximal step may be, as a share of its length squared.",
			},
			{
				Key: keyAccuracy, Name: "accuracy for each ρ", Default: 1e-3, Valid: engine.Positive(),
				Hint: "ρ doubles only once its own problem is solved this well.",
			},
			doubleLoopTol,
		},
		Absent: map[string]string{
			engine.Alpha: "there is no multiplier", engine.Beta: "the centre is the last point", engine.Gamma: noGamma,
			engine.Mu: "the proximal step t takes its place",
		},
		Feasibility: "‖Ax − b‖", Step: "‖Δx‖", Slack: slack, Problem: problemFormula, Symbols: symbols,
		Updates: []string{
			"x ← roughly, argmin f(x) + (ρ/2)‖Ax − b‖² + ‖x − x_old‖²/(2{t}), in the box",
			"ρ ← min(2ρ, 1e8) if x has settled but is infeasible, starting from the chosen {rho}",
		},
	},
	Measure: func(p *Problem, _ engine.Unit) float64 { return 1 / cmp.Or(p.f.Lipschitz(), 1) },
	Check: func(p *Problem, s engine.Settings) error {
		if most := 0.5 * (1 / p.f.Lipschitz()); s.Get(keyProximalStep) > most {
			return fmt.Errorf("t must be at most 1/(2L) = %.4g, or the subproblems may not be convex", most)
		}
		return nil
	},
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		vector := func() []float64 { return make([]float64, len(p.x0)) }
		s := &aipp{
			iterate: newIterate(p), frobenius2: math.Pow(mat.Norm(p.a, 2), 2),
			z: vector(), lead: vector(), mean: vector(), tilt: vector(),
		}
		s.Tune(settings, engine.Rho)
		return s
	},
}

// A proximal step from z minimises s(x) + ¼‖x − z‖² in the box, where s(x) = t·g(x) + ¼‖x − z‖² is convex.
type aipp struct {
	iterate
	t, sigma, accuracy, tol float64
	frobenius2              float64 // ‖A‖_F²
	budget                  inner.Budget

	z          []float64
	lead, mean []float64 // y − z and x − z: the minimiser of the model, and a weighted mean of those
	// The model of s is a weighted mean of its tangents: level + tiltᵀ(x − z).
	level float64
	tilt  []float64
}

func (s *aipp) Tune(settings engine.Settings, changed string) {
	s.t, s.sigma = settings.Get(keyProximalStep), settings.Get(keySigma)
	s.accuracy, s.tol = settings.Get(keyAccuracy), settings.Get(engine.Tol)
	if changed == engine.Rho {
		s.rho = settings.Get(engine.Rho)
	}
}

func (s *aipp) Step() engine.Measures {
	isSettled := s.updateX()
	m := s.measure()
	if m.Penalty = s.rho; isSettled && m.Feasibility > s.tol/2 && s.rho < maxPenalty {
		s.rho = min(2*s.rho, maxPenalty)
	}
	return m
}

// updateX takes a proximal step, and reports whether it was short enough to end the steps at this ρ.
func (s *aipp) updateX() (isSettled bool) {
	copy(s.z, s.x)
	clear(s.lead)
	clear(s.mean)
	clear(s.tilt)
	s.level = 0
	curvature, weight := s.t*(s.f.Lipschitz()+s.rho*s.frobenius2)+0.5, 0.0
	var residual, eta float64
	s.budget.Repeat(func() bool {
		p := weight/2 + 1
		added := (p + math.Sqrt(p*p+4*curvature*p*weight)) / (2 * curvature)
		weight += added
		s.addTangent(added / weight)
		s.minimiseModel(weight)
		linalg.Smooth(s.mean, s.lead, added/weight)
		residual, eta = s.inexactness(weight)
		return !(linalg.Dot(s.lead, s.lead)/(weight*weight)+2*eta > s.sigma*residual*residual)
	})
	return residual <= s.t*s.accuracy/5 && eta <= s.t*s.accuracy
}

// valueAt moves x to z + offset, and returns s there.
func (s *aipp) valueAt(offset []float64) float64 {
	linalg.Clip(s.x, linalg.AddScaledTo(s.x, s.z, 1, offset), s.lower, s.upper) // against rounding
	s.evaluate()
	return s.t*s.lagrangian() + linalg.Dot(offset, offset)/4
}

// addTangent gives a share of the model to the tangent of s at that share of the way from x to y.
func (s *aipp) addTangent(share float64) {
	offset := s.next
	copy(offset, s.mean)
	linalg.Smooth(offset, s.lead, share)
	value := s.valueAt(offset)
	s.findGradient(s.whole())
	floats.Scale(s.t, s.gradient)
	linalg.AddScaled(s.gradient, 0.5, offset)
	s.level += share * (value - linalg.Dot(s.gradient, offset) - s.level)
	linalg.Smooth(s.tilt, s.gradient, share)
}

// minimiseModel sets y to the minimiser in the box of the model + ¼‖y − z‖² + ‖y − z‖²/(2·weight).
func (s *aipp) minimiseModel(weight float64) {
	y := linalg.AddScaledTo(s.lead, s.z, -1/(0.5+1/weight), s.tilt)
	floats.Sub(linalg.Clip(y, y, s.lower, s.upper), s.z)
}

// inexactness returns ‖z − x + u‖ and η, for which u = (z − y)/weight is an η-subgradient of the subproblem at x.
// It leaves out the part of η that may be rounding.
func (s *aipp) inexactness(weight float64) (residual, eta float64) {
	value, apart := s.valueAt(s.mean), linalg.SubTo(s.next, s.mean, s.lead)
	atX := value + linalg.Dot(s.mean, s.mean)/4
	atY := s.level + linalg.Dot(s.tilt, s.lead) + linalg.Dot(s.lead, s.lead)/4
	eta = atX - atY + linalg.Dot(s.lead, apart)/weight
	return linalg.Norm(linalg.AddScaledTo(s.next, s.mean, 1/weight, s.lead)), max(eta-1e-14*math.Abs(value), 0)
}

func (s *aipp) State() engine.State { return engine.State{X: s.x, Pattern: s.active} }

func (s *aipp) Keep(m *engine.Memory) {
	s.keepX(m)
	engine.Keep(m, &s.budget)
}
