package linalg

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"

	"admmlab/engine/linalg/internal/kernel"
)

// Importing this package speeds up gonum's own products and factorisations,
// unless the program has already chosen another BLAS.
func init() {
	if _, stock := blas64.Implementation().(gonum.Implementation); stock {
		blas64.Use(kernel.BLAS{})
	}
}
