package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
)

// This file says which condition a point fails, once the check has found that it fails one.

// Broken returns the most by which a constraint is, and its line. That is 0 for a bound, whose unknown is returned.
func (j *Judge) Broken(x []float64) (distance float64, line, unknown int) {
	p, inside := j.at(x), linalg.Clip(make([]float64, len(x)), x, j.Lower, j.Upper)
	excess := magnitudes(linalg.SubTo(inside, x, inside))
	distance, unknown = floats.Max(excess), floats.MaxIdx(excess)
	nearest := j.nearest(make([]float64, j.Rows), p.g)
	for _, s := range j.Slices {
		if excess := magnitudes(linalg.SubTo(s.Of(nearest), s.Of(p.g), s.Of(nearest))); floats.Max(excess) > distance {
			distance, line = floats.Max(excess), s.Line(floats.MaxIdx(excess))
			if columns, _ := s.Written().Row(floats.MaxIdx(excess)); len(columns) > 0 {
				unknown = int(columns[0])
			}
		}
	}
	return distance, line, unknown
}

// An Imbalance is an unknown on which the forces do not cancel.
type Imbalance struct {
	Unknown int
	// Own is the slope of the term that acts on it directly, which is on Line; or 0 if there is none. Where that term
	// has a kink, it is the slope that comes nearest to cancelling the Others.
	Own, Others float64
	Line        int
}

// WorstImbalance takes the multipliers of a solution, for the terms that do not act on the unknowns directly.
func (j *Judge) WorstImbalance(x, multipliers []float64) (worst Imbalance) {
	const faint = 1e-6 // the share of x within which an unknown counts as on a kink or a bound
	y, direct, isTaken := slices.Clone(multipliers), map[int][]program.Copy{}, make([]bool, len(x))
	for k, s := range j.Slices {
		copies := j.Copies(func(other *program.Slice) bool { return other == s })
		if len(copies) == s.Rows &&
			!slices.ContainsFunc(copies, func(c program.Copy) bool { return isTaken[c.Unknown] }) {
			clear(s.Of(y))
			direct[k] = copies
		}
		for _, c := range direct[k] {
			isTaken[c.Unknown] = true
		}
	}
	p := j.at(x)
	others, own, lines := slices.Clone(j.Gradient(1, y)), make([]float64, len(x)), make([]int, len(x))
	step := faint * max(linalg.Largest(x), 1e-100) / max(linalg.Largest(others), linalg.Largest(multipliers), 1e-100)
	u, v := slices.Clone(p.g), make([]float64, j.Rows)
	for k, copies := range direct {
		for _, c := range copies {
			u[c.Row] -= step * others[c.Unknown] / c.Weight
		}
		s := j.Slices[k]
		j.Terms[k].Prox(s.Of(v), s.Of(u), step)
		for _, c := range copies {
			own[c.Unknown], lines[c.Unknown] = c.Weight*(u[c.Row]-v[c.Row])/step, s.Line(int(c.Row)-s.First)
		}
	}
	largest := -1.0
	for k, value := range x {
		moved := min(max(value-step*(others[k]+own[k]), j.Lower[k]), j.Upper[k])
		if left := math.Abs(moved - value); left > largest {
			largest, worst = left, Imbalance{k, own[k], others[k], lines[k]}
		}
	}
	return worst
}
