package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
)

// A run can drift along a direction that nothing holds, until the rounding of its x would excuse any violation and any
// slope. So an unknown is credited with no more rounding than it would have at this many times the size of the data.
const farthest = 1000

// DataLength returns the size of x that the data suggest, in the judge's scales: the largest of the bounds, the
// offsets, the start, and the distances at which a curvature stops a slope. It is 0 unless the program
// is a quadratic one.
func (j *Judge) DataLength() float64 {
	if j.scaleAt(j.Start); j.dataLength == nil {
		length := j.measureData()
		j.dataLength = &length
	}
	return *j.dataLength
}

func (j *Judge) measureData() (length float64) {
	if !j.IsQuadratic() || slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Curved }) {
		return 0
	}
	take := func(values ...float64) {
		for _, value := range values {
			if tape.IsFinite(value) {
				length = max(length, math.Abs(value))
			}
		}
	}
	for _, s := range j.Slices {
		for i, scale := range s.Of(j.scales.Rows) {
			if take(scale * s.Offset(i)); s.Kind == program.Intervals {
				take(scale*s.Lower[i], scale*s.Upper[i])
			}
		}
	}
	for k, scale := range j.scales.Columns {
		take(j.Lower[k]/scale, j.Upper[k]/scale, j.Start[k]/scale)
	}
	take(j.scales.Balance)
	return length
}

// credited returns the sizes of the unknowns by which their rounding is measured, and how many times the size
// of the data x is. The rows of a penalty or of a bounded set cannot drift, so they count as data.
func (p *point) credited() (sizes []float64, drift float64) {
	sizes = magnitudes(p.x)
	if p.scales.Columns == nil || p.followsRays || p.DataLength() == 0 {
		return sizes, 1
	}
	length, own := p.DataLength(), largestScaled(p.x, p.scales.Columns, true)
	for k, s := range p.Slices {
		if own > 10*length && s.Kind != program.Intervals && (s.Kind != program.Set || p.isBounded(k)) {
			length = max(length, largestScaled(s.Of(p.g), s.Of(p.scales.Rows), false))
		}
	}
	for j, scale := range p.scales.Columns {
		sizes[j] = min(sizes[j], farthest*length*scale)
	}
	return sizes, max(own/length, 1)
}

// hasDrifted reports whether an x is well beyond the size of the data.
func (j *Judge) hasDrifted(x []float64) bool {
	return j.DataLength() > 0 && largestScaled(x, j.scales.Columns, true) > 30*j.DataLength()
}

// unseen returns, for each row, the rounding that is beyond what it is credited with. A violation could hide in it.
func (p *point) unseen() []float64 {
	const ulp = 1e-16
	hidden := make([]float64, 0, p.Rows)
	for _, s := range p.Slices {
		hidden = append(hidden, s.SizesOfTerms(magnitudes(p.x))...)
	}
	floats.Scale(ulp, hidden)
	return hidden
}

// isBounded reports whether a set ends before twice its present rows.
func (p *point) isBounded(k int) bool {
	g := p.Slices[k].Of(p.g)
	twice, nearest := linalg.AddScaledTo(make([]float64, len(g)), g, 1, g), make([]float64, len(g))
	p.Terms[k].Prox(nearest, twice, 1)
	return linalg.Distance(nearest, twice) > 1e-3*linalg.Norm(g)
}

// unlessDrifted puts an answer that is polished from the start in place of one that has drifted. Where rounding may
// have hidden something, the answer passes only if the search for a proof of the opposite fails.
func (j *Judge) unlessDrifted(ctx context.Context, f Finished, budget float64) Finished {
	if !j.Convex || !j.canPolish(budget) {
		return f
	}
	hasDrifted := j.hasDrifted(f.X)
	// Far along the edge of a cone, a gap that is small beside its terms may be large.
	if hasDrifted || j.IsCheap() && f.Check.Holds() && f.Check.Optimality > exact {
		afresh := j.finishNearby(ctx, Answer{X: j.Start}, budget)
		if afresh.Check.Holds() && !j.hasDrifted(afresh.X) && (hasDrifted || j.Objective(afresh.X) < j.Objective(f.X)) {
			f, hasDrifted = afresh, false
		}
	}
	if f.Check.Holds() && j.isInDoubt(ctx, f.Answer, hasDrifted, budget) {
		f.Check.Optimality = 1
	}
	return f
}

func (j *Judge) isInDoubt(ctx context.Context, a Answer, hasDrifted bool, budget float64) bool {
	if hasDrifted {
		if _, contradiction := j.Feasible(ctx, j.Start, budget); contradiction != nil {
			return true
		}
	}
	switch {
	case !j.isHeldToRounding():
		return false
	case hasDrifted: // the rounding of Px may hide a slope, unless something holds x there
		s, natural := j.newSubproblem(a, budget)
		s.sigma = natural
		s.evaluate(&s.here)
		return !s.factor(ctx) || s.solver.IsSingular()
	}
	return j.IsCheap() && j.flatRay(ctx, a.X) != nil
}
