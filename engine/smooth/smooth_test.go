package smooth

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestGradientsAndLipschitzConstants(t *testing.T) {
	const n = 4
	random := rand.New(rand.NewPCG(12, 12))
	normals := func(count int) []float64 {
		v := make([]float64, count)
		for i := range v {
			v[i] = random.NormFloat64()
		}
		return v
	}
	a, q := mat.NewDense(3, n, normals(3*n)), mat.DenseCopyOf(mat.NewSymDense(n, normals(n*n)))
	leastSquares, _ := NewLeastSquares(t.Context(), a, normals(3))
	quadratic, _ := NewQuadratic(t.Context(), q, normals(n))
	softplus, _ := NewSoftplus(t.Context(), a)

	for _, f := range []Function{leastSquares, quadratic, softplus, Negated{leastSquares}, Distance{normals(n), 3}} {
		steepest := 0.0
		for range 500 {
			x, y, atX, atY := normals(n), normals(n), make([]float64, n), make([]float64, n)
			value := func(x []float64) float64 { return f.Eval(nil, x) }
			numerical := fd.Gradient(nil, value, x, &fd.Settings{Formula: fd.Central})
			if f.Eval(atX, x) != value(x) || !floats.EqualApprox(atX, numerical, 1e-6) {
				t.Fatalf("%T: the gradient at %v is not %v", f, x, atX)
			}
			f.Eval(atY, y)
			steepest = max(steepest, floats.Distance(atX, atY, 2)/floats.Distance(x, y, 2))
		}
		if l := f.Lipschitz(); steepest > l*(1+1e-12) || steepest < l/2 || !Takes(f, n) || Takes(f, n+1) {
			t.Errorf("%T: L = %g, where the steepest change seen is %g", f, l, steepest)
		}
	}
	if value := softplus.Eval(nil, slices.Repeat([]float64{1e6}, n)); math.IsInf(value, 0) {
		t.Error("softplus overflows")
	}
}
