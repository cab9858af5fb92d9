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

// greedyMethod declares a baseline for sparse logistic regression whose iterates always have at most k nonzeros.
func greedyMethod(
	id, name string, updates []string, maxBudget int, wrap func(greedy) engine.Solver,
) engine.Method[*Problem] {
	return engine.Method[*Problem]{
		Info: engine.Info{
			ID: id, Name: name, Source: "a baseline in " + paper,
			Params: []engine.Param{engine.Tolerance(1e-5, "the relative step")},
			Absent: absentFromDirect("there is no constraint to penalise"), Step: "‖Δx‖",
			Problem: problemFormula, Symbols: symbols, Updates: updates,
		},
		Measure: (*Problem).measure,
		Check: func(p *Problem, s engine.Settings) error {
			if err := p.check(s); err != nil {
				return err
			}
			terms := p.Weigh(s)
			if !p.isRidgeLogistic(terms) {
				return errors.New(id + " needs the gradient of a logistic loss with a ridge; " +
					"choose loss = logistic, or another solver")
			}
			if terms.Budget > maxBudget {
				return fmt.Errorf("%s takes a k of at most %d", id, maxBudget)
			}
			return nil
		},
		New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
			g := greedy{
				evaluator: newEvaluator(p, settings), support: p.newPattern(),
				x: rowsOf(p.B), next: rowsOf(p.B), gradient: rowsOf(p.B), trial: rowsOf(p.B),
			}
			s := wrap(g)
			s.Tune(settings, "")
			return s
		},
	}
}

// isRidgeLogistic reports whether f is a logistic loss plus a ridge and nothing else, and r is x itself.
func (p *Problem) isRidgeLogistic(terms Terms) bool {
	hasOtherTerms := p.G != nil || p.Centre != nil || p.Linear != nil || p.Fixed != nil
	if hasOtherTerms || terms.H != (prox.Logistic{}) || terms.Ridge <= 0 {
		return false
	}
	return isIdentity(p.B) && p.C == nil
}

// greedy is what iht and grasp share.
type greedy struct {
	evaluator
	keep                     prox.Map // keeps the k largest entries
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

// threshold sets next to the k largest entries of a point.
func (g *greedy) threshold(point []float64) { g.keep.Prox(g.next, point, 1) }

// moveToNext ends an iteration: it sets x to next, and measures the move.
func (g *greedy) moveToNext() engine.Measures {
	move := linalg.SubTo(g.trial, g.next, g.x)
	m := measureMove(move, g.next)
	copy(g.x, g.next)
	m.Objective, m.Nonzeros = g.value(g.x), g.mark(g.support, g.x)
	return m
}

func (g *greedy) State() engine.State { return engine.State{X: g.x, Pattern: g.support} }

func (g *greedy) Keep(m *engine.Memory) { engine.KeepAll(m, g.x) }
