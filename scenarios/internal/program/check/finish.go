package check

import (
	"context"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
)

const (
	// MostWork is the multiplications that a polish may take, which is some seconds.
	MostWork = 3e10
	// cheap is the size of a program that is polished to rounding even if it already passes the check.
	cheap = 4e4
	// patience is the work that such a polish may take, if Newton's method may be slow to end it.
	patience = 1e7
	// exact is the figure of a check that leaves little but rounding.
	exact = 1e-3 * experiment.CheckTolerance
	// mostCoupled is the largest Jacobian of a proximal map that is written out.
	mostCoupled = 7_000_000
)

// A Finished is an answer that has been judged.
type Finished struct {
	Answer
	Check experiment.Check
}

var failed = experiment.Check{Violation: 1, Optimality: 1}

// IsStationary reports whether the answer is a solution, a saddle or a maximum.
func (f Finished) IsStationary() bool { return f.Check.Holds() || f.Check.NoMinimum }

func (f Finished) isBetterThan(other Finished) bool {
	if f.Check.Holds() != other.Check.Holds() {
		return f.Check.Holds()
	}
	return f.Check.Optimality <= other.Check.Optimality
}

// IsFinal reports whether an answer needs no more polish. Where every term acts entry by entry, Newton's method soon
// finds the exact solution, so more is asked than that it pass.
func (j *Judge) IsFinal(f Finished) bool {
	const mostUnknowns = 5000
	return f.Check.Holds() && (j.hasGroups() || j.Unknowns > mostUnknowns || f.Check.Optimality <= exact)
}

// Finish returns the best that can be made of an answer within some work: it is moved on to the constraints, and
// polished. That leads to a solution nearby, if there is one, but may lead far. Nil multipliers are taken as 0.
func (j *Judge) Finish(ctx context.Context, a Answer, budget float64) Finished {
	if fixed := j.withBinariesAt(a.X); fixed != nil {
		a.X = linalg.Clip(make([]float64, len(a.X)), a.X, fixed.Lower, fixed.Upper)
		f := NewJudge(fixed).finishNearby(ctx, a, budget)
		if j.scaleAt(f.X); f.Check.Holds() && j.at(f.X).gainsByAFlip() {
			f.Check.Optimality = 1
		}
		return f
	}
	if w := j.whitened(); w != nil {
		return j.finishWhitened(ctx, w, a)
	}
	return j.unlessDrifted(ctx, j.finishNearby(ctx, a, budget), budget)
}

// finishWhitened asks the program itself about feasibility and rays, since whitening magnifies its rounding.
func (j *Judge) finishWhitened(ctx context.Context, w *program.Whitened, a Answer) Finished {
	own, y := NewJudge(w.Program), make([]float64, w.Rows)
	copy(y, a.Y)
	f := own.unlessDrifted(ctx, own.finishNearby(ctx, Answer{w.Forwards(a.X), y}, MostWork), MostWork)
	x, isFeasible := j.land(ctx, w.Backwards(f.X))
	switch {
	case !isFeasible:
		f.Check = failed
	case f.Check.Holds() && j.flatRay(ctx, x) != nil:
		f.Check.Optimality = 1
	}
	return Finished{Answer{x, f.Y[:j.Rows]}, f.Check}
}

// whitened returns nil if the program is better judged as it stands.
func (j *Judge) whitened() *program.Whitened {
	if !j.hasWhitened && j.Convex {
		j.hasWhitened, j.white = true, j.Whitened()
	}
	return j.white
}

func (j *Judge) finishNearby(ctx context.Context, a Answer, budget float64) Finished {
	if a.Y == nil {
		a.Y = make([]float64, j.Rows)
	}
	if !j.IsCheap() || budget == 0 {
		own := j.landed(ctx, a)
		if j.IsFinal(own) || !j.canPolish(budget) {
			return own
		}
		return j.polished(ctx, own, a, budget)
	}
	best := j.polished(ctx, Finished{a, failed}, a, budget)
	if !best.IsStationary() && !j.IsQuadratic() && !j.IsNear(a.X, best.X) { // the scales may no longer suit
		best = NewJudge(j.Program).polished(ctx, best, best.Answer, budget)
	}
	if !best.IsStationary() {
		if own := j.landed(ctx, a); own.isBetterThan(best) {
			return own
		}
	}
	return best
}

// polished returns the best of a finished answer and the rounds of a polish.
func (j *Judge) polished(ctx context.Context, best Finished, from Answer, budget float64) Finished {
	isCheap := j.IsCheap()
	j.polish(ctx, from, budget, func(r round) (isDone bool) {
		mayEnd := !isCheap || r.isSettled || j.hasGroups() && r.spent > patience
		if mayEnd {
			if f := j.landed(ctx, r.Answer); f.isBetterThan(best) {
				best = f
			}
		}
		return mayEnd && (j.IsFinal(best) || best.Check.NoMinimum)
	})
	return best
}

func (j *Judge) hasGroups() bool {
	return slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Groups < s.Rows })
}

// IsCheap reports whether a step of Newton's method takes no more than about a millisecond.
func (j *Judge) IsCheap() bool {
	const mostUnknowns = 300
	return j.work+float64(j.coupled()) < cheap && j.Unknowns <= mostUnknowns || !j.Convex
}

func (j *Judge) coupled() (entries int) {
	for _, s := range j.Slices {
		entries += s.Coupled
	}
	return entries
}

// canPolish allows for some twenty steps. A large picture's would take longer than the run.
func (j *Judge) canPolish(budget float64) bool {
	const largestPicture = 2500
	isOfPicture := func(s *program.Slice) bool {
		return slices.ContainsFunc(s.Parts, func(p linear.Part) bool {
			_, isGradient := p.Map.(linear.Gradient)
			return isGradient
		})
	}
	return j.coupled() <= mostCoupled && 20*(100*j.work+50*float64(j.coupled())) < budget &&
		!(j.Unknowns > largestPicture && slices.ContainsFunc(j.Slices, isOfPicture))
}

func (j *Judge) landed(ctx context.Context, a Answer) Finished {
	a.X, _ = j.land(ctx, a.X)
	return Finished{a, j.Certify(ctx, a)}
}

// Confirm is Finish for an answer that has been polished already, which is left as it is if it passes.
func (j *Judge) Confirm(ctx context.Context, a Answer) Finished {
	if j.whitened() == nil {
		if f := j.landed(ctx, a); f.IsStationary() {
			return j.unlessDrifted(ctx, f, MostWork)
		}
	}
	return j.Finish(ctx, a, MostWork)
}
