package linalg

import (
	"math"
	"slices"

	"admmlab/engine/internal/kernel"
)

// A cosineTransform takes the DCT-II down every column of an image at once, in
// place, by Lee's recursion. Each of its operations runs along whole rows, which
// makes it about three times as quick as gonum's FFT on one column after another.
//
// For an even length n, the sums of mirrored entries give the even frequencies,
// and their scaled differences give the odd ones, each by a transform of length n/2.
type cosineTransform struct {
	rows []int // where the entries are, in order
	// frequencies[k] is the row in which frequency k ends up.
	frequencies []int

	sums, differences  *cosineTransform // nil if the length is odd
	scales             []float64        // of the differences
	matrix, transposed kernel.Square    // for an odd length, the whole transform
}

func newCosineTransform(rows []int) *cosineTransform {
	n, t := len(rows), &cosineTransform{rows: rows, frequencies: slices.Clone(rows)}
	if n%2 == 1 {
		entries := make([]float64, n*n)
		for i := range entries {
			entries[i] = math.Cos(math.Pi * float64(i/n) * (float64(i%n) + 0.5) / float64(n))
		}
		t.matrix, t.transposed = kernel.NewSquare(entries, n, n, 1), kernel.NewSquare(entries, n, 1, n)
		return t
	}
	mirrored := slices.Clone(rows[n/2:])
	slices.Reverse(mirrored)
	t.sums, t.differences = newCosineTransform(rows[:n/2]), newCosineTransform(mirrored)
	for i := range n / 2 {
		t.scales = append(t.scales, 0.5/math.Cos(math.Pi*(float64(i)+0.5)/float64(n)))
		t.frequencies[2*i], t.frequencies[2*i+1] = t.sums.frequencies[i], t.differences.frequencies[i]
	}
	return t
}

// A grid is some columns of an image, row by row, with scratch for a [kernel.Square].
type grid struct {
	values, scratch []float64
	cols, stride    int
}

func (g *grid) row(i int) []float64 { return g.values[i*g.stride:][:g.cols] }

func (t *cosineTransform) apply(g *grid) {
	if t.sums == nil {
		t.multiply(g, t.matrix)
		return
	}
	for i, scale := range t.scales {
		kernel.Mix(g.row(t.sums.rows[i]), g.row(t.differences.rows[i]), 1, scale)
	}
	t.sums.apply(g)
	t.differences.apply(g)
	for k, odd := 1, t.differences.frequencies; k < len(odd); k++ {
		kernel.AddScaled(g.row(odd[k-1]), 1, g.row(odd[k]))
	}
}

// applyTranspose is the inverse, but for a factor of 1/n on frequency 0 and 2/n on the rest.
func (t *cosineTransform) applyTranspose(g *grid) {
	if t.sums == nil {
		t.multiply(g, t.transposed)
		return
	}
	for odd, k := t.differences.frequencies, len(t.scales)-1; k > 0; k-- {
		kernel.AddScaled(g.row(odd[k]), 1, g.row(odd[k-1]))
	}
	t.sums.applyTranspose(g)
	t.differences.applyTranspose(g)
	for i, scale := range t.scales {
		kernel.Mix(g.row(t.sums.rows[i]), g.row(t.differences.rows[i]), scale, 1)
	}
}

func (t *cosineTransform) multiply(g *grid, m kernel.Square) {
	if len(t.rows) > 1 {
		m.Multiply(g.values, t.rows, g.cols, g.stride, g.scratch)
	}
}
