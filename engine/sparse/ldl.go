// The factorisation LDLᵀ of a symmetric matrix, without pivoting. That exists in any order if the matrix is
// quasi-definite, as a regularised KKT matrix is. L is found a row at a time, along the elimination tree.

package sparse

import (
	"context"
	"fmt"
	"slices"

	"admmlab/engine/linalg"
)

// maxFill is the most entries that L may have.
const maxFill = 50_000_000

var errTooFull = fmt.Errorf("its factor would have more than %d million entries", maxFill/1_000_000)

// A Pattern is all of a factorisation that depends only on where the entries are. It is safe for concurrent use.
type Pattern struct {
	// Fill counts the entries of L, and Work the multiplications in finding them.
	Fill int
	Work float64

	order  []int
	above  [][]link // for each column in that order, its entries above the diagonal
	parent []int    // in the elimination tree, or −1
	starts []int    // of each column of L
	// rows lists, for each row of L, the columns in which it has an entry, children first.
	rows [][]int32
}

// A link is an entry, with its place in the list that was analysed.
type link struct{ row, index int }

// Analyse orders a symmetric matrix of size n. The entries are those off the diagonal, and give each pair once.
func Analyse(ctx context.Context, n int, entries []Entry) (*Pattern, error) {
	neighbours := make([][]int, n)
	for _, e := range entries {
		neighbours[e.Row], neighbours[e.Col] = append(neighbours[e.Row], e.Col), append(neighbours[e.Col], e.Row)
	}
	order, err := minimumDegree(ctx, neighbours)
	if err != nil {
		return nil, err
	}
	p := &Pattern{order: order, above: make([][]link, n), parent: slices.Repeat([]int{-1}, n)}
	place := make([]int, n)
	for i, node := range p.order {
		place[node] = i
	}
	for index, e := range entries {
		row, col := min(place[e.Row], place[e.Col]), max(place[e.Row], place[e.Col])
		p.above[col] = append(p.above[col], link{row, index})
	}
	if err := p.countColumns(); err != nil {
		return nil, err
	}
	p.listRows()
	return p, nil
}

func (p *Pattern) countColumns() error {
	n := len(p.order)
	counts, seenAt := make([]int, n), make([]int, n)
	for k, links := range p.above {
		seenAt[k] = k
		for _, l := range links {
			for i := l.row; seenAt[i] != k; i = p.parent[i] {
				if p.parent[i] < 0 {
					p.parent[i] = k
				}
				seenAt[i] = k
				counts[i]++
				p.Fill++
			}
		}
		if p.Fill > maxFill {
			return errTooFull
		}
	}
	p.starts = make([]int, n+1)
	for i, count := range counts {
		p.starts[i+1] = p.starts[i] + count
		p.Work += float64(count) * float64(count+1) / 2
	}
	return nil
}

func (p *Pattern) listRows() {
	n, all := len(p.order), make([]int32, 0, p.Fill)
	path, seenAt := make([]int32, n), make([]int, n)
	for k, links := range p.above {
		top := n
		seenAt[k] = k
		for _, l := range links {
			length := 0
			for i := l.row; seenAt[i] != k; i = p.parent[i] {
				path[length], seenAt[i] = int32(i), k
				length++
			}
			top -= length
			copy(path[top:], path[:length])
		}
		all = append(all, path[top:]...)
		p.rows = append(p.rows, all[len(all)-(n-top):])
	}
}

// An LDL is the numbers of a factorisation. It is for the use of one goroutine, and allocates only once.
type LDL struct {
	*Pattern
	// Spent counts the multiplications in factoring so far. Entries that are 0 cost none.
	Spent float64

	rowOf          []int32
	values, pivots []float64
	row            []float64 // 0 between calls
	ends           []int
}

// NewLDL returns room for a factorisation with this pattern.
func (p *Pattern) NewLDL() *LDL {
	n := len(p.order)
	return &LDL{
		Pattern: p, rowOf: make([]int32, p.Fill), values: make([]float64, p.Fill), pivots: make([]float64, n),
		row: make([]float64, n), ends: make([]int, n),
	}
}

// Factor takes the diagonal, and a value for each entry that was analysed. It returns the number of positive
// pivots, which is that of the matrix's positive eigenvalues. A pivot of 0 makes [LDL.Solve] return NaN.
func (f *LDL) Factor(diagonal, offDiagonal []float64) (positive int) {
	copy(f.ends, f.starts)
	for k := range f.order {
		pivot := diagonal[f.order[k]]
		for _, l := range f.above[k] {
			f.row[l.row] += offDiagonal[l.index]
		}
		for _, i := range f.rows[k] {
			value := f.row[i]
			f.row[i] = 0
			if value != 0 {
				f.Spent += float64(f.ends[i] - f.starts[i])
				f.subtractColumn(int(i), value)
				f.rowOf[f.ends[i]], f.values[f.ends[i]] = int32(k), value/f.pivots[i]
				pivot -= value * value / f.pivots[i]
				f.ends[i]++
			}
		}
		f.pivots[k] = pivot
		if pivot > 0 {
			positive++
		}
	}
	return positive
}

// Copy takes the numbers of another factorisation with the same pattern.
func (f *LDL) Copy(from *LDL) {
	copy(f.rowOf, from.rowOf)
	copy(f.values, from.values)
	copy(f.pivots, from.pivots)
	copy(f.ends, from.ends)
}

// subtractColumn takes a multiple of column i of L off row. The last columns tend to be full, which is much quicker.
func (f *LDL) subtractColumn(i int, multiple float64) {
	rows, values := f.rowOf[f.starts[i]:f.ends[i]], f.values[f.starts[i]:f.ends[i]]
	if n := len(rows); n >= 8 && int(rows[n-1]-rows[0]) == n-1 {
		linalg.AddScaled(f.row[rows[0]:][:n], -multiple, values)
		return
	}
	for at, row := range rows {
		f.row[row] -= values[at] * multiple
	}
}

// Solve replaces b by the solution of Mx = b.
func (f *LDL) Solve(b []float64) {
	x := f.row
	for i, node := range f.order {
		x[i] = b[node]
	}
	for i := range x {
		f.subtractColumn(i, x[i])
	}
	for i := len(x) - 1; i >= 0; i-- {
		values, sum := f.values[f.starts[i]:f.ends[i]], x[i]/f.pivots[i]
		for at, row := range f.rowOf[f.starts[i]:f.ends[i]] {
			sum -= values[at] * x[row]
		}
		x[i], b[f.order[i]] = sum, sum
	}
	clear(x)
}
