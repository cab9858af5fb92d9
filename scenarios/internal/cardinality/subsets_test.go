package cardinality_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func smallRegression(t *testing.T, scenario string, seed int) scenarios.Data {
	set := []string{"p=30", "n=10", fmt.Sprint("seed=", seed), "k=3"}
	if scenario == "segmented-regression" {
		set = append(set, "weights=5")
	}
	tr := testrun.Begin(t, scenarios.Setup{Scenario: scenario, Set: set})
	data := tr.Scenario.Generate(tr.Problem)
	return scenarios.Data{"A": data["A"], "b": data["b"]}
}

func times(factor float64, m *mat.Dense) *mat.Dense {
	var scaled mat.Dense
	scaled.Scale(factor, m)
	return &scaled
}

// answerAt returns the objective that is reported for some data, and whether it is called solved.
func answerAt(tr testrun.Trial, iterations int) (objective float64, solved bool) {
	end := tr.Until(iterations)
	a := tr.Assessment()
	return a.Answer(end).Objective, tr.IsSolved(a)
}

func TestTheBestSubsetIsFoundInAnyUnits(t *testing.T) {
	for _, c := range []struct {
		scenario string
		a, b     float64
	}{
		{"feature-selection", 1e8, 1},
		{"feature-selection", 1e-8, 1},
		{"segmented-regression", 1e8, 1e-8},
		{"segmented-regression", 1e-8, 1e-8},
		{"segmented-regression", 1, 1e8},
	} {
		data := smallRegression(t, c.scenario, 1)
		tr := testrun.OnNamedData(t, c.scenario,
			scenarios.Data{"A": times(c.a, data["A"]), "b": times(c.b, data["b"])}, "k=3")
		unit, gamma := c.a*c.b, 0.0
		if c.scenario == "feature-selection" {
			unit, gamma = 1, tr.Settings.Get(engine.Gamma)/(c.a*c.a)
		}
		want := unit * bestSubset(c.scenario, data, 3, gamma, false)
		if got, solved := answerAt(tr, tr.Iterations); !solved || math.Abs(got/want-1) > 1e-5 {
			t.Errorf("%+v: %g, want %g; solved %t", c, got, want, solved)
		}
		if own := tr.Run.Snapshot().Objective; own < want/2 || own > 3*want {
			t.Errorf("%+v: the run itself ends at %g, far from %g", c, own, want)
		}
	}
}

// With no suggestion, a run on badly scaled data may end anywhere. It is solved only if no refit is lower.
func TestSolvedAgreesWithAnIndependentRefit(t *testing.T) {
	for _, scenario := range []string{"feature-selection", "segmented-regression"} {
		for seed, scale := range []float64{1, 1e8, 1e-8, 1e3, 1e-3} {
			data, set := smallRegression(t, scenario, seed+1), []string{"k=3"}
			if scenario == "feature-selection" {
				set = append(set, fmt.Sprint("gamma=", scale*scale))
			}
			tr := testrun.Begin(t, scenarios.Setup{
				Scenario: scenario, Set: set, Data: scenarios.Data{"A": times(scale, data["A"]), "b": data["b"]},
			})
			got, solved := answerAt(tr, tr.Iterations)
			if scale == 1 && !solved {
				t.Errorf("%s is not solved on plain data", scenario)
			}
			if !solved {
				continue
			}
			if want := refitIndependently(scenario, data, tr.Assessment().Finished.X, scale); got > want*(1+2e-4) {
				t.Errorf("%s times %g is solved at %g, but %g is within reach", scenario, scale, got, want)
			}
		}
	}
}

func refitIndependently(scenario string, data scenarios.Data, x []float64, scale float64) float64 {
	var support []int
	for j, weight := range x {
		if weight != 0 {
			support = append(support, j)
		}
	}
	if scenario == "feature-selection" {
		return leastLogistic(pickColumns(data["A"], support), data.Vector("b"), 1)
	}
	var normal, atb mat.Dense
	normal.Mul(data["A"].T(), data["A"])
	atb.Mul(data["A"].T(), data["b"])
	return scale * leastCorrelation(pickColumns(&normal, support), atb.RawMatrix().Data)
}

func TestAFrozenRunIsNotSolved(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{Scenario: "feature-selection"},
		{Scenario: "feature-selection", Set: []string{"loss=hinge"}},
		{Scenario: "segmented-regression"},
		{Scenario: "segmentation", Set: []string{"size=16", "exact=off"}},
		{Scenario: "impulse-denoising", Set: []string{"size=16", "mu=1e9"}},
	} {
		setup.Solver, setup.Set = "mpec-epm", append(setup.Set, "rho=1e12")
		if objective, solved := answerAt(testrun.Begin(t, setup), 30); solved {
			t.Errorf("%+v is solved at %g", setup, objective)
		}
	}
}

// On one column, the hinge objective is a function of one weight, which ternary search minimises.
func TestTheHingeLossIsRefittedExactly(t *testing.T) {
	data := smallRegression(t, "feature-selection", 1)
	want := math.Inf(1)
	for j := range 10 {
		f := func(weight float64) float64 {
			sum := weight * weight / 2
			for i, label := range data.Vector("b") {
				sum += max(0, 1-label*weight*data["A"].At(i, j))
			}
			return sum
		}
		low, high := -10.0, 10.0
		for range 80 {
			if third := (high - low) / 3; f(low+third) < f(high-third) {
				high -= third
			} else {
				low += third
			}
		}
		want = min(want, f(low))
	}
	set := []string{"k=1", "loss=hinge", "polish=swap"}
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "feature-selection", Data: data, Set: set})
	if got, solved := answerAt(tr, 5); !solved || math.Abs(got/want-1) > 1e-6 {
		t.Errorf("%g, want %g; solved %t", got, want, solved)
	}
}
