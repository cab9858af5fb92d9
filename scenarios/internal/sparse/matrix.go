// Package sparse holds matrices by their nonzero entries, and factors symmetric ones.
package sparse

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// An Entry is one nonzero. Rows and columns count from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// A Matrix is stored by columns. It is never modified.
type Matrix struct {
	Rows, Cols int
	starts     []int // of each column in rowOf and values, and then their length
	rowOf      []int
	values     []float64
}

// New sums the entries that share a place, and drops zeros. Each must lie within the matrix.
func New(rows, cols int, entries []Entry) *Matrix {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Or(a.Col-b.Col, a.Row-b.Row) })
	m := &Matrix{Rows: rows, Cols: cols, starts: make([]int, cols+1)}
	for k := 0; k < len(entries); {
		e, sum := entries[k], 0.0
		for ; k < len(entries) && entries[k].Row == e.Row && entries[k].Col == e.Col; k++ {
			sum += entries[k].Value
		}
		if sum != 0 {
			m.rowOf, m.values = append(m.rowOf, e.Row), append(m.values, sum)
			m.starts[e.Col+1]++
		}
	}
	for col := range cols {
		m.starts[col+1] += m.starts[col]
	}
	return m
}

// Count returns the number of nonzeros.
func (m *Matrix) Count() int { return len(m.values) }

// Entries yields the nonzeros, column by column.
func (m *Matrix) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for col := range m.Cols {
			for k := m.starts[col]; k < m.starts[col+1]; k++ {
				if !yield(Entry{m.rowOf[k], col, m.values[k]}) {
					return
				}
			}
		}
	}
}

// Map returns a matrix of the same pattern with other values.
func (m *Matrix) Map(value func(Entry) float64) *Matrix {
	mapped := *m
	mapped.values = make([]float64, 0, len(m.values))
	for e := range m.Entries() {
		mapped.values = append(mapped.values, value(e))
	}
	return &mapped
}

// Abs returns the matrix of magnitudes.
func (m *Matrix) Abs() *Matrix { return m.Map(func(e Entry) float64 { return math.Abs(e.Value) }) }

// Apply sets dst to Mx, and returns it.
func (m *Matrix) Apply(dst, x []float64) []float64 {
	clear(dst)
	for col, weight := range x[:m.Cols] {
		for k := m.starts[col]; k < m.starts[col+1]; k++ {
			dst[m.rowOf[k]] += m.values[k] * weight
		}
	}
	return dst
}

// ApplyTranspose sets dst to Mᵀy, and returns it.
func (m *Matrix) ApplyTranspose(dst, y []float64) []float64 {
	for col := range dst[:m.Cols] {
		sum := 0.0
		for k := m.starts[col]; k < m.starts[col+1]; k++ {
			sum += m.values[k] * y[m.rowOf[k]]
		}
		dst[col] = sum
	}
	return dst
}

// Times returns Mx in new memory.
func (m *Matrix) Times(x []float64) []float64 { return m.Apply(make([]float64, m.Rows), x) }

// TransposeTimes returns Mᵀy in new memory.
func (m *Matrix) TransposeTimes(y []float64) []float64 {
	return m.ApplyTranspose(make([]float64, m.Cols), y)
}
