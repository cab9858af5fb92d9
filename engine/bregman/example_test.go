package bregman_test

import (
	"context"
	"fmt"
	"log"

	"admmlab/engine"
	"admmlab/engine/bregman"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// length is G(x) = ‖x‖₂.
type length struct{}

func (length) AddSlope(slope []float64, scale float64, x []float64) float64 {
	norm := linalg.Norm(x)
	for i := range x {
		slope[i] += scale * x[i] / max(norm, 1e-300)
	}
	return norm
}

// Minimise ‖x‖₁ − ‖x‖₂ + ½‖y − (3, 0.5, −0.2)‖² with x = y. Unlike the ℓ₁ norm
// alone, this difference does not shrink the entry that it keeps.
func Example() {
	ctx := context.Background()
	problem := func(engine.Settings) *bregman.Model {
		return &bregman.Model{
			X: []bregman.Block{bregman.NewProximal(prox.Sum{Penalty: prox.L1{Gamma: 1}}, 1, 3)},
			Y: bregman.NewProximal(prox.Quadratic{Centre: []float64{3, 0.5, -0.2}, Weight: 1}, -1, 3),
			G: length{}, B: make([]float64, 3),
		}
	}
	settings, err := bregman.BPL.Settings()
	if err != nil {
		log.Fatal(err)
	}
	run, err := bregman.BPL.On(problem).Start(ctx, settings)
	if err == nil {
		err = run.Solve(ctx, 300, nil)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.3f\n", run.Verdict().Status, run.Snapshot().X)
	// Output: converged [3.000 0.000 0.000]
}
