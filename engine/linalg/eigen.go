package linalg

import (
	"context"

	"gonum.org/v1/gonum/mat"
)

// An Eigen is the decomposition M = V·diag(e)·Vᵀ of a symmetric matrix. It solves
// (c·I + s·M)x = h for any c and s, and is safe for concurrent use.
type Eigen struct {
	vectors *mat.Dense // Vᵀ: a row for each eigenvalue
	values  []float64  // e, descending
}

// NewEigen decomposes a symmetric M.
func NewEigen(ctx context.Context, m *mat.Dense) (*Eigen, error) {
	s := symmetricCopy(m)
	return abandonable(ctx, func() (*Eigen, error) { return decompose(s) })
}

func symmetricCopy(m *mat.Dense) *mat.SymDense {
	n, _ := m.Dims()
	return mat.NewSymDense(n, mat.DenseCopyOf(m).RawMatrix().Data)
}

// decompose overwrites its argument.
func decompose(m *mat.SymDense) (*Eigen, error) {
	s, err := reduced(m)
	if err != nil {
		return nil, err
	}
	s.vectors = make([]float64, s.n*s.n)
	return &Eigen{vectors: mat.NewDense(s.n, s.n, s.leading(s.n)), values: s.values}, nil
}

// Least returns the least eigenvalue.
func (e *Eigen) Least() float64 { return e.values[len(e.values)-1] }

// Norm returns ‖M‖₂.
func (e *Eigen) Norm() float64 { return max(-e.Least(), e.values[0]) }

// Solve sets x to (c·I + s·M)⁻¹h, which is V[Vᵀh/(c + s·e)], in one pass over V. x must not overlap h.
func (e *Eigen) Solve(x []float64, c, s float64, h []float64) {
	clear(x)
	pass{a: e.vectors.RawMatrix(), x: h, weigh: weighing{e: e.values, c: c, s: s}, scale: 1, dst: x}.run()
}
