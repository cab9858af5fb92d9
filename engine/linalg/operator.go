package linalg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An Operator is a linear map M. It must be safe for concurrent use.
type Operator interface {
	Dims() (rows, cols int)
	// Apply sets dst to Mx, and ApplyTranspose sets it to Mᵀy.
	Apply(dst, x []float64)
	ApplyTranspose(dst, y []float64)
	// Spectrum returns the least and greatest eigenvalues of MMᵀ. The least is
	// positive exactly when M is onto; 0, and any upper bound, will do if they are not known.
	Spectrum() (least, greatest float64)
}

// A Solve sets x to (c·I + s·MᵀM)⁻¹h, for c > 0 and s ≥ 0. x must not overlap h.
type Solve func(x []float64, c, s float64, h []float64)

// An Invertible is an Operator that can solve its shifted systems directly.
type Invertible interface {
	Operator
	// NewSolve returns a Solve for the use of one goroutine.
	NewSolve() Solve
}

// Copies is the map from an N-vector x to (x, x, …), with Count copies.
type Copies struct{ N, Count int }

// Identity returns the identity on n-vectors.
func Identity(n int) Copies { return Copies{N: n, Count: 1} }

// Dims implements Operator.
func (m Copies) Dims() (rows, cols int) { return m.Count * m.N, m.N }

// Apply implements Operator.
func (m Copies) Apply(dst, x []float64) {
	for i := range m.Count {
		copy(dst[i*m.N:], x)
	}
}

// ApplyTranspose implements Operator.
func (m Copies) ApplyTranspose(dst, y []float64) {
	copy(dst, y)
	for i := 1; i < m.Count; i++ {
		floats.Add(dst, y[i*m.N:(i+1)*m.N])
	}
}

// Spectrum implements Operator.
func (m Copies) Spectrum() (least, greatest float64) {
	if m.Count == 1 {
		return 1, 1
	}
	return 0, float64(m.Count)
}

// NewSolve implements Invertible.
func (m Copies) NewSolve() Solve {
	return func(x []float64, c, s float64, h []float64) { floats.ScaleTo(x, 1/(c+s*float64(m.Count)), h) }
}

// Differences is the map (Dx)ᵢ = xᵢ₊₁ − xᵢ on N-vectors, for N ≥ 2.
type Differences struct{ N int }

// Dims implements Operator.
func (d Differences) Dims() (rows, cols int) { return d.N - 1, d.N }

// Apply implements Operator.
func (d Differences) Apply(dst, x []float64) { floats.SubTo(dst, x[1:], x[:d.N-1]) }

// ApplyTranspose implements Operator.
func (d Differences) ApplyTranspose(dst, y []float64) {
	dst[0] = 0
	copy(dst[1:], y)
	floats.Sub(dst[:d.N-1], y)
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
			// A pivot is s plus an excess, but for the last. Carrying the excess
			// avoids subtracting nearly equal numbers when s dwarfs c.
			excess := c
			for i := range d.N - 1 {
				inversePivots[i] = 1 / (s + excess)
				excess = c + s*excess*inversePivots[i]
			}
			inversePivots[d.N-1] = 1 / excess
		}
		carried := 0.0
		for i, inverse := range inversePivots {
			x[i] = (h[i] + s*carried) * inverse
			carried = x[i]
		}
		for i := d.N - 2; i >= 0; i-- {
			x[i] += s * inversePivots[i] * x[i+1]
		}
	}
}

// A Matrix is a dense Operator.
type Matrix struct {
	a    *mat.Dense
	gram *Gram
}

// NewMatrix copies M and decomposes its smaller side.
func NewMatrix(ctx context.Context, m *mat.Dense) (*Matrix, error) {
	if err := CheckMatrix("M", m); err != nil {
		return nil, err
	}
	m = mat.DenseCopyOf(m)
	gram, err := NewGram(ctx, m)
	if err != nil {
		return nil, err
	}
	return &Matrix{a: m, gram: gram}, nil
}

// Dims implements Operator.
func (m *Matrix) Dims() (rows, cols int) { return m.a.Dims() }

// Apply implements Operator.
func (m *Matrix) Apply(dst, x []float64) { MulVec(dst, m.a, x) }

// ApplyTranspose implements Operator.
func (m *Matrix) ApplyTranspose(dst, y []float64) {
	clear(dst)
	AddMulTransVec(dst, 1, m.a, y)
}

// Rank returns the numerical rank.
func (m *Matrix) Rank() int { return m.gram.Rank() }

// Spectrum implements Operator.
func (m *Matrix) Spectrum() (least, greatest float64) {
	if rows, _ := m.Dims(); m.Rank() == rows {
		least = m.gram.eigen.Least()
	}
	return least, m.gram.SquaredNorm()
}

// NewSolve implements Invertible.
func (m *Matrix) NewSolve() Solve { return m.gram.Solve }
