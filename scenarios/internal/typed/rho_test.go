package typed_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

var convexProblems = []struct{ name, text string }{
	{"lasso", "variable x(size(A, 2))\nminimise sumsq(A*x - b)/2 + 0.05*norm1(x)"},
	{"pursuit", "variable x(size(A, 2))\nminimise norm1(x)\nsubject to A*x == exact"},
	{"deviations", "variable x(size(T, 2))\nminimise norm1(T*x - t)"},
	{"svm", "variable w(size(T, 2)), c\nminimise sumsq(w)/2 + hinge(y.*(T*w + c))"},
	{"logistic", "variable w(size(T, 2)), c\nminimise sum(log(1 + exp(-y.*(T*w + c)))) + 2*norm1(w)"},
	{"variation", "variable x(length(s))\nminimise sumsq(x - s)/2 + 3*norm1(diff(x))"},
	{"trend", "variable x(length(s))\nminimise sumsq(x - s)/2 + 5*norm1(diff(diff(x)))"},
	{"quadratic", "variable x(size(T, 2))\nminimise sumsq(T*(w.*x) - t)/2\nsubject to G*x <= 1"},
}

// convexData has the arrays of all those problems, in sizes that grow with the seed.
func convexData(seed int) scenarios.Data {
	random, n := rand.New(rand.NewPCG(uint64(seed), 0)), 8+2*seed
	filled := func(rows, columns int, entry func(i int) float64) *mat.Dense {
		m := mat.NewDense(rows, columns, nil)
		m.Apply(func(i, _ int, _ float64) float64 { return entry(i) }, m)
		return m
	}
	normal := func(size float64) func(int) float64 { return func(int) float64 { return size * random.NormFloat64() } }
	d := scenarios.Data{
		"A": filled(3*n, 8*n, normal(0.2)), "T": filled(6*n, n, normal(1)), "G": filled(2*n, n, normal(1)),
	}
	signal := func(of string, i int) float64 { return mat.Sum(d[of].Slice(i, i+1, 0, n/2)) }
	d["exact"] = filled(3*n, 1, func(i int) float64 { return signal("A", i) })
	d["b"] = filled(3*n, 1, func(i int) float64 { return signal("A", i) + normal(0.02)(i) })
	d["t"] = filled(6*n, 1, func(i int) float64 { return signal("T", i) + math.Pow(normal(0.7)(i), 3) })
	d["y"] = filled(6*n, 1, func(i int) float64 { return math.Copysign(1, signal("T", i)+normal(1)(i)) })
	d["s"] = filled(8*n, 1, func(i int) float64 { return float64(i/(2*n)%2)*3 + normal(0.5)(i) })
	d["w"] = filled(n, 1, func(i int) float64 { return math.Pow(100, -float64(i)/float64(n-1)) })
	return d
}

// iterationsTo returns those to a sound end, or the limit.
func iterationsTo(tr testrun.Trial, limit int, set ...string) float64 {
	settings, err := tr.Solver.Settings(set...)
	if err != nil {
		tr.T.Fatal(err)
	}
	end, err := tr.TryFresh(tr.T.Context(), tr.Task(tr.Solver), experiment.Budget{Iterations: limit}, settings)
	if err != nil || !end.IsSolved() {
		return float64(limit)
	}
	return float64(end.Iteration)
}

// bestFixed searches outwards from the lab's own ρ, by thirds of a decade.
func bestFixed(tr testrun.Trial) (rho, iterations float64) {
	centre := tr.Until(0).Settings.Get(engine.Rho)
	iterations = 20_000
	for i := range 25 {
		tried := centre * math.Pow(10, float64((i+1)/2*(i%2*2-1))/3)
		if taken := iterationsTo(tr, int(iterations), fmt.Sprint("rho=", tried)); taken < iterations || i == 0 {
			rho, iterations = tried, taken
		}
	}
	return rho, iterations
}

// costOfNotChoosing returns, for each problem, the iterations that the lab's choice takes from a ρ that is up to
// 1,000 times off, as a multiple of those of the best fixed ρ: their geometric mean, and the worst.
func costOfNotChoosing(t testing.TB, seeds ...int) (mean, worst float64) {
	var ratios []float64
	for _, p := range convexProblems {
		for _, seed := range seeds {
			tr := testrun.Begin(t, scenarios.Setup{Scenario: "typed", Text: p.text, Data: convexData(seed)})
			rho, fewest := bestFixed(tr)
			for _, off := range []float64{1e-3, 0.03, 30, 1e3} {
				taken := iterationsTo(tr, 20_000, "rule=auto", "accelerate=auto", fmt.Sprint("rho=", rho*off))
				ratios = append(ratios, taken/fewest)
			}
			t.Logf("%-10s best ρ %-7.2g takes %5.0f; the lab %.2f", p.name, rho, fewest, ratios[len(ratios)-4:])
		}
	}
	return stat.GeometricMean(ratios, nil), slices.Max(ratios)
}

func TestSurveyOfTheLabsChoiceAgainstTheBestFixedRho(t *testing.T) {
	if mean, worst := costOfNotChoosing(t, 0); mean > 0.75 || worst > 3 {
		t.Errorf("it takes %.2f times the iterations, and at worst %.2f", mean, worst)
	}
}

func BenchmarkSpeedupsOnTypedProblems(b *testing.B) {
	for b.Loop() {
		mean, worst := costOfNotChoosing(b, 3, 4, 8)
		b.ReportMetric(mean, "mean/best-fixed")
		b.ReportMetric(worst, "worst/best-fixed")
	}
}
