package linalg

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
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
		alone, _ := SquaredNorm(t.Context(), &a)
		if math.Abs(alone/want-1) > 1e-10 || math.Abs(gram.SquaredNorm()/want-1) > 1e-10 {
			t.Errorf("%d×%d: ‖A‖² = %g and %g, want %g", rows, cols, alone, gram.SquaredNorm(), want)
		}
	}
}

func TestEigenvaluesDescend(t *testing.T) {
	got, err := Eigenvalues(t.Context(), mat.NewDense(2, 2, []float64{1, 2, 2, -2}))
	if err != nil || !floats.EqualApprox(got, []float64{2, -3}, 1e-14) {
		t.Errorf("got %g, %v; want 2 and −3", got, err)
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
		Smooth(z, []float64{0}, 0.03)
		if z[0] != 0 && z[0] < 0x1p-1022 {
			t.Fatalf("z = %g", z[0])
		}
	}
}

// denseOf builds an operator's matrix from what it does to the axes.
func denseOf(m Operator) *mat.Dense {
	rows, cols := m.Dims()
	dense, column := mat.NewDense(rows, cols, nil), make([]float64, rows)
	for j := range cols {
		axis := make([]float64, cols)
		axis[j] = 1
		m.Apply(column, axis)
		dense.SetCol(j, column)
	}
	return dense
}

func TestOperatorsAgreeWithTheirMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 13))
	wide, _ := NewMatrix(t.Context(), randomMatrix(random, 3, 5))
	tall, _ := NewMatrix(t.Context(), randomMatrix(random, 5, 3))
	const exact = 6 // the rest give only bounds on their spectra
	for i, m := range []Invertible{
		Identity(3),
		Copies{2, 3},
		Differences{2},
		Differences{9},
		wide, tall,
		SecondDifferences{3},
		SecondDifferences{9},
		Gradient{1, 1},
		Gradient{1, 4},
		Gradient{3, 1},
		Gradient{4, 7},
		Gradient{24, 3},
		Gradient{3, 2*panelWidth + 5},
		Normal{wide},
		Normal{tall},
	} {
		rows, cols := m.Dims()
		dense, y, h := denseOf(m), randomMatrix(random, rows, 1), randomMatrix(random, cols, 1)
		got := mat.NewDense(cols, 1, nil)
		var want mat.Dense
		m.ApplyTranspose(got.RawMatrix().Data, y.RawMatrix().Data)
		want.Mul(dense.T(), y)
		if !mat.EqualApprox(got, &want, 1e-12) {
			t.Errorf("%v: the transpose is wrong", m)
		}

		solve := m.NewSolve()
		for _, s := range []float64{0, 0.3, 40, 0.3} {
			solve(got.RawMatrix().Data, 2, s, h.RawMatrix().Data)
			want.Product(dense.T(), dense, got)
			want.Apply(func(i, _ int, v float64) float64 { return s*v + 2*got.At(i, 0) }, &want)
			if !mat.EqualApprox(&want, h, 1e-10) {
				t.Errorf("%v: the solve at s = %g is wrong", m, s)
			}
		}

		var outer mat.Dense
		outer.Mul(dense, dense.T())
		eigen, _ := NewEigen(t.Context(), &outer)
		least, greatest := m.Spectrum()
		miss := math.Abs(least-eigen.Least()) + math.Abs(greatest-eigen.Norm())
		if i < exact && miss > 1e-10 || least > eigen.Least()+1e-10 || greatest < eigen.Norm()-1e-10 {
			t.Errorf("%v: spectrum %g to %g, want %g to %g", m, least, greatest, eigen.Least(), eigen.Norm())
		}
	}
}

func TestNearestInConeMeetsItsOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 14))
	for range 300 {
		n := 1 + random.IntN(6)
		generators := make([][]float64, random.IntN(10))
		for j := range generators {
			generators[j] = Unit(randomMatrix(random, 1, n).RawRowView(0))
			if j > 0 && random.IntN(4) == 0 {
				floats.ScaleTo(generators[j], float64(1-2*random.IntN(2)), generators[j-1]) // a repeat or an opposite
			}
		}
		target := randomMatrix(random, 1, n).RawRowView(0)
		weights, rest, err := NearestInCone(t.Context(), generators, target)
		sum := slices.Clone(rest)
		for j, g := range generators {
			floats.AddScaled(sum, weights[j], g)
			if pull := floats.Dot(g, rest); weights[j] < 0 || pull > 1e-9 || weights[j]*pull < -1e-7 {
				t.Fatalf("generator %d has weight %g and pull %g", j, weights[j], pull)
			}
		}
		if err != nil || !floats.EqualApprox(sum, target, 1e-9) {
			t.Fatalf("the parts do not add up to the target: %v", err)
		}
	}
}

func TestAPanicInADecompositionIsAnError(t *testing.T) {
	_, err := abandonable(t.Context(), func() (int, error) { panic("no convergence") })
	if err == nil || !strings.Contains(err.Error(), "no convergence") {
		t.Errorf("got %v", err)
	}
}

func TestABasisFitsItsVectorsAndSkipsADependentOne(t *testing.T) {
	basis := BasisOf([][]float64{{0, 0, 0}, {1, 1, 0}, {2, 2, 0}, {0, 1, 0}}, 1e-12)
	rest := []float64{3, 5, 7}
	weights := basis.Weights(basis.Split(rest))
	if !floats.EqualApprox(append(weights, rest...), []float64{0, 3, 0, 2, 0, 0, 7}, 1e-14) {
		t.Errorf("the weights are %v, and leave %v", weights, rest)
	}
}
