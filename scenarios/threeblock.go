package scenarios

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/scenarios/picture"
)

// threeBlock is the counterexample of Chen, He, Ye and Yuan.
func threeBlock() *Scenario {
	var remedies []remedy
	for _, status := range []engine.Status{engine.Diverged, engine.Oscillating} {
		remedies = append(remedies,
			remedy{status, "A strong enough proximal term cures it.", raise(engine.Mu, 3)},
			remedy{status, "Smoothing can cure it.", lower(engine.Beta, 0.1)},
			remedy{status: status, advice: "Only α, β and μ/ρ matter: try a larger μ or a smaller ρ."},
		)
	}
	return define(Scenario{
		ID: "three-block", Title: "Three blocks diverge", Formula: "find x with a₁x₁ + a₂x₂ + a₃x₃ = 0",
		Problem: []engine.Param{{
			Key: "entry", Name: "larger entries of A", Default: 2, Valid: engine.Range{Min: -100, Max: 100},
			Hint: "A has the rows (1, 1, 1), (1, 1, t) and (1, t, t) for this t. At 1.1, lowering α to 0.1 is no longer a cure.",
		}},
		Inputs: []Input{{Name: "A", Rows: "m", Cols: "n"}}, Presets: threeBlockPresets,
		Speed: 120, Iterations: 5000,
		generate: func(problem engine.Settings) Data {
			t := problem.Get("entry")
			return Data{"A": mat.NewDense(3, 3, []float64{1, 1, 1, 1, 1, t, 1, t, t})}
		},
	}, buildThreeBlock, offer[*composite.Blocks]{
		method: rescaled(composite.MultiBlock, engine.Rho, "", 1, 0.1, 10), remedies: remedies,
	})
}

var threeBlockPresets = []*Preset{
	{
		ID: "diverging", Title: "plain ADMM diverges", Solver: "multiblock-admm",
		Notice: "The problem is convex and has one solution, x = 0, yet with three blocks the path spirals outwards, by 2.8% an iteration, at every ρ.",
	},
	{
		ID: "proximal", Title: "cure 1: a proximal term", Solver: "multiblock-admm", Set: []string{"mu=3"},
		Notice: "A spring to the last x turns the spiral inwards, once μ exceeds 1.52ρ.",
	},
	{
		ID: "short-step", Title: "cure 2: a shorter λ step", Solver: "multiblock-admm", Set: []string{"alpha=0.1"},
		Notice: "So does any α below 0.366. That belongs to this matrix: set its larger entries to 1.1, and α = 0.1 fails.",
	},
	{
		ID: "smoothed", Title: "cure 3: smoothing", Solver: "multiblock-admm", Set: []string{"mu=0.5", "beta=0.1"}, Speed: 60,
		Notice: "With a slow centre, a spring too weak to work alone is the quickest cure of the three. Raise β to 1 to see it fail.",
	},
}

func buildThreeBlock(_ context.Context, _ Experiment, data Data) (*composite.Blocks, View, error) {
	problem, err := composite.NewBlocks(data["A"])
	start := engine.Point{X: 1, Y: 1}
	return problem, View{
		Pattern: "Sparsity pattern", Marked: "nonzero",
		found:   func(engine.Settings) string { return "A solution" },
		summary: func(s *engine.Snapshot) string { return "‖x‖ = " + Number(linalg.Norm(s.X), 2) },
		Picture: func(s *engine.Snapshot, _ Assessment) picture.Picture {
			paths := pathsOf(s, start)
			extent := reach(paths[0].Points)
			// The view grows by jumps, so that the spiral is seen to grow within it.
			radius := math.Exp2(math.Ceil(math.Log2(max(extent.X, extent.Y))))
			return picture.Plane{
				Title: "Path of the first two blocks", Across: "x₁", Up: "x₂", X: symmetric(radius), Y: symmetric(radius),
				Paths: paths, Start: &start, Spots: []picture.Path{{Name: "solution", Points: []engine.Point{{}}}},
			}
		},
	}, err
}
