package linalg

import (
	"math"
	"slices"

	"admmlab/engine/internal/kernel"
)

// A cosineTransform takes the DCT-II down every column of an image at once, in
// place, by Lee's recursion. Each of its operations runs along whole rows, which
// is several times as quick as gonum's FFT on one column after another.
//
// For an even length n, the sums of mirrored entries give the even frequencies,
// and their scaled differences give the odd ones, each by a transform of length n/2.
// An odd length is transformed by a matrix product.
type cosineTransform struct {
	// frequencies[k] is the row in which frequency k ends up.
	frequencies []int

	forward, transposed cosinePlan
	oddParts            [][]int // the rows of each transform at the foot of the recursion, if it has more than one
}

// A cosinePlan is the recursion written out.
type cosinePlan struct {
	splits kernel.Pairs // into sums and differences
	odd    kernel.Square
	joins  kernel.Pairs // of neighbouring frequencies of the differences
}

func newCosineTransform(n int) *cosineTransform {
	t := &cosineTransform{}
	t.frequencies = t.plan(Places(n))

	t.transposed.splits = t.forward.splits.Reversed(func(p kernel.Pair) kernel.Pair {
		return kernel.Pair{U: p.U, V: p.V, A: p.B, B: p.A}
	})
	t.transposed.joins = t.forward.joins.Reversed(func(p kernel.Pair) kernel.Pair {
		return kernel.Pair{U: p.V, V: p.U}
	})
	if t.oddParts != nil {
		n := len(t.oddParts[0])
		entries := make([]float64, n*n)
		for i := range entries {
			entries[i] = math.Cos(math.Pi * float64(i/n) * (float64(i%n) + 0.5) / float64(n))
		}
		t.forward.odd, t.transposed.odd = kernel.NewSquare(entries, n, n, 1), kernel.NewSquare(entries, n, 1, n)
	}
	return t
}

// plan adds the transform of the entries in some rows to the forward plan, and returns the row of each frequency.
func (t *cosineTransform) plan(rows []int) (frequencies []int) {
	n := len(rows)
	if n%2 == 1 {
		if n > 1 {
			t.oddParts = append(t.oddParts, rows)
		}
		return rows
	}
	mirrored := slices.Clone(rows[n/2:])
	slices.Reverse(mirrored)
	for i, mirror := range mirrored {
		scale := 0.5 / math.Cos(math.Pi*(float64(i)+0.5)/float64(n))
		t.forward.splits.Append(kernel.Pair{U: rows[i], V: mirror, A: 1, B: scale})
	}
	even, odd := t.plan(rows[:n/2]), t.plan(mirrored)
	for k := range odd {
		frequencies = append(frequencies, even[k], odd[k])
		if k > 0 {
			t.forward.joins.Append(kernel.Pair{U: odd[k-1], V: odd[k]})
		}
	}
	return frequencies
}

func (t *cosineTransform) apply(p *kernel.Panel) {
	p.Mix(&t.forward.splits)
	t.multiply(p, t.forward.odd)
	p.Add(&t.forward.joins)
}

// applyTranspose is the inverse, but for a factor of 1/n on frequency 0 and 2/n on the rest.
func (t *cosineTransform) applyTranspose(p *kernel.Panel) {
	p.Add(&t.transposed.joins)
	t.multiply(p, t.transposed.odd)
	p.Mix(&t.transposed.splits)
}

func (t *cosineTransform) multiply(p *kernel.Panel, m kernel.Square) {
	for _, rows := range t.oddParts {
		p.Multiply(m, rows)
	}
}
