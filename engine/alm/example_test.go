package alm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/alm"
)

// ripples is Σ cos(xᵢ): smooth, and neither convex nor quadratic.
type ripples struct{}

func (ripples) Lipschitz() float64 { return 1 }

func (ripples) Eval(gradient, x []float64) (sum float64) {
	for i := range x {
		sum += math.Cos(x[i])
		if gradient != nil {
			gradient[i] = -math.Sin(x[i])
		}
	}
	return sum
}

// Three angles between 0 and 4 that add up to 9.
func Example() {
	ctx := context.Background()
	constraints := alm.Constraints{
		A: mat.NewDense(1, 3, []float64{1, 1, 1}), B: []float64{9},
		Lower: []float64{0, 0, 0}, Upper: []float64{4, 4, 4},
	}
	problem, err := alm.NewProblem(ctx, ripples{}, constraints, []float64{1, 2, 3})
	if err != nil {
		log.Fatal(err)
	}
	settings, err := alm.SmoothedBlocks.Settings("blocks=3")
	if err != nil {
		log.Fatal(err)
	}
	run, err := alm.SmoothedBlocks.On(problem).Start(ctx, settings)
	if err == nil {
		err = run.Solve(ctx, 5000, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	result := run.Snapshot()
	fmt.Printf("%v %.2f\n", result.Verdict.Status, result.X)
	// Output: converged [3.00 3.00 3.00]
}
