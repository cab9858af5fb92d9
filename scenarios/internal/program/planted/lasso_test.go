package planted_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios"
)

// A lasso is ½‖Ax − b‖² + γ‖x‖₁, with its solution.
type lasso struct {
	a           *mat.Dense
	b, solution []float64
	gamma       float64
}

func (l lasso) objective(x []float64) float64 {
	return math.Pow(linalg.Distance(linalg.Product(l.a, x), l.b), 2)/2 + l.gamma*floats.Norm(x, 1)
}

// plantLasso gives the columns any sizes and offsets, and then turns each until it has its pull on the residual.
func plantLasso(random *rand.Rand, size float64) lasso {
	rows, n := 8+random.IntN(12), 2+random.IntN(12)
	factor := func() float64 { return math.Pow(size, 2*random.Float64()-1) }
	l := lasso{a: mat.NewDense(rows, n, nil), b: make([]float64, rows), solution: make([]float64, n)}
	unit := factor()
	for i := range l.b {
		l.b[i] = unit * random.NormFloat64()
	}
	l.gamma = unit * factor()
	for j := range n {
		column, length, offset := make([]float64, rows), factor(), float64(random.IntN(2))*math.Sqrt(size)
		for i := range column {
			column[i] = length * (offset + random.NormFloat64())
		}
		pull := l.gamma * (2*random.Float64() - 1)
		if j == 0 || random.IntN(2) == 0 {
			pull = math.Copysign(l.gamma, pull)
		}
		floats.AddScaled(column, (pull-floats.Dot(column, l.b))/floats.Dot(l.b, l.b), l.b)
		if l.a.SetCol(j, column); math.Abs(pull) == l.gamma {
			l.solution[j] = math.Copysign(10*unit/floats.Norm(column, 2), pull)
		}
	}
	floats.Add(l.b, linalg.Product(l.a, l.solution))
	return l
}

func TestNoPlantedLassoIsFalselySolved(t *testing.T) {
	solved := 0
	for number := range 300 {
		random := rand.New(rand.NewPCG(uint64(number), 32))
		l := plantLasso(random, math.Pow10(number%10))
		setup := scenarios.Setup{
			Scenario: []string{"sparse-recovery", "consensus"}[random.IntN(2)],
			Data:     scenarios.Data{"A": l.a, "b": mat.NewDense(len(l.b), 1, l.b)},
			Set: []string{
				fmt.Sprint("gamma=", l.gamma), fmt.Sprint("rho=", math.Pow10(random.IntN(9)-4)), "scale=on",
				"polish=" + []string{"off", "on"}[random.IntN(2)],
			},
		}
		c, err := claimOf(t.Context(), setup)
		if err != nil || c.Fate != optimal {
			continue
		}
		if solved++; l.objective(c.X) > (1+1e-4)*l.objective(l.solution) {
			t.Errorf("no. %d, in %s: the objective is %g, and the least is %g", number, setup.Scenario,
				l.objective(c.X), l.objective(l.solution))
		}
	}
	if t.Logf("%d are solved", solved); solved < 100 {
		t.Error("too few are solved to tell")
	}
}
