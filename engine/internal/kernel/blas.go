package kernel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// BLAS is gonum's implementation with faster matrix products.
type BLAS struct{ gonum.Implementation }

// Dgemm sets C to alpha·op(A)·op(B) + beta·C.
func (BLAS) Dgemm(
	tA, tB blas.Transpose, m, n, k int,
	alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int,
) {
	if n == 0 {
		return
	}
	product{
		c: c, stride: ldc, rows: m, cols: n, depth: k, scale: alpha, keep: beta,
		a: newOperand(a, lda, tA == blas.NoTrans), b: newOperand(b, ldb, tB != blas.NoTrans),
	}.run()
}

// Dsyrk sets one triangle of C to that of alpha·op(A)·op(A)ᵀ + beta·C.
func (impl BLAS) Dsyrk(
	ul blas.Uplo, tA blas.Transpose, n, k int,
	alpha float64, a []float64, lda int, beta float64, c []float64, ldc int,
) {
	if ul != blas.Upper {
		impl.Implementation.Dsyrk(ul, tA, n, k, alpha, a, lda, beta, c, ldc)
		return
	}
	side := newOperand(a, lda, tA == blas.NoTrans)
	product{
		c: c, stride: ldc, rows: n, cols: n, depth: k, scale: alpha, keep: beta, a: side, b: side, upperOnly: true,
	}.run()
}

func newOperand(data []float64, stride int, sumsAlongRows bool) operand {
	if sumsAlongRows {
		return operand{data, stride, 1}
	}
	return operand{data, 1, stride}
}
