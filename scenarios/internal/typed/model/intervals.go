package model

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// This file takes the affine constraints. Each becomes a bound, or a row of length 1 with no constant. A row that
// has been met before, or whose negative has, only narrows its interval.

// A rowOfPiece is one of intervals; or, with no piece, a bound on an unknown.
type rowOfPiece struct {
	piece *piece
	row   int
}

// addInterval takes weightsᵀx + offset ≤ 0, or = 0. Its multiplier is added to an entry of the user's,
// unless that is −1.
func (c *compiler) addInterval(entry int, unknowns []int32, weights []float64, offset float64, isEquation bool) {
	length := 0.0
	for _, weight := range weights {
		length = math.Hypot(length, weight)
	}
	if !tape.IsFinite(length) || math.IsNaN(offset) {
		c.refuseInfinite("this constraint has a coefficient that is not finite")
	}
	if length == 0 || math.IsInf(offset, 0) {
		if offset > 0 || isEquation && offset < 0 {
			c.Refuse("this constraint can never hold")
		}
		return
	}
	typed := comparison{entry: entry, lower: math.Inf(-1), upper: -offset/length + 0, factor: 1 / length}
	if isEquation {
		typed.lower = typed.upper
	}
	if weights[0] < 0 {
		typed.lower, typed.upper, typed.factor = -typed.upper+0, -typed.lower+0, -typed.factor
	}
	if len(unknowns) == 1 {
		typed.row = int(unknowns[0])
		c.addBound(typed)
	} else {
		typed.rowOfPiece = c.addRow(unknowns, weights, typed)
	}
	if entry >= 0 {
		c.model.duals.comparisons = append(c.model.duals.comparisons, typed)
	}
}

func (c *compiler) addBound(typed comparison) {
	least, most := &c.model.Least[typed.row], &c.model.Most[typed.row]
	*least, *most = max(*least, typed.lower), min(*most, typed.upper)
	if excess := *least - *most; excess > 0 && excess <= 1e-14*math.Abs(*most) { // as with 3x ≥ 0.3 and x ≤ 0.1
		*least = *most
	} else if excess > 0 {
		c.Refuse("no point is feasible: %s must be at least %g, and at most %g", c.model.Name(typed.row), *least, *most)
	}
}

func (c *compiler) addRow(unknowns []int32, weights []float64, typed comparison) rowOfPiece {
	const prime = 1099511628211
	hash := uint64(0)
	for k, weight := range weights {
		hash = ((hash^uint64(unknowns[k]))*prime ^ math.Float64bits(typed.factor*weight)) * prime
		hash ^= hash >> 29
	}
	if known, isMet := c.known[hash]; isMet && known.isRow(unknowns, weights, typed.factor) {
		lower, upper := &known.piece.Lower[known.row], &known.piece.Upper[known.row]
		if max(*lower, typed.lower) <= min(*upper, typed.upper) {
			*lower, *upper = max(*lower, typed.lower), min(*upper, typed.upper)
			return known
		}
	}
	p := c.openIntervals()
	for k, weight := range weights {
		p.writer.Add(int(unknowns[k]), typed.factor*weight)
	}
	p.writer.EndRow()
	p.Lower, p.Upper, p.Lines = append(p.Lower, typed.lower), append(p.Upper, typed.upper), append(p.Lines, c.At.Line)
	c.known[hash] = rowOfPiece{p, len(p.Lower) - 1}
	return c.known[hash]
}

func (r rowOfPiece) isRow(unknowns []int32, weights []float64, factor float64) bool {
	columns, values := r.piece.writer.Sparse().Row(r.row)
	return slices.Equal(columns, unknowns) &&
		slices.EqualFunc(values, weights, func(value, weight float64) bool { return value == factor*weight })
}

// openIntervals returns the last piece, after beginning one if that is not being written.
func (c *compiler) openIntervals() *piece {
	if c.known == nil {
		c.known = map[uint64]rowOfPiece{}
	}
	if len(c.pieces) == 0 || c.pieces[len(c.pieces)-1].writer == nil {
		c.pieces = append(c.pieces, &piece{writer: &linear.Writer{}, Part: Part{Step: "clipping"}})
	}
	return c.pieces[len(c.pieces)-1]
}

// slice returns the piece as it now stands.
func (p *piece) slice() *program.Slice {
	if p.writer == nil {
		return &p.Slice
	}
	return program.NewIntervals(linear.OfSparse(p.writer.Sparse()), p.Lower, p.Upper, p.Lines...)
}
