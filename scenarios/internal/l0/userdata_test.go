package l0_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func onTable(t *testing.T, path string) testrun.Trial {
	request := scenarios.Request{Sources: []string{path}}
	return testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{Scenario: "l0-regression"}))
}

// answerOf runs to the end.
func times(factor float64, m *mat.Dense) *mat.Dense {
	var product mat.Dense
	product.Scale(factor, m)
	return &product
}

func TestSmallAndCollinearTermsAreFound(t *testing.T) {
	for name, want := range map[string][]float64{"dominant-column": {3000, 1, 0.5}, "collinear-pair": {20, -20}} {
		tr := onTable(t, "testdata/"+name+".csv")
		end, a := tr.Until(tr.Iterations), tr.Assessment()
		var got []float64
		for _, term := range tr.Model(end, a).Terms {
			got = append(got, term.Coefficient)
		}
		text := tr.Report(tr.Solver, end, a).Text()
		if len(got) != len(want) || floats.Distance(got, want, math.Inf(1)) > 0.1 ||
			!tr.IsSolved(a) || !a.Certificate.Holds() ||
			strings.Count(text, "columns") != 1 || !strings.Contains(text, "v1") || !strings.Contains(text, "v2") {
			t.Errorf("%s: %v: %s", name, got, text)
		}
	}
}

// plantedRegression has a constant column, and then three true ones.
func plantedRegression() (a, b *mat.Dense, x []float64) {
	r := generate.Random{Rand: rand.New(rand.NewPCG(1, 0))}
	a, x = r.Normals(40, 12, 1), append([]float64{1, 3, -2, 1}, make([]float64, 8)...)
	a.SetCol(0, slices.Repeat([]float64{1}, 40))
	return a, r.Measure(a, generate.Column(x...), 0.01), x
}

// fitsItsSupport compares x with gonum's least squares on the same columns.
func fitsItsSupport(a, b *mat.Dense, x []float64) bool {
	var support []int
	var own []float64
	for j, value := range x {
		if value != 0 {
			support, own = append(support, j), append(own, value)
		}
	}
	if support == nil {
		return true
	}
	best, _ := leastSquares(a, b, support)
	return floats.Distance(own, best, 2) <= 1e-3*floats.Norm(best, 2)
}

func TestARegressionIsSolvedInAnyUnits(t *testing.T) {
	for _, c := range []struct{ ofA, ofB, offset float64 }{
		{1, 1, 0}, {1e8, 1, 0}, {1e-8, 1, 0}, {1, 1e8, 0}, {1, 1e-8, 0}, {1e8, 1e8, 0}, {1, 1, 1e8},
	} {
		a, b, want := plantedRegression()
		a, b = times(c.ofA, a), times(c.ofB, b)
		floats.AddConst(c.offset, b.RawMatrix().Data)
		want[0] += c.offset
		data := scenarios.Data{"A": a, "b": b}

		answer, solved := testrun.OnNamedData(t, "l0-regression", data).Outcome()
		got := floats.ScaleTo(make([]float64, len(want)), c.ofA/c.ofB, answer.X)
		if !solved || floats.Distance(got, want, math.Inf(1)) > 0.02 {
			t.Errorf("%+v: solved is %v at %v", c, solved, got)
		}
		answer, solved = testrun.OnNamedData(t, "l0-regression", data, "rho=1").Outcome()
		if solved && !fitsItsSupport(a, b, answer.X) {
			t.Errorf("%+v, without scaling: %v is called solved", c, answer.X)
		}
	}
}

// With x₁ + x₂ + x₃ ≥ 1 and γ = 0.2, x₁² + 2x₂² + 50x₃² is least at (2/3, 1/3, 0).
func TestAConstrainedProblemIsSolvedInAnyUnits(t *testing.T) {
	for _, c := range []struct{ objective, row, unit float64 }{
		{1, 1, 1}, {1e8, 1, 1}, {1e-8, 1, 1}, {1, 1e8, 1}, {1, 1e-8, 1}, {1, 1, 1e8}, {1, 1, 1e-8},
	} {
		curvatures := []float64{1, 2, 50}
		data := scenarios.Data{
			"M": times(c.objective/c.unit/c.unit, mat.DenseCopyOf(mat.NewDiagDense(3, curvatures))),
			"d": generate.Constant(3, 0),
			"A": times(1/c.unit, testrun.MatrixOf(2, c.row, c.row, c.row, -1, 0, 0)), "b": generate.Column(c.row, -5),
		}
		gamma := fmt.Sprint("gamma=", 0.2*c.objective)
		answer, solved := testrun.OnNamedData(t, "l0-constrained", data, gamma).Outcome()
		if !solved || floats.Distance(answer.X, []float64{2 * c.unit / 3, c.unit / 3, 0}, 2) > 1e-6*c.unit {
			t.Errorf("%+v: solved is %v at %v", c, solved, answer.X)
		}
		answer, solved = testrun.OnNamedData(t, "l0-constrained", data, gamma, "rho=1").Outcome()
		if solved && !sharesOneSlope(answer.X, curvatures, c.unit) {
			t.Errorf("%+v, without scaling: %v is called solved", c, answer.X)
		}
	}
}

// sharesOneSlope reports whether x is the least Σcᵢxᵢ² on its support, for a given sum.
func sharesOneSlope(x, curvatures []float64, sum float64) bool {
	slopes := floats.MulTo(make([]float64, len(x)), x, curvatures)
	slopes = slices.DeleteFunc(slopes, func(slope float64) bool { return slope == 0 })
	return math.Abs(floats.Sum(x)/sum-1) < 1e-3 && floats.Min(slopes) > 0.999*floats.Max(slopes)
}

func TestAFrozenRunIsNotSolved(t *testing.T) {
	for _, scenario := range []string{"l0-regression", "l0-constrained"} {
		for _, start := range []string{"start=empty", "start=dense"} {
			set := []string{"rho=1e11", start}
			tr := testrun.Begin(t, scenarios.Setup{Scenario: scenario, Solver: "admm-cf", Set: set})
			if tr.Until(300); tr.IsSolved(tr.Assessment()) {
				t.Errorf("%s, %s: %s", scenario, start, tr.Banner().Text())
			}
		}
	}
}

func TestAScaledRunShowsTheDataInTheirOwnUnits(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{Scenario: "l0-regression", Solver: "iht", Set: []string{"scale=on"}},
		{Scenario: "l0-constrained", Preset: "stress", Set: []string{"scale=on"}},
	} {
		tr := testrun.Begin(t, setup)
		end := tr.Until(tr.Iterations)
		a := tr.Assessment()
		if !tr.IsSolved(a) || math.Abs(a.Answer(end).Objective/end.Objective-1) > 1e-3 {
			t.Errorf("%s: %s", setup.Scenario, tr.Banner().Text())
		}
		if allocations := testing.AllocsPerRun(10, func() { tr.Run.Step() }); allocations != 0 {
			t.Errorf("%s: %g allocations a step", setup.Scenario, allocations)
		}
	}
}
