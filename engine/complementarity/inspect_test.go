package complementarity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
)

// splitCost returns ‖A(x⁺ − x⁻) − b‖² + γΣ(1 − ξ).
func splitCost(a *mat.Dense, b []float64, gamma float64, point lifted) (cost float64) {
	plus, minus, switches := point.blocks()
	for i := range b {
		miss := floats.Dot(a.RawRowView(i), plus) - floats.Dot(a.RawRowView(i), minus) - b[i]
		cost += miss * miss
	}
	for _, xi := range switches {
		cost += gamma * (1 - xi)
	}
	return cost
}

// partsOf returns a solver's iterate, and the copy that carries its objective.
func partsOf(solver engine.Solver) (iterate *split, carrier lifted) {
	switch s := solver.(type) {
	case *perturbed:
		return &s.split, s.w
	case *closedForm:
		return &s.split, s.w
	default:
		iterate = &s.(*projected).split
		return iterate, iterate.y
	}
}

func TestTheDualResidualAndTheLagrangianFromTheIterates(t *testing.T) {
	const rho, gamma = 0.7, 0.3
	random := rand.New(rand.NewPCG(8, 0))
	a, b := mat.NewDense(6, 9, normals(random, 54)), normals(random, 6)
	problem, err := NewRegression(t.Context(), a, b)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		method engine.Method[*Problem]
		set    []string
		mu     float64
	}{
		{Perturbed, []string{"mu=2", "beta=0.4"}, 2},
		{ClosedForm, []string{"growth=1.2"}, 0},
		{Projected, []string{"growth=1.2"}, 0},
	} {
		solver := c.method.New(t.Context(), problem, settingsOf(t, c.method, append(c.set, "rho=0.7", "gamma=0.3")...))
		s, carrier := partsOf(solver)
		for step := range 8 {
			oldY, oldZ := slices.Clone(s.y), make([]float64, len(s.y))
			copy(oldZ, solver.State().Centre)
			m := solver.Step()

			used := max(rho, m.Penalty)
			dual, lagrangian := 0.0, splitCost(a, b, gamma, carrier)
			for i, w := range s.w {
				dual = math.Hypot(dual, used*(s.y[i]-oldY[i])+c.mu*(w-oldZ[i]))
				lagrangian += (s.lambda[i] + used/2*(w-s.y[i])) * (w - s.y[i])
			}
			got := engine.Inspect(solver, m)
			if !floats.EqualApprox([]float64{got.DualResidual, got.Lagrangian}, []float64{dual, lagrangian}, 1e-10) {
				t.Errorf("%s, step %d: %+v, want %g and %g", c.method.ID, step, got, dual, lagrangian)
			}
		}
	}
}
