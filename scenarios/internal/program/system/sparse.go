package system

import (
	"context"
	"math"
	"slices"

	"admmlab/engine/sparse"
	"admmlab/scenarios/internal/program/linear"
)

// A sparseFactor is the LDLᵀ of the matrix. The square of a long row would fill that, so each has an unknown of its
// own instead, which is eliminated last:
//
//	⎡rest   a  ⎤
//	⎣ aᵀ  −1/w ⎦
type sparseFactor struct {
	pattern *linear.Sparse // above the diagonal, of all the matrices so far; their order is kept while it serves
	ldl     *sparse.LDL
	// isFull says that the factor was found to cost more than its budget.
	isFull bool

	diagonal, above, side []float64
	positive              int // pivots that a positive definite matrix gives
}

// longRow is the length beyond which the order of elimination leaves a row's unknown to the end.
func longRow(n int) int { return 16 + int(10*math.Sqrt(float64(n))) }

// take writes a matrix out, and reports whether factoring it takes no more than some multiplications.
func (f *sparseFactor) take(ctx context.Context, m Matrix, budget float64) bool {
	if f.isFull {
		return false
	}
	upper := f.writeOut(m)
	if !f.place(upper) {
		f.analyse(ctx, upper)
		if f.isFull = f.ldl == nil || f.ldl.Work > budget; f.isFull {
			return false
		}
		f.place(upper)
	}
	return true
}

// writeOut sets the diagonal, and returns the entries above it.
func (f *sparseFactor) writeOut(m Matrix) *linear.Sparse {
	n := len(m.Diagonal)
	f.diagonal, f.positive = append(f.diagonal[:0], m.Diagonal...), n
	var short, others linear.Writer // others has a row for each entry: a long row's, or a product's
	var weights []float64
	var otherRows []int
	add := func(row, col int, value float64) {
		others.Add(col, value)
		others.EndRow()
		otherRows = append(otherRows, row)
	}
	for _, b := range m.Blocks {
		if !b.isSquare() {
			b.eachProduct(add)
			continue
		}
		b.eachRow(func(i int, columns []int32, values []float64) {
			if weight := b.weight(i); len(columns) > longRow(n) {
				f.addLongRow(weight, columns, values, add)
			} else if weight != 0 {
				for k, col := range columns {
					short.Add(int(col), values[k])
				}
				short.EndRow()
				weights = append(weights, weight)
			}
		})
	}
	return f.sum(short.Sparse().Widened(len(f.diagonal)), weights, others.Sparse(), otherRows)
}

func (f *sparseFactor) addLongRow(weight float64, columns []int32, values []float64, add func(int, int, float64)) {
	for k, col := range columns {
		add(int(col), len(f.diagonal), math.Sqrt(math.Abs(weight))*values[k])
	}
	if f.diagonal = append(f.diagonal, -1); weight < 0 {
		f.diagonal[len(f.diagonal)-1], f.positive = 1, f.positive+1
	}
}

// sum adds up the weighted squares of the short rows, and the other entries, each of which belongs to a given row.
func (f *sparseFactor) sum(short *linear.Sparse, weights []float64, others *linear.Sparse, rows []int) *linear.Sparse {
	n := len(f.diagonal)
	byColumn := short.Transposed()
	byRow := linear.Selection(len(rows), n, func(k int) int { return rows[k] }).Transposed()
	w := linear.NewWriter(n, 2*short.Count())
	for j := range n {
		add := func(col int, value float64) {
			if col == j {
				f.diagonal[j] += value
			} else if col > j {
				w.Add(col, value)
			}
		}
		using, entries := byColumn.Row(j)
		for k, i := range using {
			columns, values := short.Row(int(i))
			for l, col := range columns {
				add(int(col), weights[i]*entries[k]*values[l])
			}
		}
		byRow.EachInRow(j, func(k int, _ float64) { others.EachInRow(k, add) })
		w.EndRow()
	}
	return w.Sparse()
}

// place sets the values above the diagonal, and reports whether the pattern has a place for each.
func (f *sparseFactor) place(upper *linear.Sparse) bool {
	if f.pattern == nil || len(f.side) < len(f.diagonal) {
		return false
	}
	f.above = zeroed(f.above, f.pattern.Count())
	first := 0
	for j := range f.diagonal {
		known, _ := f.pattern.Row(j)
		columns, values := upper.Row(j)
		at := 0
		for k, col := range columns {
			for at < len(known) && known[at] < col {
				at++
			}
			if at == len(known) || known[at] != col {
				return false
			}
			f.above[first+at] = values[k]
		}
		first += len(known)
	}
	for len(f.diagonal) < len(f.side) { // for the long rows that earlier matrices had
		f.diagonal = append(f.diagonal, -1)
	}
	return true
}

// analyse orders the entries of this matrix and of the earlier ones.
func (f *sparseFactor) analyse(ctx context.Context, upper *linear.Sparse) {
	n := max(len(f.diagonal), len(f.side))
	w, entries := linear.NewWriter(n, upper.Count()), make([]sparse.Entry, 0, upper.Count())
	mark := func(col int, _ float64) { w.Add(col, 1) }
	for j := range n {
		if j < len(f.diagonal) {
			upper.EachInRow(j, mark)
		}
		if j < len(f.side) {
			f.pattern.EachInRow(j, mark)
		}
		w.EndRow()
	}
	f.pattern, f.side, f.ldl = w.Sparse(), make([]float64, n), nil
	for j := range n {
		f.pattern.EachInRow(j, func(col int, _ float64) { entries = append(entries, sparse.Entry{Row: j, Col: col}) })
	}
	if order, err := sparse.Analyse(ctx, n, slices.Clip(entries)); err == nil {
		f.ldl = order.NewLDL()
	}
}

func (f *sparseFactor) work() float64 { return f.ldl.Work }
func (f *sparseFactor) fill() float64 { return float64(f.ldl.Fill + len(f.side)) }

func (f *sparseFactor) factor() bool { return f.ldl.Factor(f.diagonal, f.above) == f.positive }

func (f *sparseFactor) solve(x, b []float64) {
	clear(f.side[copy(f.side, b):])
	f.ldl.Solve(f.side)
	copy(x, f.side)
}
