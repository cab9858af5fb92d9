package sparse

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// This file keeps a sparse matrix among dense ones, as a table of three columns. The first line is the number of
// rows, the number of columns and +Inf, which no usable dense matrix holds. Each other line is a row, a column and
// a value, counted from 1.

// maxSide is the most rows or columns that a table may claim.
const maxSide = 5_000_000

// Table returns the matrix as a table of its entries.
func (m *Matrix) Table() *mat.Dense {
	lines := append(make([]float64, 0, 3*(m.Count()+1)), float64(m.Rows), float64(m.Cols), math.Inf(1))
	for e := range m.Entries() {
		lines = append(lines, float64(e.Row+1), float64(e.Col+1), e.Value)
	}
	return mat.NewDense(m.Count()+1, 3, lines)
}

// CheckSize refuses a size that is not one, or that is too large even with no entries.
func CheckSize(rows, cols float64) error {
	if !IsWithin(rows, maxSide) || !IsWithin(cols, maxSide) {
		return fmt.Errorf("a sparse matrix has from 1 to %d million rows and columns, not %.0f×%.0f",
			maxSide/1_000_000, rows, cols)
	}
	return nil
}

// IsTable reports whether an array is a table of entries, and not a dense matrix.
func IsTable(array *mat.Dense) bool {
	_, width := array.Dims()
	return width == 3 && math.IsInf(array.At(0, 2), 1) &&
		IsWithin(array.At(0, 0), math.MaxInt32) && IsWithin(array.At(0, 1), math.MaxInt32)
}

// SizeOf returns the size of the matrix that an array stands for, whether it is a table or dense.
func SizeOf(array *mat.Dense) (rows, cols int) {
	if IsTable(array) {
		return int(array.At(0, 0)), int(array.At(0, 1))
	}
	return array.Dims()
}

// FromTable is the reverse of [Matrix.Table]. Of any other array, it returns the nonzeros.
func FromTable(table *mat.Dense) (*Matrix, error) {
	if !IsTable(table) {
		return FromDense(table), nil
	}
	rows, cols := SizeOf(table)
	entries := make([]Entry, table.RawMatrix().Rows-1)
	for k := range entries {
		line := table.RawRowView(k + 1)
		if !IsWithin(line[0], rows) || !IsWithin(line[1], cols) {
			return nil, fmt.Errorf("(%g, %g) is not an entry of a %d×%d matrix", line[0], line[1], rows, cols)
		}
		entries[k] = Entry{int(line[0]) - 1, int(line[1]) - 1, line[2]}
	}
	return New(rows, cols, entries), nil
}

// FromDense returns the nonzeros of a dense matrix.
func FromDense(dense *mat.Dense) *Matrix {
	rows, cols := dense.Dims()
	var entries []Entry
	for row := range rows {
		for col, value := range dense.RawRowView(row) {
			if value != 0 {
				entries = append(entries, Entry{row, col, value})
			}
		}
	}
	return New(rows, cols, entries)
}

// Dense returns the matrix with its zeros.
func (m *Matrix) Dense() *mat.Dense {
	dense := mat.NewDense(m.Rows, m.Cols, nil)
	for e := range m.Entries() {
		dense.Set(e.Row, e.Col, e.Value)
	}
	return dense
}

// IsWithin reports whether an index is a whole number from 1 to size.
func IsWithin(index float64, size int) bool {
	return index >= 1 && index <= float64(size) && index == math.Floor(index)
}
