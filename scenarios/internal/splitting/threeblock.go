package splitting

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// ThreeBlock is the counterexample of Chen, He, Ye and Yuan.
func ThreeBlock() *experiment.Scenario {
	var remedies []experiment.Remedy
	for _, status := range []engine.Status{engine.Diverged, engine.Oscillating} {
		remedies = append(remedies,
			experiment.Try(status, "A strong enough proximal term cures it.", experiment.Raise(engine.Mu, 3)),
			experiment.Try(status, "Smoothing can cure it.", experiment.Lower(engine.Beta, 0.1)),
			experiment.Advise(status, "Only α, β and μ/ρ matter: try a larger μ or a smaller ρ."),
		)
	}
	method := rescale.Method(composite.MultiBlock,
		func(ctx context.Context, b *composite.Blocks) (*composite.Blocks, rescale.Units) {
			return b.Orthonormal(ctx), rescale.Units{Size: 1, Objective: 1}
		})
	return experiment.Define(experiment.Scenario{
		ID: "three-block", Title: "Three blocks diverge", Formula: "find x with a₁x₁ + a₂x₂ + a₃x₃ = 0",
		Problem: []engine.Param{{
			Key: "entry", Name: "larger entries of A", Default: 2, Valid: engine.Range{Min: -100, Max: 100},
			Hint: "A has the rows (1, 1, 1), (1, 1, t) and (1, t, t) for this t. " +
				"At 1.1, lowering α to 0.1 is no longer a cure.",
		}},
		Inputs: []experiment.Input{{Name: "A", Rows: "m", Cols: "n"}}, Presets: threeBlockPresets,
		Speed: 120, Iterations: 5000,
		Intake: experiment.Intake{Suggest: suggestBlocks, Rescales: true},
		Generate: func(problem engine.Settings) experiment.Data {
			t := problem.Get("entry")
			return experiment.Data{"A": mat.NewDense(3, 3, []float64{1, 1, 1, 1, 1, t, 1, t, t})}
		},
	}, buildThreeBlock, experiment.SolverOf[*composite.Blocks]{
		Method: setting.Rescaled(method, engine.Rho, "", 1, 0.1, 10), Remedies: remedies,
	})
}

var threeBlockPresets = []*experiment.Preset{
	{
		ID: "diverging", Title: "plain ADMM diverges", Solver: "multiblock-admm",
		Notice: "The problem is convex and has one solution, x = 0, yet with three blocks the path spirals outwards, " +
			"by 2.8% an iteration, at every ρ.",
	},
	{
		ID: "proximal", Title: "cure 1: a proximal term", Solver: "multiblock-admm", Set: []string{"mu=3"},
		Notice: "A spring to the last x turns the spiral inwards, once μ exceeds 1.52ρ.",
	},
	{
		ID: "short-step", Title: "cure 2: a shorter λ step", Solver: "multiblock-admm", Set: []string{"alpha=0.1"},
		Notice: "So does any α below 0.366. That belongs to this matrix: " +
			"set its larger entries to 1.1, and α = 0.1 fails.",
	},
	{
		ID: "smoothed", Title: "cure 3: smoothing", Solver: "multiblock-admm", Set: []string{"mu=0.5", "beta=0.1"},
		Speed: 60,
		Notice: "With a slow centre, a spring too weak to work alone is the quickest cure of the three. " +
			"Raise β to 1 to see it fail.",
	},
}

func buildThreeBlock(_ context.Context, given experiment.Given) (*composite.Blocks, experiment.Description, error) {
	problem, err := composite.NewBlocks(given.Data["A"])
	start := engine.Point{X: 1, Y: 1}
	view := experiment.View{
		Pattern: "Sparsity pattern", Marked: "nonzero",
		Plots: [4]picture.Plot{0: picture.MultiplierPlot, 2: picture.EigenvaluesPlot},
		Picture: func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
			paths := draw.Paths(s, start)
			extent := draw.Reach(paths[0].Points)
			// The view grows by jumps, so that the spiral is seen to grow within it.
			radius := math.Exp2(math.Ceil(math.Log2(max(extent.X, extent.Y))))
			return picture.Plane{
				Title: "Path of the first two blocks", Across: "x₁", Up: "x₂", X: draw.Symmetric(radius),
				Y:     draw.Symmetric(radius),
				Paths: paths, Start: &start, Spots: []picture.Path{{Name: "solution", Points: []engine.Point{{}}}},
			}
		},
	}
	wording := experiment.Wording{
		Found:   draw.Always("A solution"),
		Summary: func(s *engine.Snapshot) string { return "‖x‖ = " + experiment.Number(linalg.Norm(s.X), 2) },
	}
	// A solution may be 0, so the distance to the nearest is measured against the start, of which each entry is 1.
	check := func(ctx context.Context, x []float64, _ engine.Settings) experiment.Check {
		distance := problem.Orthonormal(ctx).Violation(x)
		return experiment.Check{Violation: distance / max(distance, 1)}
	}
	return problem, experiment.Description{
		View: view, Wording: wording, Analysis: experiment.Analysis{Check: check},
	}, err
}

// suggestBlocks sets μ to ρ‖A‖², which is ρ once the rows are orthonormal.
func suggestBlocks(context.Context, experiment.UserData) experiment.Suggestion {
	return experiment.Suggestion{Start: map[string][]string{experiment.AllSolvers: {rescale.On, "rho=1", "mu=1"}}}
}
