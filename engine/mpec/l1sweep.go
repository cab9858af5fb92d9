// The convex baseline. Iteration t = 0, …, 10 minimises f(x) + w‖r‖₁ for w = 4ᵗ⁻⁵,
// finishes that point, and keeps it if it is the best so far. Finishing allocates,
// which eleven iterations can afford.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// L1Sweep is the solver l1-sweep.
var L1Sweep = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "l1-sweep", Name: "ℓ₁ sweep", Source: "a baseline in " + paper,
		Params: []engine.Param{engine.Tolerance(1e-5, "the share of the 11 weights still to try")},
		Absent: absentFromDirect("it tries 11 weights by itself"), Step: "‖Δx‖",
		Updates: []string{
			"x ← argmin f(x) + w‖r‖₁, for the next of w = 4⁻⁵, 4⁻⁴, …, 4⁵",
			"keep its {k} largest entries of r, and that point if it is the best so far",
		},
	},
	Measure: (*Problem).measure,
	Check:   (*Problem).check,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		_, n := p.B.Dims()
		s := &l1Sweep{xStep: newXStep(p, settings), shown: make([]float64, n), support: p.newPattern()}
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
	shown    []float64
	support  []engine.Cell
}

// Tune begins the sweep again if the problem has changed.
func (s *l1Sweep) Tune(settings engine.Settings, changed string) {
	if changed != engine.Tol {
		s.Terms, s.settings, s.tried, s.best = s.Weigh(settings), settings, 0, Point{}
	}
}

func (s *l1Sweep) Advance() bool {
	if !s.open && s.tried < sweepWeights {
		clear(s.w)
		floats.AddConst(math.Pow(4, float64(s.tried-sweepWeights/2)), s.w)
		s.beginRounds(roundsPerWeight)
	}
	return s.advance()
}

func (s *l1Sweep) Step() engine.Measures {
	if finish(s); s.open {
		if point := s.Finish(s.x, s.settings); s.best.X == nil || point.Objective < s.best.Objective {
			s.best = point
			s.residual(s.r, point.X)
			s.keepLargest(point.Nonzeros).Prox(s.l, s.r, 1) // leaves out the rounding errors
			s.mark(s.support, s.l)
			clear(s.l)
		}
		s.open = false
		s.tried++
	}
	m := measureMove(linalg.SubTo(s.part, s.best.X, s.shown), s.best.X)
	copy(s.shown, s.best.X)
	m.Objective, m.Nonzeros, m.Residual = s.best.Objective, s.best.Nonzeros, float64(sweepWeights-s.tried)/sweepWeights
	return m
}

func (s *l1Sweep) State() engine.State { return engine.State{X: s.shown, Pattern: s.support} }

func (s *l1Sweep) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.shown)
	engine.KeepAll(m, s.support)
	engine.Keep(m, &s.tried)
	engine.Keep(m, &s.best)
}
