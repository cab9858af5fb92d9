package linalg

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/internal/kernel"
)

// UseFastBLAS makes gonum's own matrix products and factorisations use this
// package's kernels, which are faster and round differently. It affects the whole
// process, and does nothing if the program has already chosen another BLAS. Call
// it before any goroutine uses gonum.
//
// The solvers do not need it: they call the kernels directly.
func UseFastBLAS() {
	if _, stock := blas64.Implementation().(gonum.Implementation); stock {
		blas64.Use(fast)
	}
}

// fast takes this package's matrix products, whichever BLAS gonum is using.
var fast kernel.BLAS

// matrixProduct returns AB.
func matrixProduct(a, b *mat.Dense) *mat.Dense {
	left, right := a.RawMatrix(), b.RawMatrix()
	rows, cols := left.Rows, right.Cols
	data := make([]float64, rows*cols)
	fast.Dgemm(blas.NoTrans, blas.NoTrans, rows, cols, left.Cols,
		1, left.Data, left.Stride, right.Data, right.Stride, 0, data, cols)
	return mat.NewDense(rows, cols, data)
}

// gramMatrix returns AAᵀ for blas.NoTrans, and AᵀA for blas.Trans.
func gramMatrix(t blas.Transpose, a *mat.Dense) *mat.SymDense {
	raw := a.RawMatrix()
	n, depth := raw.Rows, raw.Cols
	if t == blas.Trans {
		n, depth = depth, n
	}
	data := make([]float64, n*n)
	fast.Dsyrk(blas.Upper, t, n, depth, 1, raw.Data, raw.Stride, 0, data, n)
	return mat.NewSymDense(n, data)
}
