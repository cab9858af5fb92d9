package splitting_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// The counts and the points are those of OSQP 1.1.3, with a fixed ρ.
func TestThePresetOSQPTakesItsIterations(t *testing.T) {
	column := func(values ...float64) *mat.Dense { return testrun.MatrixOf(len(values), values...) }
	data := scenarios.Data{
		"P": testrun.MatrixOf(3, 4e4, 100, 0, 100, 2, 0, 0, 0, 0.5), "q": column(100, -3, 1),
		"A": testrun.MatrixOf(5, 1, 1, 1, 300, 0, 0, 0, 0.01, 0, 0, 1, -1, 1, 0, 2),
		"l": column(1, 0, 0, -1e20, -1e20), "u": column(1, 200, 0.007, 0.2, 1e20),
	}
	for _, c := range []struct {
		set        string
		iterations int
		x          []float64
	}{
		{"rho=0.1 relax=1.6", 40, []float64{-5.88657497365e-06, 0.599948913884, 0.400057106236}},
		{"rho=1 relax=1", 12, []float64{-4.16659328436e-06, 0.600432589531, 0.399572975867}},
		{"rho=7 relax=1.8", 55, []float64{-3.33011020318e-08, 0.599966175517, 0.399343741251}},
		{"", 41, []float64{-6.66068434477e-06, 0.599941992034, 0.400064542924}}, // from a warm start
	} {
		if c.set == "" {
			data["x0"], data["y0"] = column(0, 0.5, 0.4), column(-1, 0, 0, 1, 0)
		}
		setup := scenarios.Setup{Scenario: "qp", Preset: "osqp", Data: data, Set: strings.Fields(c.set)}
		end := testrun.Begin(t, testrun.FromArrays(t, setup)).Until(4000)
		if end.Iteration != c.iterations || !floats.EqualApprox(end.X, c.x, 1e-9) {
			t.Errorf("%q: %v after %d iterations, want %v after %d", c.set, end.X, end.Iteration, c.x, c.iterations)
		}
	}
}
