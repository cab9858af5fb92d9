package scenarios_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func multipliersOf(tr testrun.Trial) []float64 {
	end := tr.Until(tr.Iterations)
	return tr.Multipliers(tr.T.Context(), tr.Solver, end, tr.Assessment())
}

func TestTypedMultipliersAreInTheOrderAndUnitsOfTheText(t *testing.T) {
	const wyndor = "variable x, y\nmaximise 3x + 5y\nsubject to "
	for text, want := range map[string][]float64{
		// Hillier and Lieberman's shadow prices.
		wyndor + "x <= 4, 2y <= 12, 3x + 2y <= 18, x >= 0, y >= 0":     {0, 1.5, 1, 0, 0},
		wyndor + "-3000x - 2000y >= -18000, 3x + 2y <= 50, 12 >= 2y":   {0.001, 0, 1.5},
		"variable x, y\nminimise x^2 + y^2\nsubject to 10x + 10y = 20": {-0.2},
		"variable x, y\nminimise x^2 + y^2\nsubject to 2 - x = y":      {2},
		"variable x(2)\nminimise sumsq(x - [-1 5])\n0 <= x <= 2":       {2, 0, 0, 6},
		"variable x(2)\nminimise norm1(x)\nsubject to x1 + 2x2 = 4":    {-0.5},
	} {
		for _, polish := range []string{"polish=on", "polish=off"} {
			tr := testrun.Begin(t, scenarios.Setup{Scenario: "typed", Text: text, Set: []string{polish}})
			if got := multipliersOf(tr); !floats.EqualApprox(got, want, 1e-6) {
				t.Errorf("%q, %s: got %v, want %v", text, polish, got, want)
			}
		}
	}
}

func TestMultipliersAreInTheUnitsOfTheData(t *testing.T) {
	column := func(values ...float64) *mat.Dense { return testrun.MatrixOf(len(values), values...) }
	diagonal := testrun.MatrixOf(2, 200, 0, 0, 200)
	for _, c := range []struct {
		scenario string
		data     scenarios.Data
		set      []string
		want     []float64
	}{
		// x = (1, 1), where the gradient is (200, 200).
		{"qp", scenarios.Data{
			"P": diagonal, "A": testrun.MatrixOf(2, 1, 0, 1000, 1000), "l": column(-5, 2000), "u": column(5, 3000),
		}, nil, []float64{0, -0.2}},
		{"box-qp", scenarios.Data{
			"Q": diagonal, "r": column(50, 50), "A": testrun.MatrixOf(1, 1000, 1000), "b": column(2000),
			"lower": column(-9, -9), "upper": column(9, 9),
		}, nil, []float64{-0.25}},
		// λ = Aᵀ(b − Ax), which is γ on the support.
		{
			"sparse-recovery",
			scenarios.Data{"A": diagonal, "b": column(3000, 1)},
			[]string{"gamma=1000", "scale=on"},
			[]float64{1000, 200},
		},
		// The nearest point to 0 with 10x₁ = 30; the other equation is broken.
		{
			"violations",
			scenarios.Data{"M": testrun.MatrixOf(2, 10, 0, 0, 2), "b": column(30, 900), "target": column(0, 0)},
			[]string{"k=1", "scale=on"},
			[]float64{-0.3, 0},
		},
	} {
		got := multipliersOf(testrun.OnNamedData(t, c.scenario, c.data, c.set...))
		if len(got) != len(c.want) || floats.Distance(got, c.want, 2) > 1e-5*floats.Norm(c.want, 2) {
			t.Errorf("%s: got %v, want %v", c.scenario, got, c.want)
		}
	}
}
