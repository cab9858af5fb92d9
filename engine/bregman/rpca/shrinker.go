package rpca

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// reach is how far below a matrix's norm a threshold may lie, for a Gram matrix still to resolve it well.
const reach = 1e-5

// A fineShrinker thresholds singular values however far they lie below the largest, as they do when M has an
// offset. It takes the top off in stages, since for s > t, shrink(W, t) = shrink(W, s) + shrink(W − shrink(W, s), t).
type fineShrinker struct {
	stage     *linalg.Shrinker
	rest, top []float64
	values    []float64 // the singular values of the last result, descending
}

func (p *Problem) newFineShrinker() *fineShrinker {
	return &fineShrinker{
		stage: linalg.NewShrinker(p.rows, p.cols), rest: p.matrix(), top: p.matrix(),
		values: make([]float64, min(p.rows, p.cols)),
	}
}

// shrink sets dst, which may be w, to W with each singular value lowered by the threshold.
func (s *fineShrinker) shrink(dst, w []float64, threshold float64) {
	copy(s.rest, w)
	clear(dst)
	clear(s.values)
	level := linalg.Norm(s.rest)
	for done := false; !done; {
		level *= reach
		if done = !(level > threshold) || math.IsInf(level, 1); done {
			level = threshold
		}
		s.stage.Shrink(s.top, s.rest, level)
		floats.Add(dst, s.top)
		floats.Sub(s.rest, s.top)
		floats.Add(s.values, s.stage.Values)
	}
}

// singularValues returns those of W, until the next call. Any below 1e-13 of its norm are given as 0.
func (s *fineShrinker) singularValues(w []float64) []float64 {
	s.shrink(make([]float64, len(w)), w, 1e-13*linalg.Norm(w))
	return s.values
}

// matrix returns zeros in the shape of M.
func (p *Problem) matrix() []float64 { return make([]float64, len(p.m)) }
