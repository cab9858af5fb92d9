package datafile

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
)

// SparseColumns are columns of numbers that a table holds without their zeros.
type SparseColumns struct {
	// Entries are as [File.Entries] returns them.
	Entries *mat.Dense
	// Numbers has that of each column in the file, and Prefix goes before it in the column's name.
	Numbers []int
	Prefix  string
}

// Name returns that of a column, counted from 0.
func (s *SparseColumns) Name(col int) string { return fmt.Sprint(s.Prefix, " ", s.Numbers[col]) }

// Filled returns the table with any sparse columns among the others, or an error if that is past the limit.
func (t *Table) Filled() (*Table, error) {
	if t.Sparse == nil {
		return t, nil
	}
	m, err := fillable(t.Sparse.Entries)
	if err != nil {
		return nil, err
	}
	filled := *t
	filled.Columns, filled.Sparse = slices.Clone(t.Columns), nil
	for col, number := range t.Sparse.Numbers {
		c := &Column{Name: t.Sparse.Name(col), Number: number, Values: make([]float64, m.Rows)}
		rows, values := m.Column(col)
		for k, row := range rows {
			c.Values[row] = values[k]
		}
		filled.Columns = append(filled.Columns, c)
	}
	return &filled, nil
}

// fillable returns the matrix of a table of entries, unless its zeros would be past the limit.
func fillable(entries *mat.Dense) (*sparse.Matrix, error) {
	if rows, cols := sparse.SizeOf(entries); float64(rows)*float64(cols) > maxEntries {
		return nil, fmt.Errorf("its %d×%d entries are %w", rows, cols, ErrPastLimit)
	}
	return sparse.FromTable(entries)
}

// eachFault visits the entries that are not finite.
func (s *SparseColumns) eachFault(visit func(row, col int, value float64)) {
	for k := 1; s != nil && k < s.Entries.RawMatrix().Rows; k++ {
		if line := s.Entries.RawRowView(k); math.IsNaN(line[2] - line[2]) {
			visit(int(line[0])-1, int(line[1])-1, line[2])
		}
	}
}
