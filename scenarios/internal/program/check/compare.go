package check

import (
	"context"
	"math"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
)

// Check judges an answer that may not have been finished, or may have no multipliers.
func (j *Judge) Check(ctx context.Context, a Answer) experiment.Check {
	if own := j.Certify(ctx, a); (own.Holds() || own.NoMinimum) && j.whitened() == nil {
		return own
	}
	return j.Compare(a, j.Finish(ctx, a, MostWork))
}

// Compare judges an iterate by a finished answer. No iterate meets its constraints to within rounding. So one passes if
// it nearly does, and if a solution that meets them exactly is known to have its objective.
func (j *Judge) Compare(a Answer, witness Finished) experiment.Check {
	j.scaleAt(witness.X)
	if witness.Y == nil {
		witness.Y = make([]float64, j.Rows)
	}
	other, own := j.at(witness.X).balanceOf(witness.Y), j.at(a.X)
	for i, size := range own.rowSizes { // a row whose terms are all near 0 is measured by the others
		own.rowSizes[i] = max(size, min(1e-2*other.length/j.scales.Rows[i], 1))
	}
	own.isSpread = true
	check, isNear := experiment.Check{Violation: min(own.violation(), 1), Optimality: 1}, j.IsNear(a.X, witness.X)
	check.RunsOff = witness.Check.RunsOff
	if !(witness.Check.Holds() && (j.Convex || isNear) || witness.Check.NoMinimum && isNear) {
		return check
	}
	allowed := other.allowed + 5*Tolerance*min(math.Abs(other.objective()), linalg.SizeOfTerms(other.y, other.rowSizes))
	check.Optimality = figure(math.Abs(own.objective()-other.objective()) / allowed)
	if other.isTiny(linalg.SubTo(make([]float64, len(a.X)), a.X, witness.X)) { // as it must be at a minimum of 0
		check.Optimality = min(check.Optimality, witness.Check.Optimality)
	}
	check.NoMinimum = witness.Check.NoMinimum
	return check
}
