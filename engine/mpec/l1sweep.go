// The convex baseline of Yuan and Ghanem: an ℓ1 relaxation, solved for one weight in
// each iteration. [Problem.Finish] allocates, which eleven iterations can afford.
//
// x, r and w are in xStep.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var l1SweepUpdates = []string{
	"x ← argmin f(x) + w‖r‖₁, for the next of w = 4⁻⁵, 4⁻⁴, …, 4⁵",
	"keep the {k} largest entries of r = Bx − c, and make the rest 0",
	"keep that point if it is the best so far",
}

// L1Sweep is the solver l1-sweep.
var L1Sweep = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "l1-sweep", Name: "ℓ₁ sweep", Source: "a baseline in " + paper,
		Params: []engine.Param{engine.Tolerance(1e-5, "the share of the 11 weights still to try")},
		Absent: absentFromDirect("it tries 11 weights by itself"), Step: "‖Δx‖",
		Problem: problemFormula, Symbols: symbols, Updates: l1SweepUpdates,
	},
	Measure: (*Problem).measure,
	Check:   (*Problem).check,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		_, n := p.B.Dims()
		s := &l1Sweep{
			xStep: newXStep(p, settings),
			kept:  rowsOf(p.B), shown: make([]float64, n), support: p.newPattern(),
		}
		s.prepare = s.prepareX
		s.Tune(settings, "")
		return s
	},
}

const sweepWeights, roundsPerWeight = 11, 25

type l1Sweep struct {
	xStep
	settings engine.Settings
	tried    int
	best     Point
	kept     []float64 // the best point's r, without its rounding errors
	shown    []float64
	support  []engine.Cell
}

// Tune begins the sweep again if the problem has changed.
func (s *l1Sweep) Tune(settings engine.Settings, changed string) {
	if changed != engine.Tol {
		s.reweigh(settings)
		s.settings, s.tried, s.best = settings, 0, Point{}
	}
}

// prepareX sets the weights of the x-update, and begins it.
func (s *l1Sweep) prepareX() {
	if s.tried < sweepWeights {
		clear(s.w)
		floats.AddConst(math.Pow(4, float64(s.tried-sweepWeights/2)), s.w)
		s.beginRounds(roundsPerWeight)
	}
}

func (s *l1Sweep) Step() engine.Measures {
	s.updateX()
	if s.open { // otherwise every weight has been tried
		point := s.Finish(s.x, s.settings)
		s.keepIfBest(point)
		s.open = false
		s.tried++
	}
	return s.measureBest()
}

// keepIfBest records a point, with its support, if its objective is the lowest so far.
func (s *l1Sweep) keepIfBest(point Point) {
	if s.best.X == nil || point.Objective < s.best.Objective {
		s.best = point
		s.residual(s.r, point.X)
		s.keepLargest(point.Nonzeros).Prox(s.kept, s.r, 1)
		s.mark(s.support, s.kept)
	}
}

// measureBest reports the best point. The residual is the share of the weights still to try.
func (s *l1Sweep) measureBest() engine.Measures {
	move := linalg.SubTo(s.part, s.best.X, s.shown)
	m := measureMove(move, s.best.X)
	copy(s.shown, s.best.X)
	m.Objective, m.Nonzeros = s.best.Objective, s.best.Nonzeros
	m.Residual = float64(sweepWeights-s.tried) / sweepWeights
	return m
}

func (s *l1Sweep) State() engine.State { return engine.State{X: s.shown, Pattern: s.support} }

func (s *l1Sweep) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepDerived(m, nil, s.shown)
	engine.KeepAll(m, s.support)
	engine.Keep(m, &s.tried)
	engine.Keep(m, &s.best)
}
