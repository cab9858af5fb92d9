package mpec_test

import (
	"context"
	"fmt"
	"log"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
)

// The nearest series with one kink.
func Example() {
	ctx := context.Background()
	y := []float64{0.1, 0.9, 2.1, 2.9, 2.1, 0.9, 0.1}
	problem := &mpec.Problem{
		Centre: y, B: linalg.SecondDifferences{N: len(y)}, Round: mpec.BrokenLine(y),
		Weigh: func(engine.Settings) mpec.Terms { return mpec.Terms{Ridge: 1, Budget: 1} },
	}
	settings, err := mpec.EPM.Settings("rho=0.1")
	if err != nil {
		log.Fatal(err)
	}
	run, err := mpec.EPM.On(problem).Start(ctx, settings)
	if err == nil {
		err = run.Solve(ctx, 300, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	last := run.Snapshot()
	point := problem.Finish(last.X, last.Settings)
	fmt.Printf("%v %.1f with %d kink\n", last.Verdict.Status, point.X, point.Nonzeros)
	// Output: converged [0.1 1.0 2.0 3.0 2.0 1.0 0.1] with 1 kink
}
