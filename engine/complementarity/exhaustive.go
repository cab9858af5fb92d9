package complementarity

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/engine/stepwise"
)

// MaxExhaustive is the most unknowns for which BestSubsets will try every support.
const MaxExhaustive = 22

// BestSubsets tries every support of a regression, and returns the best fit of
// each size from 0 up to the rank of A. Whatever γ is, the exact optimum is among them.
func (p *Problem) BestSubsets(ctx context.Context) ([][]float64, error) {
	r, n := p.regression, p.size()
	if r == nil {
		return nil, errNotRegression
	}
	if n > MaxExhaustive {
		return nil, fmt.Errorf("%d unknowns are too many to try every support; the limit is %d", n, MaxExhaustive)
	}
	e := newEnumeration(r, n)
	e.extend(ctx, 0, 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var fits [][]float64
	for size := 0; size <= n && !math.IsInf(e.least[size], 1); size++ {
		s := r.newSubset()
		for j := range n {
			if e.best[size]>>j&1 == 1 {
				s.Add(j)
			}
		}
		fits = append(fits, s.Solution())
	}
	return fits, nil
}

// enumeration walks the supports depth first. Its table at each depth holds the
// inner products of the later columns and of b, less their parts in the span of
// the support so far. The corner, for b with itself, is then ‖Ax − b‖².
type enumeration struct {
	n      int
	tables [][]float64 // upper triangles, n + 1 wide
	least  []float64   // ‖Ax − b‖² of the best support of each size
	best   []uint32    // that support, as bits
}

func newEnumeration(r *regression, n int) *enumeration {
	e := &enumeration{n: n, least: slices.Repeat([]float64{math.Inf(1)}, n+1), best: make([]uint32, n+1)}
	vectors := make([][]float64, n, n+1)
	for j := range vectors {
		vectors[j] = r.Column(j)
	}
	vectors = append(vectors, r.b)
	for range n + 1 {
		e.tables = append(e.tables, make([]float64, (n+1)*(n+1)))
	}
	for i, u := range vectors {
		for j, v := range vectors {
			e.tables[0][i*(n+1)+j] = linalg.Dot(u, v)
		}
	}
	return e
}

// extend visits a support, and all that add only columns from first onwards.
func (e *enumeration) extend(ctx context.Context, support uint32, first int) {
	size, width := bits.OnesCount32(support), e.n+1
	table := e.tables[size]
	if misfit := table[len(table)-1]; misfit < e.least[size] {
		e.least[size], e.best[size] = misfit, support
	}
	if size < 4 && ctx.Err() != nil {
		return
	}
	for j := first; j < e.n; j++ {
		pivotRow := table[j*width : (j+1)*width]
		if pivotRow[j] <= stepwise.Independent*e.tables[0][j*width+j] {
			continue
		}
		next := e.tables[size+1]
		for i := j + 1; i < width; i++ {
			share := pivotRow[i] / pivotRow[j]
			for k := i; k < width; k++ {
				next[i*width+k] = table[i*width+k] - share*pivotRow[k]
			}
		}
		e.extend(ctx, support|1<<j, j+1)
	}
}
