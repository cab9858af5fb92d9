package complementarity_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/complementarity"
)

// Three measurements of five unknowns, of which one is not zero.
func Example() {
	ctx := context.Background()
	a := mat.NewDense(3, 5, []float64{
		1, 0, 0, 0.6, 0.5,
		0, 1, 0, 0.8, -0.5,
		0, 0, 1, 0, 0.7,
	})
	problem, err := complementarity.NewRegression(ctx, a, []float64{1.2, 1.6, 0})
	if err != nil {
		log.Fatal(err)
	}
	settings, err := complementarity.Perturbed.Settings("rho=1", "beta=0.1")
	if err != nil {
		log.Fatal(err)
	}
	run, err := complementarity.Perturbed.On(problem).Start(ctx, settings)
	if err != nil {
		log.Fatal(err)
	}
	if err := run.Solve(ctx, 5000, nil); err != nil {
		log.Fatal(err)
	}
	result := run.Snapshot()
	fmt.Printf("%v %.2f\n", result.Verdict.Status, result.X)
	// Output: converged [0.00 0.00 0.00 2.00 0.00]
}
