package array

import (
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
)

// This file moves entries about.

// Through returns a linear map of a value's entries, as a column.
func (b *Builder) Through(m linear.Map, v Value) Value {
	rows, _ := m.Dims()
	b.Reserve(rows, 1)
	b.Spend(0, float64(linear.Work(m)))
	return Value{Affine: b.held(v.Affine.Through(m, b.Unknowns)), Height: rows, Width: 1}
}

// Gather returns the array whose entry in row i and column j is entry place(i, j) of a value, or 0 for a place of −1.
func (b *Builder) Gather(v Value, height, width int, place func(i, j int) int) Value {
	if v.IsConstant() {
		return b.Filled(height, width, func(i, j int) float64 {
			if at := place(i, j); at >= 0 {
				return v.Offset(at)
			}
			return 0
		})
	}
	b.Reserve(height, width)
	return b.Through(linear.Selection(height*width, v.Len(), func(k int) int { return place(k/width, k%width) }), v).
		As(height, width)
}

// Pick returns the entries at some places, as a column.
func (b *Builder) Pick(v Value, places []int) Value {
	if slices.Equal(places, linalg.Places(min(v.Len(), len(places)+1))) { // all of them, which keeps their structure
		return v.Column()
	}
	return b.Gather(v, len(places), 1, func(i, _ int) int { return places[i] })
}

// Transposed returns vᵀ.
func (b *Builder) Transposed(v Value) Value {
	if v.IsMatrix() {
		return b.Gather(v, v.Width, v.Height, func(i, j int) int { return j*v.Width + i })
	}
	v.Height, v.Width, v.IsTransposed, v.Square = v.Width, v.Height, true, nil
	return v
}

// Reshaped fills another shape down its columns, from the entries down the columns of a value.
func (b *Builder) Reshaped(v Value, height, width int) Value {
	if !v.IsMatrix() && (height == 1 || width == 1) {
		return v.As(height, width)
	}
	return b.Gather(v, height, width, func(i, j int) int { return v.DownColumns(j*height + i) })
}

// DownColumns returns the place of the kth entry, counting down the columns.
func (v Value) DownColumns(k int) int { return k%v.Height*v.Width + k/v.Height }

// Stack returns the entries of some values, one after another, as a column.
func (b *Builder) Stack(values ...Value) Value {
	maps, length := make([]linear.Affine, len(values)), 0
	for i, v := range values {
		maps[i], length = v.Affine, length+v.Len()
	}
	b.Reserve(length, 1)
	return Value{Affine: b.held(linear.Stack(maps...)), Height: length, Width: 1}
}

// Beside joins the entries of one row of a matrix in brackets.
func (b *Builder) Beside(values []Value) Value {
	if len(values) == 1 {
		return values[0]
	}
	first, columns := values[0], make([]Value, len(values))
	other := slices.IndexFunc(values, func(v Value) bool { return v.Height != first.Height })
	hasMatrix := slices.ContainsFunc(values, Value.IsMatrix)
	switch {
	case hasMatrix && other >= 0:
		b.RefuseShape("the shapes do not match: %s cannot stand beside %s", values[other].Shape(), first.Shape())
	case hasMatrix:
		b.IsExtended = true
	case other >= 0 || first.Height == 1 || !b.AsMATLAB("[a b] joins these columns into one long vector, where MATLAB "+
		"puts them side by side; write [a' b'] for the long vector, or [a'; b']' for the matrix"):
		joined := b.Stack(values...)
		return joined.As(1, joined.Len())
	}
	for i, v := range values {
		columns[i] = b.Transposed(v)
	}
	joined := b.Stack(columns...)
	return b.Transposed(joined.As(joined.Len()/first.Height, first.Height))
}

// Above joins the rows of a matrix in brackets. blame is told which row is at fault.
func (b *Builder) Above(rows []Value, blame func(row int)) Value {
	if len(rows) == 1 {
		return rows[0]
	}
	widthAsRow := func(v Value) int {
		if v.IsMatrix() {
			return v.Width
		}
		return v.Len()
	}
	width := widthAsRow(rows[0])
	other := slices.IndexFunc(rows, func(v Value) bool { return widthAsRow(v) != width })
	areColumns := !slices.ContainsFunc(rows, func(v Value) bool { return v.Width > 1 })
	switch {
	case areColumns && other >= 0:
		b.IsExtended, width = true, 1
	case other >= 0:
		blame(other)
		b.RefuseShape("this row has a length of %d, but the one before has %d", widthAsRow(rows[other]), width)
	case areColumns && width > 1 && b.AsMATLAB("[a; b] makes a row of each of these columns, where MATLAB stacks "+
		"them; write [a'; b'] for the two rows, or [a' b']' for the stack"):
		width = 1
	}
	joined := b.Stack(rows...)
	return joined.As(joined.Len()/width, width)
}

// Columns returns the groups that a function such as sum takes along a dimension, as the columns of a matrix, and
// what gives its results their direction. Dimension 0 is the usual one: a vector's own, and otherwise 1.
func (b *Builder) Columns(v Value, dimension int) (groups Value, direct func(Value) Value) {
	b.IsExtended = b.IsExtended || v.IsMatrix()
	if dimension == 1 || dimension == 0 && !v.IsRow() {
		return v, func(results Value) Value { return results }
	}
	groups = b.Transposed(v)
	groups.Source = v.Source
	return groups, func(results Value) Value {
		turned := b.Transposed(results)
		turned.IsTransposed = false
		return turned
	}
}

// SumColumns returns the sum of each column, as a row.
func (b *Builder) SumColumns(v Value) Value {
	w := linear.NewWriter(v.Width, v.Len())
	for j := range v.Width {
		for i := range v.Height {
			w.Add(i*v.Width+j, 1)
		}
		w.EndRow()
	}
	return b.Through(w.Sparse(), v).As(1, v.Width)
}

// Sum returns that of all the entries.
func (b *Builder) Sum(v Value) Value { return b.SumColumns(v.Column()) }

// Symmetric returns a square matrix made exactly symmetric. If it was not, that becomes a constraint, as in CVX.
func (b *Builder) Symmetric(v Value) Value {
	if v.Height != v.Width {
		b.RefuseShape("this takes a square matrix, not %v", v)
	}
	transposed := b.Transposed(v)
	skew, sizes := b.Subtract(v, transposed).WrittenOut(), v.SizesOfTerms(slices.Repeat([]float64{1}, v.Reach()))
	var places []int
	for i, size := range skew.SizesOfTerms(slices.Repeat([]float64{1}, v.Reach())) {
		if i/v.Width < i%v.Width && size > 1e-12*sizes[i] {
			places = append(places, i)
		}
	}
	if places != nil {
		implied := b.Pick(v.With(skew), places)
		if _, all := implied.varying(); !all {
			b.Refuse("this takes a symmetric matrix, but some entries differ from their mirror images")
		}
		b.Implied = append(b.Implied, Implication{implied, b.At})
	}
	mean := b.Add(v, transposed).Times(0.5)
	mean.Source = v.Source
	return mean
}
