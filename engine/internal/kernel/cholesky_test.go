package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/gonum"
)

func TestCholeskyGivesTheBitsOfGonumOnTheFastBLAS(t *testing.T) {
	defer blas64.Use(blas64.Implementation())
	blas64.Use(BLAS{})

	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 7, choleskyBlock, choleskyBlock + 1, 3*choleskyBlock + 5} {
		got := make([]float64, n*n)
		for i := range got {
			got[i] = random.Float64()
		}
		for i := range n {
			got[i*n+i] += float64(n) // diagonally dominant, and so positive definite
		}
		want := slices.Clone(got)
		gonum.Implementation{}.Dpotrf(blas.Upper, n, want, n)
		if !Cholesky(got, n) || !slices.Equal(got, want) {
			t.Errorf("the factors of order %d differ", n)
		}
	}
	if Cholesky([]float64{1, 2, 2, 1}, 2) {
		t.Error("an indefinite matrix was factorised")
	}
}
