package linalg

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

var errNoEigenvalues = errors.New("the eigenvalues of the matrix could not be computed")

// SquaredNorm returns ‖A‖₂², the largest eigenvalue of AᵀA.
func SquaredNorm(ctx context.Context, a *mat.Dense) (float64, error) {
	return abandonable(ctx, func() (float64, error) {
		gram := smallerGram(a)
		// Lanczos's method is the quicker for a large matrix, provided that its squares cannot overflow or underflow.
		if n := gram.SymmetricDim(); n > 500 && gram.Trace() < 1e50 && gram.Trace() > 1e-50 {
			return NewTopPair(n, n).Find(mat.DenseCopyOf(gram).RawMatrix().Data), nil
		}
		s, err := reduced(gram)
		return max(s.values[0], 0), err
	})
}

// Eigenvalues returns those of a symmetric Q, descending.
func Eigenvalues(ctx context.Context, q *mat.Dense) ([]float64, error) {
	return abandonable(ctx, func() ([]float64, error) {
		s, err := reduced(symmetricCopy(q))
		return s.values, err
	})
}

// reduced finds the eigenvalues, and overwrites its argument.
func reduced(m *mat.SymDense) (*symmetric, error) {
	n := m.SymmetricDim()
	s := &symmetric{
		tridiagonal: newTridiagonal(n), n: n, stride: n, a: m.RawSymmetric().Data, w: make([]float64, 3*n),
	}
	s.decompose()
	if math.IsNaN(s.values[0]) {
		return s, errNoEigenvalues
	}
	return s, nil
}

// smallerGram returns AAᵀ if A is wide, and AᵀA otherwise.
func smallerGram(a *mat.Dense) *mat.SymDense {
	if isWide(a) {
		return gramMatrix(blas.NoTrans, a)
	}
	return gramMatrix(blas.Trans, a)
}

func isWide(a *mat.Dense) bool {
	rows, cols := a.Dims()
	return rows < cols
}

// abandonable returns the result of work, or the context's error as soon as
// there is one. A decomposition cannot be interrupted, so abandoned work runs to its end
// in the background; it must not write to anything that it shares.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var zero, result T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { // no caller could recover from a panic on this goroutine
			if fault := recover(); fault != nil {
				err = fmt.Errorf("a decomposition failed, which is a bug: %v", fault)
			}
			done <- err
		}()
		result, err = work()
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}
