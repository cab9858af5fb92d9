package array

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// ErrSingular is the fault of a system that has no solution, or many.
var ErrSingular = errors.New("this system is singular, so it has no single solution")

// A Divisor is the A of A\b, factored. One that is not square gives the shortest x of those that fit best.
type Divisor struct {
	square  system.Square
	inverse *mat.Dense // of one that is not square
	side    int        // its rows
}

// Factor takes a matrix, row by row. The error is [ErrSingular].
func (d *Divisor) Factor(entries []float64, height, width int) error {
	d.side = height
	if height == width && d.square.Factor(entries, height) {
		return nil
	}
	var svd mat.SVD
	if height == width || !tape.IsFinite(entries...) ||
		!svd.Factorize(mat.NewDense(height, width, entries), mat.SVDThin) || svd.Rank(1e-14) < min(height, width) {
		return ErrSingular
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	values := svd.Values(nil)
	right.Apply(func(_, j int, entry float64) float64 { return entry / values[j] }, &right)
	d.inverse = &mat.Dense{}
	d.inverse.Mul(&right, left.T())
	return nil
}

// Solve sets x for a right side of one or more columns. scratch has room for one of those.
func (d *Divisor) Solve(x, sides, scratch []float64) {
	columns := len(sides) / d.side
	switch {
	case d.inverse != nil:
		mat.NewDense(len(x)/columns, columns, x).Mul(d.inverse, mat.NewDense(d.side, columns, sides))
	case columns == 1:
		copy(x, sides)
		d.square.Solve(x)
	default:
		for j := range columns {
			for i := range d.side {
				scratch[i] = sides[i*columns+j]
			}
			d.square.Solve(scratch[:d.side])
			for i := range d.side {
				x[i*columns+j] = scratch[i]
			}
		}
	}
}

// Sides returns the b of A\b, with a vector as a column, and counts the work of the whole.
func (b *Builder) Sides(matrix, sides Value) Value {
	if !sides.IsMatrix() && sides.Len() == matrix.Height {
		sides = sides.Column()
	}
	if sides.Height != matrix.Height {
		b.RefuseShape("the shapes do not match: a system with %s on the left needs %d rows on the right, not %v",
			matrix.Shape(), matrix.Height, sides)
	}
	entries, each := float64(matrix.Len()), float64(min(matrix.Height, matrix.Width))/2
	if matrix.Height != matrix.Width {
		each *= 100 // for a singular value decomposition
	}
	b.Reserve(matrix.Width, sides.Width)
	b.Spend(entries, entries*(each+float64(sides.Width)))
	return sides
}

// Factored returns a constant matrix as a divisor.
func (b *Builder) Factored(matrix Value) *Divisor {
	d := &Divisor{}
	if err := d.Factor(matrix.Offsets(), matrix.Height, matrix.Width); err != nil {
		b.Refuse("%v", err)
	}
	return d
}

// Solve returns A\b, for constants.
func (b *Builder) Solve(matrix, sides Value) Value {
	if b.IsExtended = true; !matrix.IsConstant() || !sides.IsConstant() {
		b.Refuse(`in a problem, \ takes only constants; between "repeat" and "end" it takes any values`)
	}
	sides = b.Sides(matrix, sides)
	x := make([]float64, matrix.Width*sides.Width)
	b.Factored(matrix).Solve(x, sides.Offsets(), make([]float64, matrix.Height))
	return Constant(sides.Width, x)
}
