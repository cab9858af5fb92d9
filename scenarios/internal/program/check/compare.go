package check

import (
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
)

// Check judges an answer that may not have been finished, or may have no multipliers.
func (j *Judge) Check(ctx context.Context, a Answer) experiment.Check {
	if j.whitened() == nil {
		if own := (Finished{a, j.Certify(ctx, a)}); own.IsStationary() {
			return own.Check
		}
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
	length := other.ownLength()
	for i, size := range own.rowSizes { // a row whose terms are all near 0 is measured by the others
		size = max(size, min(1e-2*other.length/j.scales.Rows[i], 1))
		own.rowSizes[i] = min(size, length/j.scales.Rows[i]+1e-8*size)
	}
	own.isSpread, own.isSized = true, true
	check, isNear := experiment.Check{Violation: min(own.violation(), 1), Optimality: 1}, j.IsNear(a.X, witness.X)
	check.RunsOff = witness.Check.RunsOff
	if !(witness.Check.Holds() && (j.Convex || isNear) || witness.Check.NoMinimum && isNear) {
		return check
	}
	atStake := linalg.SizeOfTerms(other.y, own.rowSizes)
	if j.isHeldToRounding() {
		atStake += j.scales.Curvature * length * length
	}
	allowed := other.allowed + 8*Tolerance*min(math.Abs(other.objective()), atStake)
	check.Optimality = figure(math.Abs(own.objective()-other.objective()) / allowed)
	if other.isTiny(linalg.SubTo(make([]float64, len(a.X)), a.X, witness.X)) { // as it must be at a minimum of 0
		check.Optimality = min(check.Optimality, witness.Check.Optimality)
	}
	check.NoMinimum = witness.Check.NoMinimum
	return check
}

// ownLength returns one that does not depend on the origin, in the judge's scales: ten times the median of the
// slacks, the rows of the terms, and the moves that the forces would make against the curvature. It is infinite unless
// the program is quadratic, since any other curve has an origin of its own.
func (b *balance) ownLength() float64 {
	if !b.IsQuadratic() {
		return math.Inf(1)
	}
	lengths := []float64{}
	for _, s := range b.Slices {
		for i, g := range s.Of(b.g) {
			if s.Kind == program.Intervals {
				g = max(min(g-s.Lower[i], s.Upper[i]-g), 0)
			}
			if math.Abs(g) > 10*rounding*s.Of(b.rowSizes)[i] {
				lengths = append(lengths, math.Abs(g)*s.Of(b.scales.Rows)[i])
			}
		}
	}
	b.At(nil, b.x)
	for j, slope := range b.Gradient(1, nil) {
		scale := b.scales.Columns[j]
		slack := min(b.x[j]-b.Lower[j], b.Upper[j]-b.x[j])
		lengths = append(lengths, slack/scale, math.Abs(slope)*scale/b.scales.Curvature)
	}
	lengths = slices.DeleteFunc(lengths, func(length float64) bool { return !(length > 0 && tape.IsFinite(length)) })
	if slices.Sort(lengths); len(lengths) == 0 {
		return 0
	}
	return 10 * lengths[(len(lengths)-1)/2]
}
