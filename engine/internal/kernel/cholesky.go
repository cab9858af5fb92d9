package kernel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// choleskyBlock is the number of rows that are factorised together. The rounding depends on it.
const choleskyBlock = 64

// Cholesky overwrites the upper triangle of a symmetric n×n matrix A with the U for
// which UᵀU = A, and reports whether A is positive definite. It is LAPACK's blocked
// method, with the products taken by [BLAS].
func Cholesky(a []float64, n int) bool {
	var fast BLAS
	for first := 0; first < n; first += choleskyBlock {
		size := min(choleskyBlock, n-first)
		end := first + size

		above, diagonal := a[first:], a[first*n+first:]
		fast.Dsyrk(blas.Upper, blas.Trans, size, first, -1, above, n, 1, diagonal, n)
		if !(gonum.Implementation{}).Dpotf2(blas.Upper, size, diagonal, n) {
			return false
		}
		if end == n {
			break
		}

		aboveRight, right := a[end:], a[first*n+end:]
		fast.Dgemm(blas.Trans, blas.NoTrans, size, n-end, first, -1, above, n, aboveRight, n, 1, right, n)
		fast.Dtrsm(blas.Left, blas.Upper, blas.Trans, blas.NonUnit, size, n-end, 1, diagonal, n, right, n)
	}
	return true
}
