package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// Check judges an answer that may not have been finished, or may have no multipliers.
func (j *Judge) Check(ctx context.Context, a Answer) experiment.Check {
	// Far along the edge of a cone, only a polish shows whether a gap is small.
	hasSets := slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Kind == program.Set })
	if j.whitened() == nil && !(hasSets && j.Convex && j.IsCheap()) {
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
	if length == 0 && j.TrustsOrigin {
		length = 1e-3 * other.length
	}
	other.allow(length)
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

// ownLength returns one that does not depend on the origin, in the judge's scales: the median of the
// slacks, the rows of the terms, and the moves that the forces would make against the curvature. It is infinite unless
// the program is quadratic, since any other curve has an origin of its own.
func (b *balance) ownLength() float64 {
	if !b.IsQuadratic() {
		return math.Inf(1)
	}
	lengths := b.slacks()
	b.At(nil, b.x)
	for j, slope := range b.Gradient(1, nil) {
		lengths = append(lengths, math.Abs(slope)*b.scales.Columns[j]/b.scales.Curvature)
	}
	lengths = slices.DeleteFunc(lengths, func(length float64) bool { return !(length > 0 && tape.IsFinite(length)) })
	if slices.Sort(lengths); len(lengths) == 0 {
		return 0
	}
	return lengths[(len(lengths)-1)/2]
}

// slacks returns those of the bounds and the intervals, and the sizes of the other rows. Where the solutions go on for
// ever, a slack may be as large as one likes. So it counts for no more than the constraints' own size.
func (b *balance) slacks() (lengths []float64) {
	whole := NewJudge(b.WithBoundsAsRows(b.BoundedUnknowns()))
	whole.scales = program.Scales{Columns: b.scales.Columns, Rows: slices.Clone(b.scales.Rows)}
	for _, j := range b.BoundedUnknowns() {
		whole.scales.Rows = append(whole.scales.Rows, 1/b.scales.Columns[j])
	}
	p := whole.at(b.x)
	fromEdges, weights := slices.Clone(p.g), whole.scales.Stiffness()
	for _, s := range whole.Slices {
		for i := 0; s.Kind == program.Intervals && i < s.Rows; i++ {
			edge := s.Lower[i]
			if g := s.Of(p.g)[i]; s.Upper[i]-g < g-edge {
				edge = s.Upper[i]
			}
			if s.Of(fromEdges)[i] -= edge; math.IsInf(edge, 0) {
				s.Of(fromEdges)[i], s.Of(weights)[i] = 0, 0
			}
		}
		if s.Kind == program.Penalty {
			clear(s.Of(weights))
		}
	}
	most := p.leastSpread(slices.Clone(fromEdges), weights)
	for i, size := range magnitudes(fromEdges) {
		if size > 10*rounding*p.rowSizes[i] && weights[i] == 0 {
			lengths = append(lengths, size*whole.scales.Rows[i])
		} else if size > 10*rounding*p.rowSizes[i] {
			lengths = append(lengths, min(size*whole.scales.Rows[i], most))
		}
	}
	return lengths
}

// leastSpread moves x as near as it can be to every edge at once, by least squares, and returns the largest distance
// that is left. It overwrites the distances.
func (p *point) leastSpread(fromEdges, weights []float64) float64 {
	const mostWork = 1e6
	if p.work > mostWork {
		return math.Inf(1)
	}
	normal, solver := system.Matrix{Diagonal: make([]float64, p.Unknowns)}, system.Solver{}
	for _, s := range p.Slices {
		normal.Blocks = append(normal.Blocks, system.Block{A: s.Affine, Weights: s.Of(weights), Scale: 1})
	}
	solver.Factor(context.Background(), normal, 100*ridge)
	pull, change := make([]float64, p.Rows), make([]float64, p.Rows)
	for range 3 { // which takes out what the ridge and rounding leave
		move := make([]float64, p.Unknowns)
		solver.Solve(context.Background(), move, p.Gradient(0, floats.MulTo(pull, weights, fromEdges)), 1e-4, 200)
		for _, s := range p.Slices {
			s.Apply(s.Of(change), move)
		}
		floats.Sub(fromEdges, change)
	}
	return math.Sqrt(linalg.Largest(floats.MulTo(pull, floats.MulTo(pull, weights, fromEdges), fromEdges)))
}
