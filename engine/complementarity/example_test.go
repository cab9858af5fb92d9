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

// The least risky way to invest a budget, when each asset held costs 0.3.
func ExampleNewConstrained() {
	ctx := context.Background()
	problem, err := complementarity.NewConstrained(ctx, complementarity.Constrained{
		M: mat.NewDense(3, 3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 9}), D: []float64{0, 0, 0},
		A: mat.NewDense(1, 3, []float64{1, 1, 1}), B: []float64{1},
	})
	if err != nil {
		log.Fatal(err)
	}
	settings, err := complementarity.ClosedForm.Settings("gamma=0.3")
	if err != nil {
		log.Fatal(err)
	}
	run, err := complementarity.ClosedForm.On(problem).Start(ctx, settings)
	if err == nil {
		err = run.Solve(ctx, 5000, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	x := run.Snapshot().X
	certificate, err := problem.Certify(ctx, x)
	fmt.Printf("%.2f %v %v\n", x, certificate.Holds(), err)
	// Output: [0.50 0.50 0.00] true <nil>
}
