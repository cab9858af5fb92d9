// Package sparse holds matrices by their nonzero entries, and factors symmetric ones.
package sparse

import (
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
	entries = inOrder(cols, entries)
	m := &Matrix{Rows: rows, Cols: cols, starts: make([]int, cols+1)}
	m.rowOf, m.values = make([]int, 0, len(entries)), make([]float64, 0, len(entries))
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

// inOrder returns the entries by column and then by row. Those that share a place stay in their order.
func inOrder(cols int, entries []Entry) []Entry {
	next := make([]int, cols+1)
	for _, e := range entries {
		next[e.Col+1]++
	}
	for col := range cols {
		next[col+1] += next[col]
	}
	sorted := make([]Entry, len(entries))
	for _, e := range entries {
		sorted[next[e.Col]] = e
		next[e.Col]++
	}
	from := 0
	for _, to := range next {
		slices.SortStableFunc(sorted[from:to], func(a, b Entry) int { return a.Row - b.Row })
		from = to
	}
	return sorted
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

// transposed returns Mᵀ.
func (m *Matrix) transposed() *Matrix {
	entries := make([]Entry, 0, m.Count())
	for e := range m.Entries() {
		entries = append(entries, Entry{e.Col, e.Row, e.Value})
	}
	return New(m.Cols, m.Rows, entries)
}

// Abs returns the matrix of magnitudes.
func (m *Matrix) Abs() *Matrix { return m.Map(func(e Entry) float64 { return math.Abs(e.Value) }) }

// Apply sets dst to Mx, and returns it.
func (m *Matrix) Apply(dst, x []float64) []float64 {
	clear(dst)
	for col, weight := range x[:m.Cols] {
		m.addColumn(dst, weight, col)
	}
	return dst
}

// ApplyTranspose sets dst to Mᵀy, and returns it.
func (m *Matrix) ApplyTranspose(dst, y []float64) []float64 {
	for col := range dst[:m.Cols] {
		dst[col] = m.dotColumn(col, y)
	}
	return dst
}

// Column returns the rows of a column's nonzeros, in order, and their values. Neither may be modified.
func (m *Matrix) Column(col int) (rows []int, values []float64) {
	from, to := m.starts[col], m.starts[col+1]
	return m.rowOf[from:to], m.values[from:to]
}

func (m *Matrix) addColumn(dst []float64, weight float64, col int) {
	rows, values := m.Column(col)
	for k, row := range rows {
		dst[row] += values[k] * weight
	}
}

func (m *Matrix) dotColumn(col int, y []float64) (sum float64) {
	rows, values := m.Column(col)
	for k, row := range rows {
		sum += values[k] * y[row]
	}
	return sum
}

// Times returns Mx in new memory.
func (m *Matrix) Times(x []float64) []float64 { return m.Apply(make([]float64, m.Rows), x) }

// TransposeTimes returns Mᵀy in new memory.
func (m *Matrix) TransposeTimes(y []float64) []float64 {
	return m.ApplyTranspose(make([]float64, m.Cols), y)
}
