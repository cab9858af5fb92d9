package linalg

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/kernel"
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
		kernel.Copy(dst[i*m.N:], x)
	}
}

// ApplyTranspose implements Operator.
func (m Copies) ApplyTranspose(dst, y []float64) {
	kernel.Copy(dst, y[:m.N])
	for i := 1; i < m.Count; i++ {
		AddScaledTo(dst, dst, 1, y[i*m.N:(i+1)*m.N])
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
