// Package array is the arithmetic of a typed problem. Each value is a whole array, and an affine map of the unknowns
// and of the results of operations. Whatever is not affine is recorded as an operation.
package array

import (
	"fmt"

	"admmlab/scenarios/internal/program/linear"
)

// A Value is a number, a vector or a matrix, row by row. It is never modified.
type Value struct {
	linear.Affine
	Height, Width int
	// Option is set instead, for an argument such as 'fro'.
	Option string
	// Source is the text of a function's argument.
	Source string
	// Square, if set, is the square of a norm, which is smooth where the norm is not.
	Square *Value
	// IsData marks an input, whose file may have had a column for a row. IsTransposed marks a vector whose direction
	// the text has asked for.
	IsData, IsTransposed bool
}

// Number returns a constant.
func Number(value float64) Value { return Constant(1, []float64{value}) }

// Constant returns an array of so many columns, which keeps its entries.
func Constant(width int, entries []float64) Value {
	return Value{Affine: linear.Constants(entries...), Height: len(entries) / width, Width: width}
}

// With returns other entries in the same shape.
func (v Value) With(entries linear.Affine) Value {
	return Value{Affine: entries, Height: v.Height, Width: v.Width, IsData: v.IsData, IsTransposed: v.IsTransposed}
}

// As returns the same entries, row by row, in another shape.
func (v Value) As(height, width int) Value {
	return Value{Affine: v.Affine, Height: height, Width: width}
}

// Column returns all the entries, row by row, as a column.
func (v Value) Column() Value { return v.As(v.Len(), 1) }

// Len returns the number of entries.
func (v Value) Len() int { return v.Rows }

// IsNumber reports whether there is one entry.
func (v Value) IsNumber() bool { return v.Len() == 1 }

// IsMatrix reports whether there are several rows and several columns.
func (v Value) IsMatrix() bool { return v.Height > 1 && v.Width > 1 }

// IsColumn reports whether there are several rows and one column.
func (v Value) IsColumn() bool { return v.Height > 1 && v.Width == 1 }

// IsRow reports whether there is one row, of several columns.
func (v Value) IsRow() bool { return v.Height == 1 && v.Width > 1 }

// Times returns a multiple.
func (v Value) Times(scale float64) Value { return v.With(v.Affine.Times(scale)) }

func (v Value) String() string {
	switch {
	case v.Option != "":
		return "the option '" + v.Option + "'"
	case v.IsNumber():
		return "one number"
	case !v.IsMatrix():
		return fmt.Sprintf("a vector of %d", v.Len())
	}
	return fmt.Sprintf("a %d×%d matrix", v.Height, v.Width)
}

// Shape is String, with a vector's direction.
func (v Value) Shape() string {
	switch {
	case v.IsRow():
		return fmt.Sprintf("a row of %d", v.Len())
	case v.IsColumn():
		return fmt.Sprintf("a column of %d", v.Len())
	}
	return v.String()
}

// varying returns the entries that are not constant, or nil if none is.
func (v Value) varying() (places []int, all bool) {
	if len(v.Parts) > 0 {
		return nil, true
	}
	count := 0
	for i := 0; v.Sparse != nil && i < v.Len(); i++ {
		if columns, _ := v.Sparse.Row(i); len(columns) > 0 {
			count++
		}
	}
	for i := 0; 0 < count && count < v.Len() && i < v.Len(); i++ {
		if columns, _ := v.Sparse.Row(i); len(columns) > 0 {
			places = append(places, i)
		}
	}
	return places, count == v.Len()
}
