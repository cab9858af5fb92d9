package alm

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// onTheSaddle works out the dual residual and the augmented Lagrangian of [saddle] by hand.
func onTheSaddle(x1, x2, y, rho float64) []float64 {
	violation := x2 - 2
	slope1, slope2 := x1+2*x2-7, 2*x1-2*x2-3+y+rho*violation
	dual := math.Hypot(x1-min(max(x1-slope1, 0), 6), x2-min(max(x2-slope2, 0), 4))
	objective := x1*x1/2 + 2*x1*x2 - x2*x2 - 7*x1 - 3*x2
	return []float64{dual, objective + y*violation + rho/2*violation*violation}
}

func TestTheDualResidualAndTheLagrangianFromTheIterates(t *testing.T) {
	problem, err := saddle().problem(t)
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range []engine.Method[*Problem]{Plain, Smoothed, SmoothedBlocks, Classic} {
		settings, err := method.Settings("rho=1.5", "alpha=0.8")
		if err != nil {
			t.Fatal(err)
		}
		solver := method.New(t.Context(), problem, settings)
		for step := range 100 {
			got, state := engine.Inspect(solver, solver.Step()), solver.State()
			want := onTheSaddle(state.X[0], state.X[1], state.Multiplier[0], 1.5)
			if !floats.EqualApprox([]float64{got.DualResidual, got.Lagrangian}, want, 1e-10) {
				t.Fatalf("%s, step %d: %+v, want %g", method.ID, step, got, want)
			}
		}
	}
}
