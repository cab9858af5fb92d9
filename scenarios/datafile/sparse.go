package datafile

import (
	"fmt"
	"sync"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
)

// This file keeps the matrices that were stored sparse.

// Entries returns one of the file's arrays as a table of three columns. The first line is its rows, its columns
// and +Inf; each other line is the row, the column and the value of a nonzero, counted from 1.
func (f *File) Entries(array *mat.Dense) *mat.Dense {
	if table := f.entries[array]; table != nil {
		return table
	}
	return sparse.FromDense(array).Table()
}

// IsSparse reports whether an array is only the table of its [File.Entries]. That needs [Options.KeepSparse].
func (f *File) IsSparse(array *mat.Dense) bool { return f.filled[array] != nil }

// Dense returns one of the file's arrays with its zeros, or an error if those would be past the limit.
func (f *File) Dense(array *mat.Dense) (*mat.Dense, error) {
	if !f.IsSparse(array) {
		return array, nil
	}
	return f.filled[array]()
}

func fill(table *mat.Dense) (*mat.Dense, error) {
	m, err := fillable(table)
	if err != nil {
		return nil, err
	}
	return m.Dense(), nil
}

// staysSparse holds for a matrix that is large and mostly zeros. A smaller one is solved as quickly dense.
func (f *File) staysSparse(m *sparse.Matrix) bool {
	const freeZeros, zerosPerEntry = 4_000_000, 20
	rows, cols := float64(m.Rows), float64(m.Cols)
	return f.keepSparse && sparse.CheckSize(rows, cols) == nil && rows*cols > float64(freeZeros+zerosPerEntry*m.Count())
}

// checkSparseRoom lets a vector be as long as a dense one.
func (f *File) checkSparseRoom(rows, cols float64) error {
	if !f.keepSparse || min(rows, cols) <= 1 {
		return f.checkRoom(rows, cols)
	}
	return sparse.CheckSize(rows, cols)
}

// readSparse is readArray for a matrix that is stored sparse.
func (f *File) readSparse(name string, shape []int, isReal bool, read func(int, int) (*sparse.Matrix, error)) error {
	if !f.wants(name) {
		return nil
	}
	rows, cols, err := f.shapeOf(name, shape, isReal, f.checkSparseRoom)
	if rows == 0 || err != nil {
		return inArray(name, err)
	}
	m, err := read(rows, cols)
	if err == nil {
		err = f.addSparse(tidyName(name), m)
	}
	return inArray(name, err)
}

// addSparse adds the matrix with its zeros, unless it stays sparse, and as long as all
// the file's arrays then stay within the limit.
func (f *File) addSparse(name string, m *sparse.Matrix) error {
	if err := f.checkRoom(float64(m.Count()), 1); err != nil {
		return err
	}
	table, dense := m.Table(), float64(m.Rows)*float64(m.Cols)
	for _, a := range f.Arrays {
		dense += float64(len(a.RawMatrix().Data))
	}
	array := table
	if dense <= maxEntries && !f.staysSparse(m) {
		array = m.Dense()
	} else if !f.keepSparse {
		return fmt.Errorf("%d×%d entries are %w", m.Rows, m.Cols, ErrPastLimit)
	}
	if f.entries == nil {
		f.entries, f.filled = map[*mat.Dense]*mat.Dense{}, map[*mat.Dense]func() (*mat.Dense, error){}
	}
	if array == table {
		f.filled[table] = sync.OnceValues(func() (*mat.Dense, error) { return fill(table) })
	}
	f.entries[array], f.Kind, f.Arrays = table, Numeric, append(f.Arrays, Array{name, array})
	return nil
}

// expandStarts returns the line of each entry, from where each of so many lines starts among at most so many entries.
func expandStarts(starts []float64, lines, most int) (lineOf []float64, _ error) {
	if len(starts) != lines+1 || starts[0] != 0 {
		return nil, errCutShort
	}
	for line, end := range starts[1:] {
		if !sparse.IsWithin(end+1, most+1) || end < starts[line] {
			return nil, errCutShort
		}
		for len(lineOf) < int(end) {
			lineOf = append(lineOf, float64(line))
		}
	}
	return lineOf, nil
}

// fromIndices takes indices that count from 0.
func fromIndices(rows, cols int, rowOf, colOf, values []float64) (*sparse.Matrix, error) {
	if len(rowOf) != len(colOf) || len(values) < len(rowOf) {
		return nil, errCutShort
	}
	entries := make([]sparse.Entry, len(rowOf))
	for k, row := range rowOf {
		if !sparse.IsWithin(row+1, rows) || !sparse.IsWithin(colOf[k]+1, cols) {
			return nil, errCutShort
		}
		entries[k] = sparse.Entry{Row: int(row), Col: int(colOf[k]), Value: values[k]}
	}
	return sparse.New(rows, cols, entries), nil
}

// fromTriplets takes indices that count from 1.
func fromTriplets(rows, cols int, rowOf, colOf, values []float64) (*sparse.Matrix, error) {
	entries := make([]sparse.Entry, len(values))
	for k, value := range values {
		if !sparse.IsWithin(rowOf[k], rows) || !sparse.IsWithin(colOf[k], cols) {
			return nil, fmt.Errorf("(%g, %g) is not an entry of a %d×%d matrix", rowOf[k], colOf[k], rows, cols)
		}
		entries[k] = sparse.Entry{Row: int(rowOf[k]) - 1, Col: int(colOf[k]) - 1, Value: value}
	}
	return sparse.New(rows, cols, entries), nil
}
