package linalg

import (
	"math"

	"admmlab/engine/internal/kernel"
)

// Differences is the map (Dx)ᵢ = xᵢ₊₁ − xᵢ on N-vectors, for N ≥ 2.
type Differences struct{ N int }

// Dims implements Operator.
func (d Differences) Dims() (rows, cols int) { return d.N - 1, d.N }

// Apply implements Operator.
func (d Differences) Apply(dst, x []float64) { SubTo(dst, x[1:], x[:d.N-1]) }

// ApplyTranspose implements Operator.
func (d Differences) ApplyTranspose(dst, y []float64) {
	dst[0], dst[d.N-1] = -y[0], y[d.N-2]
	SubTo(dst[1:d.N-1], y, y[1:])
}

// Spectrum implements Operator.
func (d Differences) Spectrum() (least, greatest float64) {
	sin, cos := math.Sincos(math.Pi / float64(2*d.N))
	return 4 * sin * sin, 4 * cos * cos
}

// NewSolve implements Invertible. The matrix is tridiagonal, so its LDLᵀ
// factorisation and each solve take linear time.
func (d Differences) NewSolve() Solve {
	inversePivots := make([]float64, d.N)
	factoredC, factoredS := math.NaN(), math.NaN()
	return func(x []float64, c, s float64, h []float64) {
		if c != factoredC || s != factoredS {
			factoredC, factoredS = c, s
			factorPath(inversePivots, c, s)
		}
		kernel.SolvePath(x, inversePivots, s, h)
	}
}

// factorPath finds the inverse pivots of c·I + s·DᵀD.
func factorPath(inversePivots []float64, c, s float64) {
	// A pivot is s plus an excess, but for the last. Carrying the excess avoids
	// subtracting nearly equal numbers when s dwarfs c.
	excess, last := c, len(inversePivots)-1
	for i := range last {
		inversePivots[i] = 1 / (s + excess)
		excess = c + s*excess*inversePivots[i]
	}
	inversePivots[last] = 1 / excess
}

// SecondDifferences is the map (Bx)ᵢ = xᵢ − 2xᵢ₊₁ + xᵢ₊₂ on N-vectors, for N ≥ 3.
type SecondDifferences struct{ N int }

var secondDifference = [3]float64{1, -2, 1}

// Dims implements Operator.
func (d SecondDifferences) Dims() (rows, cols int) { return d.N - 2, d.N }

// Apply implements Operator.
func (d SecondDifferences) Apply(dst, x []float64) {
	for i := range dst {
		dst[i] = x[i] - 2*x[i+1] + x[i+2]
	}
}

// ApplyTranspose implements Operator.
func (d SecondDifferences) ApplyTranspose(dst, y []float64) {
	clear(dst)
	for offset, weight := range secondDifference {
		AddScaled(dst[offset:offset+len(y)], weight, y)
	}
}

// Spectrum implements Operator, with bounds.
func (d SecondDifferences) Spectrum() (least, greatest float64) { return 0, 16 }

// NewSolve implements Invertible. The matrix has five diagonals, so its LDLᵀ
// factorisation and each solve take linear time.
func (d SecondDifferences) NewSolve() Solve {
	// Row i of L is (far, near, 1). Two spare entries at the end save special cases.
	pivot, near, far := make([]float64, d.N+2), make([]float64, d.N+2), make([]float64, d.N+2)
	factoredC, factoredS := math.NaN(), math.NaN()
	factor := func(c, s float64) {
		clear(pivot)
		clear(near)
		clear(far)
		for i := range d.N - 2 { // add s·BᵀB, a row of B at a time
			pivot[i], pivot[i+1], pivot[i+2] = pivot[i]+s, pivot[i+1]+4*s, pivot[i+2]+s
			near[i+1], near[i+2], far[i+2] = near[i+1]-2*s, near[i+2]-2*s, s
		}
		for i := range d.N {
			pivot[i] += c
			first, second := near[i+1]/pivot[i], far[i+2]/pivot[i]
			pivot[i+1] -= first * near[i+1]
			pivot[i+2] -= second * far[i+2]
			near[i+2] -= second * near[i+1]
			near[i+1], far[i+2] = first, second
		}
	}
	return func(x []float64, c, s float64, h []float64) {
		if c != factoredC || s != factoredS {
			factoredC, factoredS = c, s
			factor(c, s)
		}
		var last, beforeLast float64
		for i := range x {
			last, beforeLast = h[i]-near[i]*last-far[i]*beforeLast, last
			x[i] = last / pivot[i]
		}
		last, beforeLast = 0, 0
		for i := d.N - 1; i >= 0; i-- {
			last, beforeLast = x[i]-near[i+1]*last-far[i+2]*beforeLast, last
			x[i] = last
		}
	}
}
