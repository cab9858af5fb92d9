package linear

import (
	"cmp"
	"slices"

	"admmlab/engine/linalg"
)

// Sparse is a matrix stored by the nonzeros of its rows, which are in the order of their columns.
type Sparse struct {
	cols    int
	starts  []int32 // of each row, and then the end of the last
	columns []int32
	values  []float64
}

// Dims implements Map. The columns end at the last that has an entry, unless [Sparse.Widened] says otherwise.
func (s *Sparse) Dims() (rows, cols int) { return len(s.starts) - 1, s.cols }

// Widened returns the same entries in a matrix of so many columns.
func (s *Sparse) Widened(cols int) *Sparse { return &Sparse{cols, s.starts, s.columns, s.values} }

// Count implements Map.
func (s *Sparse) Count() int { return len(s.values) }

// Row returns a row's columns and values. Neither may be modified.
func (s *Sparse) Row(i int) (columns []int32, values []float64) {
	return s.columns[s.starts[i]:s.starts[i+1]], s.values[s.starts[i]:s.starts[i+1]]
}

// Entries returns the columns and the values of all the rows together.
func (s *Sparse) Entries() (columns []int32, values []float64) { return s.columns, s.values }

// EachInRow implements Map.
func (s *Sparse) EachInRow(row int, visit func(int, float64)) {
	columns, values := s.Row(row)
	for k, col := range columns {
		visit(int(col), values[k])
	}
}

// IsRun reports whether some columns are many and consecutive. The vector kernels take those several times faster.
func IsRun(columns []int32) bool {
	return len(columns) >= 8 && int(columns[len(columns)-1]-columns[0]) == len(columns)-1
}

// Apply implements Map.
func (s *Sparse) Apply(dst, x []float64) {
	for i := range dst {
		columns, values := s.Row(i)
		if IsRun(columns) {
			dst[i] = linalg.Dot(values, x[columns[0]:][:len(values)])
			continue
		}
		sum := 0.0
		for k, col := range columns {
			sum += values[k] * x[col]
		}
		dst[i] = sum
	}
}

// ApplyTranspose implements Map.
func (s *Sparse) ApplyTranspose(dst, y []float64) {
	clear(dst)
	s.addTransposed(dst, y)
}

func (s *Sparse) addTransposed(dst, y []float64) {
	for i, weight := range y {
		columns, values := s.Row(i)
		if IsRun(columns) {
			linalg.AddScaled(dst[columns[0]:][:len(values)], weight, values)
			continue
		}
		for k, col := range columns {
			dst[col] += weight * values[k]
		}
	}
}

// Transposed returns Mᵀ.
func (s *Sparse) Transposed() *Sparse {
	rows, _ := s.Dims()
	t := &Sparse{rows, make([]int32, s.cols+1), make([]int32, s.Count()), make([]float64, s.Count())}
	for _, col := range s.columns {
		t.starts[col+1]++
	}
	for col := range s.cols {
		t.starts[col+1] += t.starts[col]
	}
	next := slices.Clone(t.starts)
	for i := range rows {
		columns, values := s.Row(i)
		for k, col := range columns {
			t.columns[next[col]], t.values[next[col]] = int32(i), values[k]
			next[col]++
		}
	}
	return t
}

// A Writer makes a sparse matrix, a row at a time. The zero value is ready.
type Writer struct {
	s        Sparse
	first    int // of the entries of the present row
	unsorted bool
	sums     []float64 // 0 between rows
	pairs    []pair
}

type pair struct {
	col   int32
	value float64
}

// NewWriter returns one with room for so many rows and entries.
func NewWriter(rows, entries int) *Writer {
	return &Writer{s: Sparse{0, make([]int32, 0, rows+1), make([]int32, 0, entries), make([]float64, 0, entries)}}
}

// Add adds to an entry of the present row.
func (w *Writer) Add(col int, value float64) {
	if value == 0 {
		return
	}
	if n := len(w.s.columns); n > w.first && int(w.s.columns[n-1]) >= col {
		w.unsorted = true
	}
	w.s.columns, w.s.values = append(w.s.columns, int32(col)), append(w.s.values, value)
}

// AddRow adds a multiple of a row of another matrix.
func (w *Writer) AddRow(scale float64, s *Sparse, row int) {
	columns, values := s.Row(row)
	for k, col := range columns {
		w.Add(int(col), scale*values[k])
	}
}

// EndRow begins the next.
func (w *Writer) EndRow() {
	if w.unsorted {
		w.sort()
	}
	if len(w.s.starts) == 0 {
		w.s.starts = append(w.s.starts, 0)
	}
	if n := len(w.s.columns); n > w.first {
		w.s.cols = max(w.s.cols, int(w.s.columns[n-1])+1)
	}
	w.first, w.unsorted = len(w.s.columns), false
	w.s.starts = append(w.s.starts, int32(w.first))
}

// sort puts the present row in order, and adds up the entries that share a column.
func (w *Writer) sort() {
	columns, values := w.s.columns[w.first:], w.s.values[w.first:]
	least, most := slices.Min(columns), slices.Max(columns)
	if span := int(most-least) + 1; span > len(w.sums) {
		w.sums = make([]float64, 2*span)
	}
	w.pairs = w.pairs[:0]
	for k, col := range columns {
		if w.sums[col-least] == 0 {
			w.pairs = append(w.pairs, pair{col: col})
		}
		w.sums[col-least] += values[k]
	}
	for k, p := range w.pairs {
		w.pairs[k].value, w.sums[p.col-least] = w.sums[p.col-least], 0
	}
	slices.SortFunc(w.pairs, func(a, b pair) int { return cmp.Compare(a.col, b.col) })
	w.s.columns, w.s.values = w.s.columns[:w.first], w.s.values[:w.first]
	for _, p := range w.pairs {
		w.Add(int(p.col), p.value)
	}
}

// LastRow returns the one that was last ended.
func (w *Writer) LastRow() (columns []int32, values []float64) { return w.s.Row(len(w.s.starts) - 2) }

// Sparse returns the rows that have been ended.
func (w *Writer) Sparse() *Sparse {
	s := w.s
	if len(s.starts) == 0 {
		s.starts = []int32{0}
	}
	return &s
}

// Selection returns the map that takes entry place(i) to entry i. A place of −1 gives 0.
func Selection(rows, cols int, place func(i int) int) *Sparse {
	w := NewWriter(rows, rows)
	for i := range rows {
		if col := place(i); col >= 0 {
			w.Add(col, 1)
		}
		w.EndRow()
	}
	return w.Sparse().Widened(cols)
}

// Diagonal returns the map that multiplies each entry by its weight.
func Diagonal(weights []float64) *Sparse {
	w := NewWriter(len(weights), len(weights))
	for i, weight := range weights {
		w.Add(i, weight)
		w.EndRow()
	}
	return w.Sparse().Widened(len(weights))
}
