package sparse

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// This file keeps a sparse matrix among dense ones, as a table of three columns. The first line is the number of
// rows, the number of columns and 0. Each other line is a row, a column and a value, counted from 1.

// maxSide is the most rows or columns that a table may claim.
const maxSide = 5_000_000

// Table returns the matrix as a table of its entries.
func (m *Matrix) Table() *mat.Dense {
	lines := append(make([]float64, 0, 3*(m.Count()+1)), float64(m.Rows), float64(m.Cols), 0)
	for e := range m.Entries() {
		lines = append(lines, float64(e.Row+1), float64(e.Col+1), e.Value)
	}
	return mat.NewDense(m.Count()+1, 3, lines)
}

// CheckSize refuses a size that is not one, or that is too large even with no entries.
func CheckSize(rows, cols float64) error {
	if !IsWithin(rows, maxSide) || !IsWithin(cols, maxSide) {
		return fmt.Errorf("a sparse matrix has from 1 to %d million rows and columns, not %g×%g",
			maxSide/1_000_000, rows, cols)
	}
	return nil
}

// SizeOf returns the size of the matrix that a table stands for.
func SizeOf(table *mat.Dense) (rows, cols int, err error) {
	if _, width := table.Dims(); width != 3 || table.At(0, 2) != 0 {
		return 0, 0, errors.New("it is not a table of entries, headed by the rows, the columns and 0")
	}
	return int(table.At(0, 0)), int(table.At(0, 1)), CheckSize(table.At(0, 0), table.At(0, 1))
}

// FromTable is the reverse of [Matrix.Table].
func FromTable(table *mat.Dense) (*Matrix, error) {
	rows, cols, err := SizeOf(table)
	if err != nil {
		return nil, err
	}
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
