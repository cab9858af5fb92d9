// The polish is a proximal method of multipliers, whose subproblems a semismooth Newton method solves. It is after Li,
// Sun and Toh, "A Highly Efficient Semismooth Newton Augmented Lagrangian Method for Solving Lasso Problems". If the run
// has found which constraints and kinks hold the solution, a few steps finish it; otherwise that is corrected.

package check

import (
	"context"
	"math"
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
	// mostCoupled is the largest Jacobian of a proximal map that is written out.
	mostCoupled = 7_000_000
)

// A Finished is an answer that has been judged.
type Finished struct {
	Answer
	Check experiment.Check
}

func (f Finished) isBetterThan(other Finished) bool {
	if f.Check.Holds() != other.Check.Holds() {
		return f.Check.Holds()
	}
	return f.Check.Optimality <= other.Check.Optimality
}

// IsFinal reports whether an answer needs no more polish. Where every term acts entry by entry, Newton's method soon
// finds the exact solution, so more is asked than that it pass.
func (j *Judge) IsFinal(f Finished) bool {
	const mostUnknowns, exact = 5000, 1e-3 * experiment.CheckTolerance
	return f.Check.Holds() && (j.hasGroups() || j.Unknowns > mostUnknowns || f.Check.Optimality <= exact)
}

// Finish returns the best that can be made of an answer within some work: it is moved on to the constraints, and
// polished. That leads to a solution nearby, if there is one, but may lead far. Nil multipliers are taken as 0.
func (j *Judge) Finish(ctx context.Context, a Answer, budget float64) Finished {
	return j.unlessDrifted(ctx, j.finishNearby(ctx, a, budget), budget)
}

func (j *Judge) finishNearby(ctx context.Context, a Answer, budget float64) Finished {
	if a.Y == nil {
		a.Y = make([]float64, j.Rows)
	}
	best, isCheap := Finished{a, experiment.Check{Violation: 1, Optimality: 1}}, j.IsCheap() && budget > 0
	if !isCheap {
		if best = j.landed(ctx, a); j.IsFinal(best) || !j.canPolish(budget) {
			return best
		}
	}
	j.polish(ctx, a, budget, func(r round) (isDone bool) {
		mayEnd := !isCheap || r.isSettled || j.hasGroups() && r.spent > patience
		if mayEnd {
			if f := j.landed(ctx, r.Answer); f.isBetterThan(best) {
				best = f
			}
		}
		return mayEnd && (j.IsFinal(best) || best.Check.NoMinimum)
	})
	if isCheap && !best.Check.Holds() && !best.Check.NoMinimum {
		if own := j.landed(ctx, a); own.isBetterThan(best) {
			return own
		}
	}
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
	if f := j.landed(ctx, a); f.Check.Holds() || f.Check.NoMinimum {
		return j.unlessDrifted(ctx, f, MostWork)
	}
	return j.Finish(ctx, a, MostWork)
}

// A round is the outcome of one minimisation, and one update of the multipliers.
type round struct {
	Answer
	isSettled bool    // more rounds would change nothing
	spent     float64 // multiplications so far
}

// polish offers the outcome of each round, until one is accepted.
func (j *Judge) polish(ctx context.Context, a Answer, budget float64, accept func(round) bool) {
	const mostRounds, mostSteps = 40, 50
	own, a := j.withBoundsAsRows(a)
	s, natural := own.newSubproblem(a, budget)
	copies := own.Copies(isAny)
	s.sigma, s.mu = 1e2*natural, 1e-3*natural
	if !j.Convex { // so that it stays where it is, on the same kinks
		s.sigma = 1e4 * natural
	}
	if slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Nonconvex }) {
		s.sigma = locally * natural
	}
	firstSigma, lastViolation, lastChange := s.sigma, math.Inf(1), math.Inf(1)
	for count := 1; ; count++ {
		isMinimised := s.minimise(ctx, mostSteps, 1e-3)
		at := &s.here
		violation := largestScaled(linalg.SubTo(s.trial.g, at.g, at.v), s.scales.Rows, false) / s.length
		change := max(violation, largestScaled(linalg.SubTo(s.z, at.x, s.z), s.scales.Columns, true)/s.length)
		isSettled := change < 1e-15 || violation < 1e-14 && s.isRounding(s.gain) || change < 1e-11 && change > lastChange/2
		// A stiff penalty magnifies the rounding of g into errors of the multipliers, which a softer one mends.
		softens := isSettled && s.mu == 0 && s.sigma > 10*firstSigma
		isLast := isSettled && s.mu == 0 && !softens || math.IsNaN(change) || count == mostRounds || !s.hasWorkLeft(ctx)
		copy(s.z, at.x)
		copy(s.y, at.force)
		if s.spent += s.solver.Work; accept(round{j.answerOf(s, copies), isSettled || isLast, s.spent}) || isLast {
			return
		}
		if softens {
			s.sigma = max(s.sigma/1e3, firstSigma)
		} else if isMinimised && violation > max(lastViolation/30, 1e-14) {
			s.sigma = min(10*s.sigma, 1e10*natural)
		}
		if s.mu, lastViolation, lastChange = s.mu/100, violation, change; s.mu < 1e-10*natural || isSettled {
			s.mu = 0
		}
	}
}

// withBoundsAsRows returns the judge of the program that is polished, and the answer to that. A penalty finds which of
// many bounds are active more quickly than a projection does, but it lets x pass them, so h must be defined there.
func (j *Judge) withBoundsAsRows(a Answer) (*Judge, Answer) {
	bounded := j.BoundedUnknowns()
	if !j.Tape.IsQuadratic() || bounded == nil {
		return j, a
	}
	b := balance{point: &point{Judge: j, x: a.X}, y: a.Y, weight: 1}
	_, forces := b.slope()
	return NewJudge(j.WithBoundsAsRows(bounded)), Answer{a.X, slices.Concat(a.Y, linalg.Pick(forces, bounded))}
}

// answerOf puts each unknown exactly at the kink or the bound that holds it.
func (j *Judge) answerOf(s *subproblem, copies []program.Copy) Answer {
	x, at := slices.Clone(s.here.x), &s.here
	isHeld := func(c program.Copy) bool { return at.v[c.Row] == 0 || s.isOnAnEdge(int(c.Row)) }
	program.ReadCopies(x, at.v, slices.DeleteFunc(slices.Clone(copies), func(c program.Copy) bool { return !isHeld(c) }))
	return Answer{linalg.Clip(x, x, j.Lower, j.Upper), slices.Clone(at.force[:j.Rows])}
}

func (s *subproblem) isOnAnEdge(row int) bool {
	k, _ := slices.BinarySearchFunc(s.Slices, row, func(s *program.Slice, row int) int { return s.First + s.Rows - 1 - row })
	kind := s.Slices[k].Kind
	return kind == program.Binaries || kind == program.Intervals && s.here.v[row] != s.here.u[row]
}
