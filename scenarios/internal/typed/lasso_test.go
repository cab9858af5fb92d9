package typed_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// lassos returns one problem, typed and as sparse-recovery has it.
func lassos(rows, columns int, seed uint64) (typed, builtIn scenarios.Setup) {
	random := rand.New(rand.NewPCG(seed, 0))
	a, b := mat.NewDense(rows, columns, nil), mat.NewDense(rows, 1, nil)
	a.Apply(func(int, int, float64) float64 { return random.NormFloat64() / math.Sqrt(float64(rows)) }, a)
	b.Apply(func(i, _ int, _ float64) float64 {
		return floats.Sum(a.RawRowView(i)[:rows/8]) + random.NormFloat64()/100
	}, b)
	data := scenarios.Data{"A": a, "b": b}
	const text = "variable x(size(A, 2))\nminimise 0.5*sumsq(A*x - b) + gamma*norm1(x)"
	return scenarios.Setup{Scenario: "typed", Text: text, Data: data},
		scenarios.Setup{Scenario: "sparse-recovery", Data: data}
}

func finish(t testing.TB, setup scenarios.Setup) scenarios.Solution {
	tr := testrun.Begin(t, setup)
	s := tr.Until(tr.Iterations)
	a := tr.Assessment()
	if !tr.IsSolved(a) {
		t.Fatalf("%s is not solved: %+v", setup.Scenario, a.Check)
	}
	return a.Answer(s)
}

func TestATypedLassoAgreesWithSparseRecovery(t *testing.T) {
	for seed, size := range [][2]int{{16, 8}, {40, 100}, {60, 30}, {200, 1000}} {
		typed, builtIn := lassos(size[0], size[1], uint64(seed))
		got, want := finish(t, typed), finish(t, builtIn)
		gap := max(floats.Distance(got.X, want.X, math.Inf(1)), math.Abs(got.Objective-want.Objective))
		if t.Log(size, gap); gap > 1e-6 {
			t.Errorf("%v: they differ by %g", size, gap)
		}
	}
}

// BenchmarkLasso times both from the data to the checked answer. The typed one should take at most 1.3 times as long.
func BenchmarkLasso(b *testing.B) {
	typed, builtIn := lassos(200, 1000, 1)
	var times [2]float64
	for b.Loop() {
		for i, setup := range []scenarios.Setup{typed, builtIn} {
			a, seconds := timed(b, setup)
			if times[i] += seconds; !a.solved {
				b.Fatal(setup.Scenario, " is not solved")
			}
		}
	}
	b.ReportMetric(times[0]/times[1], "typed/built-in")
}
