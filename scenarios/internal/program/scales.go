package program

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
)

// Scales are units in which a program's rows and unknowns are of like sizes: row i times Rows[i], and unknown j over
// Columns[j]. The rows of a slice share theirs, unless it is one of intervals.
type Scales struct {
	Rows, Columns []float64
	// Curvature is the geometric mean of the diagonal of ∇²h in those units, or 0.
	Curvature float64
	// Balance is the furthest that an unknown must move, in its unit, for its curvature to stop its slope.
	// Force is the largest slope.
	Balance, Force float64
}

// Stiffness returns the squares of the rows' scales.
func (s Scales) Stiffness() []float64 {
	return floats.MulTo(make([]float64, len(s.Rows)), s.Rows, s.Rows)
}

// ScalesAt equilibrates ∇g and ∇²h at a point, by making each row and each column of length 1 in turn. A program with
// maps that are too large to write out keeps the units of its unknowns.
func (e *Evaluator) ScalesAt(x []float64) Scales {
	const rounds, mostWritten = 6, 100_000
	e.At(nil, x)
	slope := e.Gradient(1, nil)
	derivatives, isLarge := e.Sweeper.Derivatives(), false
	bends := system.Matrix{Diagonal: make([]float64, e.Unknowns), Blocks: derivatives.Hessian()}.Sizes()
	s := Scales{Rows: make([]float64, e.Rows), Columns: slices.Repeat([]float64{1}, e.Unknowns)}
	jacobians := make([]linear.Affine, len(e.Slices))
	for k, slice := range e.Slices {
		if jacobians[k] = derivatives.Jacobian(slice.Affine); jacobians[k].Count() <= mostWritten {
			jacobians[k] = jacobians[k].WrittenOut()
		}
		isLarge = isLarge || len(jacobians[k].Parts) > 0
	}
	if !isLarge && e.IsQuadratic() {
		e.guessColumns(s.Columns, jacobians, slope, bends)
	}
	for round := 0; ; round++ {
		lengths := make([]float64, e.Unknowns) // of the columns, squared
		for k, slice := range e.Slices {
			s.scaleRows(slice, jacobians[k], lengths)
		}
		if round == rounds || isLarge {
			return s.normalised(slope, bends)
		}
		s.Curvature = geometricMean(bends, s.Columns)
		for j, length := range lengths {
			if isUsable(bends[j]) {
				length += bends[j] / s.Curvature
			}
			if isUsable(length) {
				s.Columns[j] = 1 / math.Sqrt(length)
			}
		}
	}
}

// guessColumns counts the objective as a row, by its curvature, and by its slope where it has none.
func (e *Evaluator) guessColumns(columns []float64, jacobians []linear.Affine, slope, bends []float64) {
	var l logScales
	for k, slice := range e.Slices {
		l.addRows(jacobians[k].Written(), slice.Kind != Intervals)
	}
	if l.addRow(bends, 0.5); slices.Contains(bends, 0) {
		l.addRow(slope, 1)
	}
	l.improve(columns)
}

// normalised leaves the rows as they are on the whole, so that ρ keeps its meaning.
func (s Scales) normalised(slope, bends []float64) Scales {
	if mean := geometricMean(s.Rows, slices.Repeat([]float64{1}, len(s.Rows))); mean > 0 {
		floats.Scale(1/mean, s.Rows)
		floats.Scale(mean, s.Columns)
	}
	s.Curvature = geometricMean(bends, s.Columns)
	for j, scale := range s.Columns {
		if s.Force = max(s.Force, math.Abs(slope[j])*scale); isUsable(bends[j]) {
			s.Balance = max(s.Balance, math.Abs(slope[j])/bends[j]/scale)
		}
	}
	return s
}

func isUsable(square float64) bool { return square > 1e-200 && square < 1e100 }

// scaleRows sets a slice's scales, and adds its share to the squared lengths of the columns. A bound says nothing of
// the size of its unknown, so it has no share.
func (s Scales) scaleRows(slice *Slice, jacobian linear.Affine, lengths []float64) {
	scales := slice.Of(s.Rows)
	if jacobian.Sparse == nil || len(jacobian.Parts) > 0 {
		sizes := jacobian.SizesOfTerms(s.Columns)
		floats.MulTo(scales, sizes, sizes)
	} else {
		for i := range scales {
			scales[i] = 0
			columns, values := jacobian.Sparse.Row(i)
			for k, j := range columns {
				scales[i] += values[k] * s.Columns[j] * values[k] * s.Columns[j]
			}
		}
	}
	mean := floats.Sum(scales) / float64(len(scales))
	for i, square := range scales {
		if slice.Kind != Intervals || !isUsable(square) {
			square = mean
		}
		if scales[i] = 1; isUsable(square) {
			scales[i] = 1 / math.Sqrt(square)
		}
		if jacobian.Sparse == nil {
			continue
		}
		if columns, values := jacobian.Sparse.Row(i); len(columns) > 1 || slice.Kind != Intervals {
			for k, j := range columns {
				lengths[j] += values[k] * scales[i] * values[k] * scales[i]
			}
		}
	}
}

// geometricMean is that of the bends that are not 0, each times the square of its column's scale.
func geometricMean(bends, columns []float64) float64 {
	sum, count, last, lastLog := 0.0, 0.0, 0.0, 0.0
	for j, bend := range bends {
		if scaled := bend * columns[j] * columns[j]; isUsable(bend) {
			if scaled != last { // a picture's are all the same, and logarithms are slow
				last, lastLog = scaled, math.Log(scaled)
			}
			sum, count = sum+lastLog, count+1
		}
	}
	if count == 0 {
		return 0
	}
	return math.Exp(sum / count)
}
