// Checking and finishing on a support. Once it is settled which entries of r may be nonzero, what is left is convex.
// A point is a local minimum if it solves that problem, and if no unspent budget could lower it.

package cardinality

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/mpec"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
)

const (
	polishOff   = "off"
	polishRefit = "refit"
	polishSwap  = "swap"
)

func polishParam(choices ...string) engine.Param {
	does := "refit minimises the objective again over the entries that it chose"
	if len(choices) > 1 {
		does += ". swap then exchanges one entry for another while that helps"
	}
	p := setting.Polish(does)
	p.Choices = append([]string{polishOff}, choices...)
	return p
}

// A supportProblem is a problem under one set of settings. Its methods give up once the context is done.
type supportProblem interface {
	// excess returns the share of the nonzeros of x's residual that are not allowed.
	excess(x []float64) float64
	// refit minimises f over the support of x, widened if it leaves some of the budget unspent. It may go on to
	// another support, if the first-order conditions call for that.
	refit(ctx context.Context, x []float64) refitted
	// restart returns the point that another start leads to. They are counted from 1.
	restart(ctx context.Context, start int) []float64
	value(x []float64) float64 // f(x)
	floor() float64            // of its size; see relativeGap
}

type refitted struct {
	x     []float64
	bound float64 // which, by duality, f cannot go below on that support
}

// mostLeftover is the most of its objective that we put down to a converged run's stopping test.
const mostLeftover = 0.01

// finishOnSupport gives a description its check, its other starts, and the finishing that polish asks for.
func finishOnSupport(d *experiment.Description, problem *mpec.Problem, under func(engine.Settings) supportProblem) {
	d.Analysis.Check = func(ctx context.Context, x []float64, s engine.Settings) experiment.Check {
		p := under(s)
		check := experiment.Check{Violation: p.excess(x), Optimality: 1}
		if check.Violation <= experiment.CheckTolerance {
			check.Optimality = relativeGap(p.value(x), p.refit(ctx, x).bound, p.floor())
		}
		return check
	}
	d.Analysis.Restart = func(ctx context.Context, s engine.Settings, start int) (*experiment.Solution, error) {
		return solutionAt(problem, under(s).restart(ctx, start), s), ctx.Err()
	}
	if _, n := problem.B.Dims(); problem.C == nil {
		d.Analysis.Fallback = func(s engine.Settings) *experiment.Solution {
			return solutionAt(problem, make([]float64, n), s)
		}
	}
	improve := func(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
		if s.Text(setting.KeyPolish) == polishSwap {
			return solutionAt(problem, under(s).(*subsetSearch).swap(ctx, x), s)
		}
		return solutionAt(problem, under(s).refit(ctx, x).x, s)
	}
	d.Analysis.Finisher = experiment.Finisher{
		Round:  func(s *engine.Snapshot) *experiment.Solution { return solutionAt(problem, s.X, s.Settings) },
		Search: improve, Polish: improve, Leftover: engine.Span{Min: experiment.CheckTolerance / 2, Max: mostLeftover},
	}
}

// solutionAt counts every entry that is not exactly 0, since in a user's units a small one may matter.
func solutionAt(problem *mpec.Problem, x []float64, s engine.Settings) *experiment.Solution {
	point := experiment.Solution(problem.Finish(x, s))
	point.Nonzeros = 0
	for i, value := range point.X[:len(x)-problem.Free] {
		if problem.C == nil && value != 0 || problem.C != nil && value != problem.C[i] {
			point.Nonzeros++
		}
	}
	return &point
}

// shareOver returns the share of a count that is over a limit.
func shareOver(count, limit int) float64 {
	return float64(max(count-limit, 0)) / float64(max(count, 1))
}

// relativeGap returns how far an objective is above a bound, as a share of its size. It adds a floor to that size,
// for problems whose minimum may be 0.
func relativeGap(objective, bound, floor float64) float64 {
	if objective <= bound {
		return 0
	}
	return (objective - bound) / (math.Abs(objective) + floor)
}

// otherThan returns the places, from 0 to n − 1, that are not taken.
func otherThan(taken []int, n int) []int {
	isTaken := make([]bool, n)
	for _, i := range taken {
		isTaken[i] = true
	}
	return placesWhere(n, func(i int) bool { return !isTaken[i] })
}
