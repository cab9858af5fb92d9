package experiment

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// This file is the one policy for making an answer of a run's last iterate.

// An Improver returns a better point than x, or nil. It must not modify x, and should give up once the context is done.
type Improver = func(ctx context.Context, x []float64, s engine.Settings) *Solution

// A Finisher holds a problem's ways of improving a point. [Instance.Finish] decides which are used. Any may be nil.
type Finisher struct {
	// Round makes the iterate meet the constraints exactly. It comes first, and is always used.
	Round func(*engine.Snapshot) *Solution
	// Search is a local search, which the setting polish asks for. Searched introduces its point.
	Search   Improver
	Searched string
	// Polish solves exactly on the point's own pattern. Unasked, it may mend only what a stopping test leaves, so that
	// a run which froze is still seen to have failed. The worse figure of the point's check must lie within Leftover.
	// If the check fails, the run must also have converged, and the polished point must be one that IsNear.
	Polish   Improver
	Leftover engine.Span
	IsNear   func(from, to []float64) bool
	// IsNoBetter says that an improved point is not worth reporting beside an iterate which is itself a solution.
	IsNoBetter func(own, improved Solution) bool
}

func (in *Instance) improve(ctx context.Context, s *engine.Snapshot) (a Assessment) {
	f := in.analysis.Finisher
	if f.Round != nil {
		a.Finished = f.Round(s)
	}
	own, improved := a.Answer(s), Assessment{}
	if f.Search != nil && s.Settings.GetOr(keyPolish, 0) != 0 {
		improved = Assessment{Finished: f.Search(ctx, own.X, s.Settings), Finishing: f.Searched}
	} else if f.Polish != nil {
		improved.Finished = in.polishUnasked(ctx, s, own.X)
	}
	if improved.Finished == nil ||
		f.IsNoBetter != nil && f.IsNoBetter(own, *improved.Finished) && in.isSolution(ctx, s) {
		return a
	}
	return improved
}

func (in *Instance) polishUnasked(ctx context.Context, s *engine.Snapshot, x []float64) *Solution {
	f, converged := in.analysis.Finisher, s.Verdict.Status == engine.Converged
	if !converged && f.Leftover.Min > 0 { // which spares the check
		return nil
	}
	check := in.analysis.Check(ctx, x, s.Settings)
	worst := max(check.Violation, check.Optimality)
	if worst < f.Leftover.Min || worst > f.Leftover.Max || !converged && !check.Holds() {
		return nil
	}
	polished := f.Polish(ctx, x, s.Settings)
	if polished == nil || !check.Holds() && f.IsNear != nil && !f.IsNear(x, polished.X) {
		return nil
	}
	return polished
}

func (in *Instance) isSolution(ctx context.Context, s *engine.Snapshot) bool {
	check := in.check(ctx, s.X, s.Multiplier, s.Settings)
	return check.Holds() && !s.Verdict.Infeasible
}

// Finish is Assess for the run's own point alone: without the exact optimum, or any other start.
func (in *Instance) Finish(ctx context.Context, s *engine.Snapshot) (a Assessment, err error) {
	if s.Iteration == 0 || s.Verdict.Status == engine.Diverged {
		return a, nil
	}
	if in.analysis.Finish == nil {
		a = in.improve(ctx, s)
	} else if a, err = in.analysis.Finish(ctx, s); err != nil {
		return a, err
	}
	if a.Finished != nil && !in.accepts(ctx, s, a.Finished) {
		a = Assessment{}
	}
	if a, err = in.withCheck(ctx, s, a); err != nil || a.Finished == nil || a.Check.Holds() {
		return a, err
	}
	if in.analysis.Fallback != nil {
		if plain := in.analysis.Fallback(s.Settings); in.Cost(plain.Objective) < in.Cost(a.Finished.Objective) {
			return in.withCheck(ctx, s, Assessment{
				Finished: plain, Finishing: "Replaced by x = 0, which is better",
			})
		}
	}
	return a, nil
}

// accepts refuses a finished point that is not finite, or that is clearly worse than an iterate which is itself a
// solution. An iterate may well be a little lower, by the violation that its stopping test allows.
func (in *Instance) accepts(ctx context.Context, s *engine.Snapshot, finished *Solution) bool {
	if math.IsNaN(0 * (finished.Objective + linalg.Probe(finished.X))) {
		return false
	}
	isWorse := in.Cost(finished.Objective-s.Objective) > 0.01*math.Abs(s.Objective)
	if !isWorse || in.analysis.Check == nil || in.analysis.Relaxes {
		return true
	}
	return !isFeasible(s.Verdict) || !in.isSolution(ctx, s)
}
