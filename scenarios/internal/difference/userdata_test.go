package difference_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func onMatrix(t *testing.T, m *mat.Dense, set ...string) testrun.Trial {
	setup := scenarios.Setup{Scenario: "robust-pca", Data: scenarios.Data{"M": m}, Set: set}
	return testrun.Begin(t, testrun.FromArrays(t, setup))
}

// errorOf compares the L of an answer, less an offset, with the truth.
func errorOf(x []float64, offset float64, low *mat.Dense) float64 {
	want := low.RawMatrix().Data
	got := append([]float64{}, x[:len(want)]...)
	floats.AddConst(-offset, got)
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

func TestAnOffsetHidesNoSpike(t *testing.T) {
	var low *mat.Dense
	for _, c := range []struct {
		file   string
		offset float64
	}{{"rpca-offset-0.npy", 0}, {"rpca-offset-1000.npy", 1000}} {
		request := scenarios.Request{Sources: []string{"testdata/" + c.file}}
		tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{}))
		if low == nil {
			low = pursue(tr.Data["M"]) // which is exact here
		}
		answer, solved := tr.Outcome()
		if miss := errorOf(answer.X, c.offset, low); !solved || answer.Nonzeros != 137 || miss > 0.01 {
			t.Errorf("%s: L is off by %g: %s", c.file, miss, tr.Banner().Text())
		}
	}
}

func TestASplitIsSolvedInAnyUnits(t *testing.T) {
	for _, c := range []struct{ unit, offset float64 }{{1, 0}, {1e8, 0}, {1e-8, 0}, {1, 1e6}} {
		r, low, m := generate.Random{Rand: rand.New(rand.NewPCG(1, 0))}, &mat.Dense{}, &mat.Dense{}
		low.Mul(r.Normals(30, 1, c.unit), r.Normals(1, 24, 1))
		m.Apply(func(_, _ int, value float64) float64 {
			if r.IntN(30) == 0 {
				value += r.Signed(8 * c.unit)
			}
			return value + c.offset
		}, low)
		answer, solved := onMatrix(t, m).Outcome()
		if miss := errorOf(answer.X, c.offset, low); !solved || miss > 0.01 {
			t.Errorf("%+v: solved is %v, and L is off by %g", c, solved, miss)
		}
		// The same problem, with a stopping test and a ρ that ignore the units.
		tr := onMatrix(t, m, fmt.Sprint("gamma=", 100/c.unit), "rho=2")
		end := tr.Until(200)
		a := tr.Assessment()
		if miss := errorOf(a.Answer(end).X, c.offset, low); tr.IsSolved(a) && miss > 0.01 {
			t.Errorf("%+v: an L that is off by %g is called solved", c, miss)
		}
	}
}

func TestAFrozenSplitIsNotSolvedUnlessItIsPolished(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "robust-pca", Set: []string{"m=30", "d=20", "r=2", "rho=1e9"}})
	if _, solved := tr.Outcome(); solved || tr.Banner().Headline != "Stopped short" {
		t.Errorf("%+v", tr.Banner())
	}
	polished, solved := tr.With("polish=on").Outcome()
	if usual, _ := tr.With("rho=2").Outcome(); !solved || polished.Objective > usual.Objective*(1+1e-4) {
		t.Errorf("solved is %v at %g, where the usual run ends at %g", solved, polished.Objective, usual.Objective)
	}
}

func TestAUsersSplitGetsOtherStarts(t *testing.T) {
	generated := testrun.Begin(t, scenarios.Setup{Scenario: "robust-pca", Set: []string{"m=30", "d=20", "r=2"}})
	data := generated.Scenario.Generate(generated.Problem)
	tr := onMatrix(t, data["M"], "mu=0.01")
	answer, solved := tr.Outcome()
	if search := tr.Assessment().Search; !solved || search == nil || len(search.Minima) != 4 ||
		answer.Objective > search.Minima[0]*(1+1e-6) {
		t.Errorf("%+v: %s", search, tr.Banner().Text())
	}
}

// gridInUnits is a generated feeder, as a user's arrays with other units of power, money and angle.
func gridInUnits(t *testing.T, power, money, angle float64) testrun.Trial {
	generated := testrun.Begin(t, scenarios.Setup{Scenario: "pv-placement", Set: []string{"feeder=weak"}})
	data := generated.Scenario.Generate(generated.Problem)
	for name, factors := range map[string][]float64{
		"buses": {power, power, money / power / power, money / power, money}, "lines": {1, 1, power / angle, power},
	} {
		data[name].Apply(func(_, j int, value float64) float64 { return value * factors[j] }, data[name])
	}
	set := []string{fmt.Sprint("pv_size=", 0.008*power), fmt.Sprint("pv_cost=", money), "exact=off", "starts=1"}
	return testrun.Begin(t, testrun.FromArrays(t, scenarios.Setup{Scenario: "pv-placement", Data: data, Set: set}))
}

func TestAGridGetsTheSamePlanInAnyUnits(t *testing.T) {
	usual, _ := gridInUnits(t, 1, 1, 1).Outcome()
	for _, units := range [][3]float64{{1e8, 1, 1}, {1e-4, 1, 1}, {1, 1e8, 1}, {1, 1e-8, 1}, {1e3, 1e5, 1e-4}} {
		tr := gridInUnits(t, units[0], units[1], units[2])
		plan, solved := tr.Outcome()
		if end := tr.Until(0); !solved || end.Verdict.Status != engine.Converged || end.Nonzeros != 2 ||
			math.Abs(plan.Objective/units[1]/usual.Objective-1) > 1e-6 {
			t.Errorf("%v: %s", units, tr.Banner().Text())
		}
	}
	if plan, solved := gridInUnits(t, 1e-8, 1, 1).Outcome(); solved && plan.Objective < usual.Objective*(1-1e-6) {
		t.Errorf("a plan at %v, below the optimum %v, is called solved", plan.Objective, usual.Objective)
	}
}
