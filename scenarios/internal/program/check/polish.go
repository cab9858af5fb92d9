// The polish is a proximal method of multipliers, whose subproblems a semismooth Newton method solves. It is after Li,
// Sun and Toh, "A Highly Efficient Semismooth Newton Augmented Lagrangian Method for Solving Lasso Problems". If the
// run has found which constraints and kinks hold the solution, a few steps finish it; otherwise that is corrected.

package check

import (
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
)

// A round is the outcome of one minimisation, and one update of the multipliers.
type round struct {
	Answer
	isSettled bool    // more rounds would change nothing
	spent     float64 // multiplications so far
}

// Minimise polishes a point until only rounding is left, or the work is spent. It does not judge the result.
func (j *Judge) Minimise(from []float64, budget float64) (x []float64) {
	a := Answer{linalg.Clip(make([]float64, len(from)), from, j.Lower, j.Upper), make([]float64, j.Rows)}
	j.polish(context.Background(), a, budget, func(r round) bool {
		x = r.X
		return r.isSettled
	})
	return x
}

// polish offers the outcome of each round, until one is accepted.
func (j *Judge) polish(ctx context.Context, a Answer, budget float64, accept func(round) bool) {
	const mostRounds, mostSteps = 40, 50
	own, a := j.withBoundsAsRows(a)
	s, natural := own.newSubproblem(a, budget)
	s.sigma, s.mu = j.firstPenalty()*natural, 1e-3*natural
	p := &schedule{subproblem: s, natural: natural, first: s.sigma, violation: math.Inf(1), change: math.Inf(1)}
	for count, copies := 1, own.Copies(isAny); ; count++ {
		isSettled, isLast := p.endRound(s.minimise(ctx, mostSteps, 1e-3))
		isLast = isLast || count == mostRounds || !s.hasWorkLeft(ctx)
		s.spent += s.solver.Work
		if accept(round{j.answerOf(s, copies), isSettled || isLast, s.spent}) || isLast {
			return
		}
	}
}

// firstPenalty is in natural stiffnesses. A nonconvex problem's keeps it where it is, on the same kinks.
func (j *Judge) firstPenalty() float64 {
	switch {
	case slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Nonconvex }):
		return locally
	case !j.Convex:
		return 1e4
	}
	return 1e2
}

// A schedule changes a subproblem from round to round.
type schedule struct {
	*subproblem
	natural, first    float64 // penalties
	violation, change float64 // of the last round, as shares of the size of x
}

// endRound updates the multipliers and the centre, stiffens a penalty that is too soft, and loosens the spring.
func (s *schedule) endRound(isMinimised bool) (isSettled, isLast bool) {
	at := &s.here
	violation := largestScaled(linalg.SubTo(s.trial.g, at.g, at.v), s.scales.Rows, false) / s.length
	change := max(violation, largestScaled(linalg.SubTo(s.z, at.x, s.z), s.scales.Columns, true)/s.length)
	isSettled = change < 1e-15 || violation < 1e-14 && s.isRounding(s.gain) || change < 1e-11 && change > s.change/2
	copy(s.z, at.x)
	copy(s.y, at.force)
	switch {
	// A stiff penalty magnifies the rounding of g in the multipliers; a softer one mends that.
	case isSettled && s.mu == 0:
		isLast, s.sigma = s.sigma <= 10*s.first, max(s.sigma/1e3, s.first)
	case isMinimised && violation > max(s.violation/30, 1e-14):
		s.sigma = min(10*s.sigma, 1e10*s.natural)
	}
	if s.mu, s.violation, s.change = s.mu/100, violation, change; s.mu < 1e-10*s.natural || isSettled {
		s.mu = 0
	}
	return isSettled, isLast || math.IsNaN(change)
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
	program.ReadCopies(x, at.v, slices.DeleteFunc(slices.Clone(copies), func(c program.Copy) bool {
		return !isHeld(c)
	}))
	return Answer{linalg.Clip(x, x, j.Lower, j.Upper), slices.Clone(at.force[:j.Rows])}
}

func (s *subproblem) isOnAnEdge(row int) bool {
	k, _ := slices.BinarySearchFunc(s.Slices, row, func(s *program.Slice, row int) int {
		return s.First + s.Rows - 1 - row
	})
	kind := s.Slices[k].Kind
	return kind == program.Binaries || kind == program.Intervals && s.here.v[row] != s.here.u[row]
}
