package composite_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
)

func solve(problem *composite.Problem, assignments ...string) *engine.Snapshot {
	settings, err := composite.ADMM.Settings(assignments...)
	if err != nil {
		log.Fatal(err)
	}
	run, err := composite.ADMM.On(problem).Start(context.Background(), settings)
	if err == nil {
		err = run.Solve(context.Background(), 5000, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	return run.Snapshot()
}

// The nearest signal with at most one jump.
func Example() {
	y := []float64{1.1, 0.9, 1, 3.2, 2.8, 3}
	result := solve(&composite.Problem{
		H: smooth.Distance{Target: y, Weight: 1},
		M: linalg.Differences{N: len(y)},
		P: func(engine.Settings) (prox.Map, error) { return prox.Sparse(1), nil },
	}, "rho=3")
	fmt.Printf("%v %.2f\n", result.Verdict.Status, result.X)
	// Output: converged [1.00 1.00 1.00 3.00 3.00 3.00]
}

// logCosh is Σ log cosh(xᵢ − yᵢ), a robust distance from y.
type logCosh []float64

func (y logCosh) Lipschitz() float64 { return 1 }

func (y logCosh) Eval(gradient, x []float64) (sum float64) {
	for i := range y {
		sum += math.Log(math.Cosh(x[i] - y[i]))
		if gradient != nil {
			gradient[i] = math.Tanh(x[i] - y[i])
		}
	}
	return sum
}

// integers is the set of vectors of whole numbers.
type integers struct{}

func (integers) Value([]float64) float64 { return 0 }

func (integers) Prox(v, u []float64, _ float64) {
	for i := range u {
		v[i] = math.Round(u[i])
	}
}

// Your own smooth part and proximal map: a signal whose every jump is a whole number.
func Example_ownParts() {
	result := solve(&composite.Problem{
		H: logCosh{0.6, 0.4, 2.4, 2.6},
		M: linalg.Differences{N: 4},
		P: func(engine.Settings) (prox.Map, error) { return integers{}, nil },
	}, "rho=0.5")
	fmt.Printf("%v %.2f\n", result.Verdict.Status, result.X)
	// Output: converged [0.50 0.50 2.50 2.50]
}
