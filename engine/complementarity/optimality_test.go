package complementarity_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/complementarity"
)

// In the box |xᵢ| ≤ 2, x₁² − 2x₁ − x₂² + 2x₂ has a saddle at (1, 1) and a minimum at (1, −2).
func TestASaddleIsToldFromAMinimum(t *testing.T) {
	p, err := complementarity.NewConstrained(t.Context(), complementarity.Constrained{
		M: mat.NewDense(2, 2, []float64{1, 0, 0, -1}), D: []float64{-2, 2},
		A: mat.NewDense(4, 2, []float64{1, 0, 0, 1, -1, 0, 0, -1}), B: []float64{-2, -2, -2, -2},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		x                            []float64
		feasible, stationary, saddle bool
	}{
		{[]float64{1, 1}, true, true, true},
		{[]float64{1, -2}, true, true, false},
		{[]float64{1.01, -2}, true, false, false},
		{[]float64{1, -2.01}, false, false, false},
		{[]float64{0, 0}, true, false, false},
	} {
		distance, _ := p.Stationarity(t.Context(), c.x, 0.1)
		saddle, _ := p.IsSaddle(t.Context(), c.x)
		if (p.Violation(c.x) == 0) != c.feasible || (distance < 1e-6) != c.stationary || saddle != c.saddle {
			t.Errorf("%v: violation %g, stationarity %g, saddle %v", c.x, p.Violation(c.x), distance, saddle)
		}
	}
}
