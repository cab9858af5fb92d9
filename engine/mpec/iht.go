// Iterative hard thresholding, a baseline of Yuan and Ghanem for sparse logistic regression.
//
// x and ∇f(x) are in greedy. w is Terms.Ridge, and K is Problem.K.

package mpec

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var ihtUpdates = []string{
	"L = w + ‖K‖₂²/4, for the ridge weight w and the data K",
	"x ← the {k} largest entries of x − ∇f(x)/L",
}

// IHT is the solver iht.
var IHT = greedyMethod("iht", "Hard thresholding", ihtUpdates, math.MaxInt, newIHT)

type iht struct{ greedy }

func newIHT(g greedy) engine.Solver { return &iht{g} }

func (s *iht) Step() engine.Measures {
	s.findGradient(s.x)
	point := s.gradientStep()
	s.threshold(point)
	return s.moveToNext()
}

// gradientStep returns x − ∇f(x)/L.
func (s *iht) gradientStep() []float64 {
	_, squaredNorm := s.K.Spectrum()
	lipschitz := s.Ridge + squaredNorm/4
	return linalg.AddScaledTo(s.trial, s.x, -1/lipschitz, s.gradient)
}
