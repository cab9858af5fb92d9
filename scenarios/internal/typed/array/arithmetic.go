package array

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
)

// Matched returns two values in one shape. A number stands for an array of it, and a vector for a matrix of its copies.
// A row and a column of one length go entry by entry, unless they plainly ask for MATLAB's table of all pairs.
func (b *Builder) Matched(u, v Value) (Value, Value) {
	height, width := max(u.Height, v.Height), max(u.Width, v.Width)
	switch {
	case u.Height == v.Height && u.Width == v.Width:
		return u, v
	case u.IsNumber() || v.IsNumber():
	case u.IsMatrix() || v.IsMatrix() || height == 1 || width == 1:
		b.requireFit(u.spreadsTo(height, width) && v.spreadsTo(height, width), u, v)
	case u.Len() != v.Len():
		b.requireFit(couldAskForPairs(u, v), u, v)
	case !b.asksForPairs(u, v):
		return turnedAlike(u, v)
	}
	return b.spread(u, height, width), b.spread(v, height, width)
}

func (v Value) spreadsTo(height, width int) bool {
	return (v.Height == height || v.Height == 1) && (v.Width == width || v.Width == 1)
}

func (b *Builder) requireFit(fits bool, u, v Value) {
	if !fits {
		b.RefuseShape("the shapes do not match: %v on the left, and %v on the right", u, v)
	}
	b.IsExtended = true
}

// turnedAlike gives a row and a column one direction, which is that of the unknowns if only one has any.
func turnedAlike(u, v Value) (Value, Value) {
	if u.IsConstant() && !v.IsConstant() || u.IsData {
		return u.As(v.Height, v.Width), v
	}
	return u, v.As(u.Height, u.Width)
}

func couldAskForPairs(u, v Value) bool {
	isTurnedRow := func(v Value) bool { return v.IsTransposed && v.IsRow() }
	areOwnConstants := u.IsConstant() && v.IsConstant() && !u.IsData && !v.IsData
	return isTurnedRow(u) || isTurnedRow(v) || areOwnConstants
}

func (b *Builder) asksForPairs(u, v Value) bool {
	return couldAskForPairs(u, v) &&
		b.AsMATLAB("this row and this column are taken entry by entry, where MATLAB makes "+
			"a matrix of all their pairs; transpose one of them, or use repmat for the matrix")
}

func (b *Builder) spread(v Value, height, width int) Value {
	if v.Height == height && v.Width == width {
		return v
	}
	return b.Gather(v, height, width, func(i, j int) int { return i%v.Height*v.Width + j%v.Width })
}

// Add returns u + v.
func (b *Builder) Add(u, v Value) Value {
	u, v = b.Matched(u, v)
	return combined(u, v, b.held(u.Plus(v.Affine)))
}

// combined gives the result of two matched values what was known of their directions.
func combined(u, v Value, entries linear.Affine) Value {
	result := u.With(entries)
	result.IsData, result.IsTransposed = u.IsData || v.IsData, u.IsTransposed || v.IsTransposed
	return result
}

// Subtract returns u − v.
func (b *Builder) Subtract(u, v Value) Value { return b.Add(u, v.Times(-1)) }

// Multiply returns u.*v.
func (b *Builder) Multiply(u, v Value) Value {
	if v.IsNumber() && v.IsConstant() {
		u, v = v, u
	}
	if u.IsNumber() && u.IsConstant() {
		return v.With(b.held(v.Affine.Times(u.Offset(0))))
	}
	u, v = b.Matched(u, v)
	return combined(u, v, b.multiply(u, v).Affine)
}

// Product returns u*v. A vector is taken in whichever direction fits.
func (b *Builder) Product(u, v Value) Value {
	left, right := u, v
	switch {
	case u.IsNumber() || v.IsNumber():
		return b.Multiply(u, v)
	case u.IsColumn() && v.IsRow() && u.Len() != v.Len():
		b.IsExtended = true
		return b.Outer(u, v)
	case u.IsColumn() && v.IsRow() && b.AsMATLAB("this column times this row is read as their scalar product, where "+
		"MATLAB makes a matrix; write outer(a, b) for the matrix, or a'*b for the number"):
		return b.Outer(u, v)
	}
	if !u.IsMatrix() {
		left = u.As(1, u.Len())
	}
	if !v.IsMatrix() {
		right = v.Column()
	}
	if left.Width != right.Height {
		b.RefuseShape("the shapes do not match: %v cannot multiply %v", u, v)
	}
	return b.matrixProduct(left, right).As(left.Height, right.Width)
}

// Outer returns the matrix of each entry of u times each of v.
func (b *Builder) Outer(u, v Value) Value {
	return b.multiply(b.spread(u.Column(), u.Len(), v.Len()), b.spread(v.As(1, v.Len()), u.Len(), v.Len())).
		As(u.Len(), v.Len())
}

func (b *Builder) matrixProduct(u, v Value) Value {
	height, inner, width := u.Height, u.Width, v.Width
	b.Reserve(height, width)
	switch {
	case u.IsConstant() && v.IsConstant():
		b.Spend(0, float64(height)*float64(inner)*float64(width))
		product := make([]float64, height*width)
		blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, u.general(), v.general(), 0, linear.General(product, width))
		return Constant(width, product)
	case u.IsConstant() && width == 1:
		return b.Through(b.mapOf(u), v)
	case v.IsConstant() && height == 1:
		return b.Through(b.mapOf(b.Transposed(v)), u)
	case u.IsConstant():
		return b.Through(linear.OnColumns{A: u.general(), Cols: width}, v)
	case v.IsConstant():
		return b.Through(linear.OnRows{B: v.general(), Rows: height}, u)
	case height == 1 && width == 1:
		return b.Sum(b.multiply(u.Column(), v))
	}
	left := b.Gather(u, inner, height*width, func(k, entry int) int { return entry/width*inner + k })
	right := b.Gather(v, inner, height*width, func(k, entry int) int { return k*width + entry%width })
	return b.SumColumns(b.multiply(left, right))
}

func (v Value) general() blas64.General { return linear.General(v.Offsets(), v.Width) }

// Dense returns a constant as a matrix, which must not be modified.
func (b *Builder) Dense(v Value) *mat.Dense { return mat.NewDense(v.Height, v.Width, b.Constants(v)) }

// mapOf keeps a constant matrix dense, unless it is mostly zeros or is only one row.
func (b *Builder) mapOf(v Value) linear.Map {
	dense := linear.Dense{Dense: b.Dense(v)}
	if v.Height > 1 && 4*linalg.CountNonzeros(v.Offsets()) > v.Len() {
		return dense
	}
	return linear.Affine{Rows: v.Height, Parts: []linear.Part{{Weight: 1, Map: dense}}}.Written().Widened(v.Width)
}
