package alm

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The figures are those of scripts/aipp.py.
func TestAIPPTakesTheStepsOfASeparateScript(t *testing.T) {
	qp := QP{
		Q: mat.NewDense(4, 4, []float64{1, 2, 0, -1, 2, -2, 1, 0, 0, 1, -1, 0.5, -1, 0, 0.5, 0.3}),
		R: []float64{-1, 0.5, 0.2, -0.4}, X0: []float64{0.5, 0.5, 0.5, 0.5},
		Constraints: Constraints{
			A: mat.NewDense(2, 4, []float64{1, 1, 1, 1, 0.5, -1, 0, 2}), B: []float64{2, 1},
			Lower: make([]float64, 4), Upper: []float64{1, 1, 1, 1},
		},
	}
	for _, want := range []struct {
		iteration      int
		gradients, rho float64
		x              []float64
	}{
		{1, 43, 100, []float64{0.553344404523, 0.398631516036, 0.482654451611, 0.562184898927}},
		{5, 204, 100, []float64{0.750660038888, 0.185677257216, 0.647441367507, 0.409738355573}},
		{100, 4518, 200, []float64{0.729847044341, 0, 0.955651504097, 0.317487772431}},
	} {
		got := solve(t, AIPP, qp, want.iteration, "rho=100")
		if !floats.EqualApprox(got.X, want.x, 1e-8) || got.Gradients != want.gradients || got.Penalty != want.rho {
			t.Errorf("%v after %g gradients, at ρ = %g; want %v", got.X, got.Gradients, got.Penalty, want)
		}
	}
}
