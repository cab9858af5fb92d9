// Two greedy baselines for sparse logistic regression, whose iterates always have
// at most k nonzeros. With H the map that keeps the k largest entries:
//
//	iht:    x ← H(x − ∇f(x)/L),  where L = Ridge + ‖K‖₂²/4
//	grasp:  x ← H(argmin f over the support of x and the 2k largest entries of ∇f(x))
//
// GraSP need not settle.

package mpec

import (
	"context"
	"errors"
	"fmt"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// The solvers iht and grasp.
var (
	IHT = greedyMethod("iht", "Hard thresholding", "x − ∇f(x)/L", math.MaxInt, func(g greedy) engine.Solver { return &iht{g} })
	// GraSP is limited in k, since it factorises matrices of order 3k.
	GraSP = greedyMethod("grasp", "Gradient support pursuit", "argmin f, on the support of x and the 2k steepest entries", 500, func(g greedy) engine.Solver { return newGrasp(g) })
)

func greedyMethod(id, name, point string, maxBudget int, wrap func(greedy) engine.Solver) engine.Method[*Problem] {
	return engine.Method[*Problem]{
		Info: engine.Info{
			ID: id, Name: name, Source: "a baseline in " + paper,
			Params: []engine.Param{engine.Tolerance(1e-5, "the relative step")},
			Absent: absentFromDirect("there is no constraint to penalise"), Step: "‖Δx‖",
			Updates: []string{"x ← the {k} largest entries of " + point},
		},
		Measure: (*Problem).measure,
		Check: func(p *Problem, s engine.Settings) error {
			if err := p.check(s); err != nil {
				return err
			}
			terms := p.Weigh(s)
			if terms.H != (prox.Logistic{}) || terms.Ridge <= 0 || !isIdentity(p.B) || p.G != nil || p.C != nil || p.Centre != nil || p.Linear != nil {
				return errors.New(id + " needs the gradient of a logistic loss with a ridge; choose loss = logistic, or another solver")
			}
			if terms.Budget > maxBudget {
				return fmt.Errorf("%s takes a k of at most %d", id, maxBudget)
			}
			return nil
		},
		New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
			g := greedy{
				evaluator: newEvaluator(p, settings), x: rowsOf(p.B), next: rowsOf(p.B), gradient: rowsOf(p.B), trial: rowsOf(p.B),
				support: p.newPattern(),
			}
			s := wrap(g)
			s.Tune(settings, "")
			return s
		},
	}
}

type greedy struct {
	evaluator
	keep                     prox.Map // H
	x, next, gradient, trial []float64
	support                  []engine.Cell
}

func (g *greedy) Tune(settings engine.Settings, _ string) {
	g.Terms = g.Weigh(settings)
	g.keep = g.keepLargest(g.Budget)
}

// findGradient sets gradient to ∇f(x), and leaves in kx the loss's slope at each sample.
func (g *greedy) findGradient(x []float64) {
	g.K.Apply(g.kx, x)
	for i, margin := range g.kx {
		g.kx[i] = -1 / (1 + math.Exp(margin))
	}
	g.K.ApplyTranspose(g.gradient, g.kx)
	linalg.AddScaled(g.gradient, g.Ridge, x)
}

// moveTo sets x to H(point).
func (g *greedy) moveTo(point []float64) engine.Measures {
	g.keep.Prox(g.next, point, 1)
	m := measureMove(linalg.SubTo(g.trial, g.next, g.x), g.next)
	copy(g.x, g.next)
	m.Objective, m.Nonzeros = g.value(g.x), g.mark(g.support, g.x)
	return m
}

func (g *greedy) State() engine.State { return engine.State{X: g.x, Pattern: g.support} }

func (g *greedy) Keep(m *engine.Memory) { engine.KeepAll(m, g.x) }

type iht struct{ greedy }

func (s *iht) Step() engine.Measures {
	s.findGradient(s.x)
	_, squaredNorm := s.K.Spectrum()
	return s.moveTo(linalg.AddScaledTo(s.trial, s.x, -1/(s.Ridge+squaredNorm/4), s.gradient))
}
