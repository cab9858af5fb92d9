package linalg

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func randomMatrix(random *rand.Rand, rows, cols int) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, a)
	return a
}

func TestGramSolvesEveryShapeAndShift(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		rows, cols := 1+random.IntN(12), 1+random.IntN(12)
		var a mat.Dense // often rank-deficient
		rank := 1 + random.IntN(12)
		a.Mul(randomMatrix(random, rows, rank), randomMatrix(random, rank, cols))
		gram, err := NewGram(t.Context(), &a)
		if err != nil {
			t.Fatal(err)
		}
		c, s := math.Pow(10, 4*random.Float64()-2), 4*random.Float64()
		h, x := randomMatrix(random, 1, cols).RawRowView(0), make([]float64, cols)
		gram.Solve(x, c, s, h)

		var back mat.Dense
		column := mat.NewDense(cols, 1, x)
		back.Product(a.T(), &a, column)
		back.Apply(func(i, _ int, v float64) float64 { return s*v + c*x[i] }, &back)
		if !mat.EqualApprox(&back, mat.NewDense(cols, 1, h), 1e-8) {
			t.Errorf("%d×%d, c = %g: the solution does not satisfy the system", rows, cols, c)
		}

		var svd mat.SVD
		svd.Factorize(&a, mat.SVDNone)
		want := math.Pow(svd.Values(nil)[0], 2)
		if alone, _ := SquaredNorm(t.Context(), &a); math.Abs(alone/want-1) > 1e-10 || math.Abs(gram.SquaredNorm()/want-1) > 1e-10 {
			t.Errorf("%d×%d: ‖A‖² = %g and %g, want %g", rows, cols, alone, gram.SquaredNorm(), want)
		}
	}
}

func TestSymmetricNormSeesNegativeEigenvalues(t *testing.T) {
	if got, err := SymmetricNorm(t.Context(), mat.NewDense(2, 2, []float64{1, 2, 2, -2})); err != nil || math.Abs(got-3) > 1e-14 {
		t.Errorf("got %g, %v; want 3", got, err)
	}
}

func TestCancellingDoesNotWaitForTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	_, err := abandonable(ctx, func() (int, error) {
		cancel()
		<-release
		return 0, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSmoothNeverLeavesSubnormals(t *testing.T) {
	z := []float64{1}
	for range 100_000 {
		if Smooth(z, []float64{0}, 0.03); z[0] != 0 && z[0] < 0x1p-1022 {
			t.Fatalf("z = %g", z[0])
		}
	}
}
