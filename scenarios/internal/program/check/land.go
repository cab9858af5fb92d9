package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
)

// land returns a point near x that meets the constraints to within rounding, and whether it found one. If it can, it
// leaves alone the unknowns that are exactly 0 or on a bound.
func (j *Judge) land(ctx context.Context, x []float64) (_ []float64, isFeasible bool) {
	j.scaleAt(x)
	x = linalg.Clip(make([]float64, len(x)), x, j.Lower, j.Upper)
	if !slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Kind != program.Penalty }) {
		return x, true
	}
	p := j.at(x)
	if p.violation() <= rounding/2 {
		return x, true
	}
	for _, tiny := range []float64{1e-14, 1e-11} {
		if cleared := p.cleared(tiny); j.IsQuadratic() && !slices.Equal(cleared, p.x) {
			if p = j.at(cleared); p.violation() <= rounding {
				return cleared, true
			}
		}
	}
	freedom := floats.MulTo(make([]float64, len(x)), j.scales.Columns, j.scales.Columns)
	if fewer := p.withoutHeld(freedom); !slices.Equal(fewer, freedom) {
		if landed := p.approach(ctx, fewer); landed != nil {
			return landed, true
		}
	}
	if landed := p.approach(ctx, freedom); landed != nil {
		return landed, true
	}
	return x, false
}

// cleared returns x with 0 for each unknown that is a tiny share of the largest, or of the start. A row of such
// unknowns holds only then.
func (p *point) cleared(share float64) []float64 {
	x := slices.Clone(p.x)
	length := max(largestScaled(x, p.scales.Columns, true), largestScaled(p.Start, p.scales.Columns, true))
	for j, scale := range p.scales.Columns {
		if math.Abs(x[j]) < share*length*scale {
			x[j] = 0
		}
	}
	return linalg.Clip(x, x, p.Lower, p.Upper)
}

func (p *point) withoutHeld(freedom []float64) []float64 {
	fewer := slices.Clone(freedom)
	for j, x := range p.x {
		if x == 0 || x == p.Lower[j] || x == p.Upper[j] {
			fewer[j] = 0
		}
	}
	for _, s := range p.Slices {
		for _, c := range (&program.Program{Tape: p.Tape, Slices: []*program.Slice{s}}).Copies(isOfBounds) {
			if i := int(c.Row) - s.First; s.Kind == program.Binaries || p.g[c.Row] == s.Lower[i] ||
				p.g[c.Row] == s.Upper[i] {
				fewer[c.Unknown] = 0
			}
		}
	}
	return fewer
}

func isOfBounds(s *program.Slice) bool {
	return s.Kind == program.Intervals || s.Kind == program.Binaries
}

// approach returns a feasible point, or nil. The distance from the constraints gives a half-space that holds every
// feasible point, and so did the last move; each step goes to the nearest point of both. On linear equations that is
// Craig's form of conjugate gradients. freedom says how readily each unknown moves.
func (p *point) approach(ctx context.Context, freedom []float64) []float64 {
	const mostWork, patience = 3e8, 40
	x, g, v := slices.Clone(p.x), slices.Clone(p.g), make([]float64, p.Rows)
	stiffness, pull := p.scales.Stiffness(), make([]float64, p.Rows)
	move, lastNormal, direction := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	bounds, sized, least, leastAt := p.Copies(isOfBounds), p, 0.0, 0
	for step := 0; step < int(min(30+mostWork/p.work, 1000)) && ctx.Err() == nil; step++ {
		p.RowsAt(g, x)
		if sized.violationOfRows(p.nearest(v, g), g) <= rounding/8 || step%patience == patience-1 {
			landed := slices.Clone(x)
			program.ReadCopies(landed, v, bounds)
			if sized = p.at(landed); sized.violation() <= rounding {
				return landed
			}
			p.RowsAt(g, x)
		}
		floats.MulTo(pull, linalg.SubTo(v, g, v), stiffness)
		distance, normal := linalg.Dot(pull, v), p.Gradient(0, pull)
		if step == 0 || distance < least/2 {
			least, leastAt = distance, step
		}
		if step > leastAt+patience ||
			!p.nextMove(move, lastNormal, floats.MulTo(direction, freedom, normal), normal, distance) {
			break
		}
		linalg.Clip(x, linalg.SubTo(x, x, move), p.Lower, p.Upper)
	}
	program.ReadCopies(x, p.nearest(v, g), bounds)
	if p.at(x).violation() <= rounding {
		return x
	}
	return nil
}

// nextMove sets the move that takes x, backwards, into the half-space of a normal without undoing the last move.
// Each normal comes with its direction, which is the normal times the freedom.
func (p *point) nextMove(move, lastNormal, direction, normal []float64, distance float64) bool {
	own, overlap, last := linalg.Dot(normal, direction), linalg.Dot(normal, move), linalg.Dot(lastNormal, move)
	if !(own > 0) {
		return false
	}
	kept := 0.0
	if rest := own - overlap*overlap/last; overlap < 0 && rest > 1e-10*own && p.HasAffineRows() {
		own, kept = rest, -overlap/last
	}
	linalg.Combine(move, distance/own, direction, kept*distance/own, move)
	linalg.Combine(lastNormal, distance/own, normal, kept*distance/own, lastNormal)
	return true
}
