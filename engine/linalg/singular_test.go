package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// awkwardMatrices have spectra that are flat, clustered, graded or mostly zero.
func awkwardMatrices() map[string]*mat.Dense {
	r := rand.New(rand.NewPCG(5, 6))
	matrices := map[string]*mat.Dense{}
	for _, shape := range [][2]int{{1, 1}, {1, 7}, {7, 1}, {2, 2}, {30, 30}, {17, 60}, {150, 140}} {
		fill := func(entry func(i, j int) float64) *mat.Dense {
			m := mat.NewDense(shape[0], shape[1], nil)
			m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
			return m
		}
		add := func(name string, m *mat.Dense) { matrices[fmt.Sprint(name, shape)] = m }
		when := func(condition bool, value float64) float64 {
			if condition {
				return value
			}
			return 0
		}
		random := fill(func(_, _ int) float64 { return r.NormFloat64() })
		add("random", random)
		add("zero", fill(func(_, _ int) float64 { return 0 }))
		add("ones", fill(func(_, _ int) float64 { return 1 }))
		add("diagonal", fill(func(i, j int) float64 { return when(i == j, float64(1+i%2)) }))
		add("sparse", fill(func(_, _ int) float64 { return when(r.IntN(50) == 0, r.NormFloat64()) }))
		add("huge", fill(func(_, _ int) float64 { return 1e100 * r.Float64() }))
		for name, value := range map[string]func(i int) float64{
			"flat":      func(int) float64 { return 2 },
			"clustered": func(i int) float64 { return float64(1+i%3) + 1e-14*float64(i) },
			"graded":    func(i int) float64 { return 1e3 * math.Pow(0.7, float64(i)) },
		} {
			add(name, withSpectrum(random, func(i int, _ float64) float64 { return value(i) }))
		}
	}
	return matrices
}

// withSpectrum changes the singular values of m, by way of a full decomposition.
func withSpectrum(m *mat.Dense, change func(i int, value float64) float64) *mat.Dense {
	var svd mat.SVD
	var u, v, result mat.Dense
	svd.Factorize(m, mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	for i := range values {
		values[i] = change(i, values[i])
	}
	result.Product(&u, mat.NewDiagDense(len(values), values), v.T())
	return &result
}

func TestShrinkAndTopPairMatchAFullDecomposition(t *testing.T) {
	for name, m := range awkwardMatrices() {
		rows, cols := m.Dims()
		w, norm, sum := m.RawMatrix().Data, 0.0, 0.0
		want := withSpectrum(m, func(_ int, value float64) float64 {
			norm, sum = max(norm, value), sum+max(value-0.5, 0)
			return max(value-0.5, 0)
		})
		shrinker, got := NewShrinker(rows, cols), make([]float64, len(w))
		shrinker.Shrink(got, w, 0.5)
		off := floats.Distance(got, want.RawMatrix().Data, 2) + math.Abs(floats.Sum(shrinker.Values)-sum)
		if !(off <= 1e-9*norm) {
			t.Errorf("%s: shrinking is off by %g of the norm", name, off/norm)
		}

		top, back := NewTopPair(rows, cols), make([]float64, cols)
		value := top.Find(w)
		AddMulTransVec(back, 1, m, top.Left)
		floats.AddScaled(back, -value, top.Right)
		if off := math.Abs(value-norm) + Norm(back); !(off <= 1e-9*norm) {
			t.Errorf("%s: the top pair is off by %g of the norm", name, off/norm)
		}
	}
}

func TestTheNormOfALargeMatrixIsThatOfItsDecomposition(t *testing.T) {
	r, a := rand.New(rand.NewPCG(1, 2)), mat.NewDense(510, 600, nil)
	a.Apply(func(int, int, float64) float64 { return r.NormFloat64() }, a)
	gram, _ := NewGram(t.Context(), a)
	if got, err := SquaredNorm(t.Context(), a); err != nil || math.Abs(got/gram.SquaredNorm()-1) > 1e-12 {
		t.Errorf("%v, want %v: %v", got, gram.SquaredNorm(), err)
	}
}
