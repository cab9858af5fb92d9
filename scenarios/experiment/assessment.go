package experiment

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
)

// An Assessment is what can be said of a run from outside it. Any part may be nil.
type Assessment struct {
	// Optimum is the exact optimum under the run's settings, where that can be found.
	Optimum *Solution
	// Proof shows that the problem has no solution.
	Proof *Proof
	// The rest is about a run that has ended. Finished is its last iterate polished, or made exactly sparse; or a
	// better point that Search has found. Check is of the [Assessment.Answer].
	Finished    *Solution
	Search      *Search
	Check       *Check
	Certificate *complementarity.Certificate
	// Multiplier is that of the finished point, as in a run's [engine.State]. It is a pointer so that
	// assessments can be compared.
	Multiplier *[]float64
	// Finishing, if set, says how the run's own point was finished, in place of [Wording.Finished].
	Finishing string
	// Mark, if set, says why the point to which a user's own method has converged is not the answer.
	Mark *Mark
	// Cure is not found by Assess, but by [Instance.FindCure].
	Cure *Cure
}

// A Mark is a headline, with the sentences that explain it.
type Mark struct{ Headline, Words string }

// A Solution is a point with its objective.
type Solution struct {
	X         []float64
	Objective float64
	Nonzeros  int // of whatever the problem counts
}

type findOptimum = func(context.Context, engine.Settings) (*Solution, error)

// cached keeps the last optimum for as long as the settings define the same problem.
func cached(find findOptimum) findOptimum {
	type answer struct {
		settings engine.Settings
		optimum  *Solution
	}
	var last atomic.Pointer[answer]
	return func(ctx context.Context, s engine.Settings) (*Solution, error) {
		if known := last.Load(); known != nil && known.settings.SameProblem(s) {
			return known.optimum, nil
		}
		optimum, err := find(ctx, s)
		if err == nil {
			last.Store(&answer{s, optimum})
		}
		return optimum, err
	}
}

// Assess finds the exact optimum and, if the run has ended, judges its last
// iterate. That can take seconds. The only error is the context's.
func (in *Instance) Assess(ctx context.Context, s *engine.Snapshot, ended bool) (a Assessment, err error) {
	if ended {
		a, err = in.Finish(ctx, s)
	}
	if in.analysis.Optimum != nil && err == nil {
		a.Optimum, err = in.analysis.Optimum(ctx, s.Settings)
	}
	if ended && s.Iteration > 0 && err == nil {
		a, err = in.search(ctx, s, a)
	}
	if in.analysis.Disprove != nil && !a.Check.Holds() && err == nil {
		a.Proof, err = in.disprove(ctx, s, ended), ctx.Err()
	}
	if err != nil {
		return Assessment{}, err
	}
	return a, nil
}

// Answer returns the point that is reported: the finished one if there is one, or else the iterate.
func (a Assessment) Answer(s *engine.Snapshot) Solution {
	return *cmp.Or(a.Finished, &Solution{X: s.X, Objective: s.Objective, Nonzeros: s.Nonzeros})
}

// AnswersMultiplier returns that of the point that is reported.
func (a Assessment) AnswersMultiplier(s *engine.Snapshot) []float64 {
	switch {
	case a.Finished == nil:
		return s.Multiplier
	case a.Multiplier == nil:
		return nil
	}
	return *a.Multiplier
}

// IsOptimal compares an objective with the exact optimum, allowing for what a stopping test leaves.
func (a Assessment) IsOptimal(objective float64) bool {
	if a.Optimum == nil {
		return false
	}
	// An optimum of 0 needs an absolute allowance. It follows the scale of x, but not an offset, which may dwarf it.
	nearZero := 0.0
	if x := a.Optimum.X; len(x) > 0 {
		mean, variance := stat.PopMeanVariance(x, nil)
		nearZero = min(1e-9, float64(len(x))*(1e-13*variance+1e-26*mean*mean))
	}
	return math.Abs(objective-a.Optimum.Objective) <= 1e-5*math.Abs(a.Optimum.Objective)+nearZero
}

// SparsePoint returns the finished point, or else the iterate with 0 wherever its pattern is off.
func (a Assessment) SparsePoint(s *engine.Snapshot) []float64 {
	if a.Finished != nil {
		return a.Finished.X
	}
	x := slices.Clone(s.X)
	for i, cell := range s.Pattern {
		if cell != engine.On {
			x[i] = 0
		}
	}
	return x
}

// Maximum returns the objective that the user stated, if the problem is a maximisation and has been solved.
func (in *Instance) Maximum(s *engine.Snapshot, a Assessment) (_ float64, found bool) {
	return in.Stated(a.Answer(s).Objective), (in.Negated || in.analysis.Maximises) && in.IsSolved(a)
}

// Cost returns an objective with the sign that makes lower better.
func (in *Instance) Cost(objective float64) float64 {
	if in.analysis.Maximises {
		return -objective
	}
	return objective
}
