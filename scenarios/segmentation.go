package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

func segmentation() *Scenario {
	smoothness := weightParam("cost of a border", 0.5, "Each pair of neighbours with different labels costs γ/2. A larger γ gives smoother shapes, and loses thin ones.")
	return define(Scenario{
		ID: "segmentation", Title: "Figure and ground", Formula: "min γ/2‖∇x‖² + (½ − image)ᵀx, x binary",
		Problem: append(slices.Clone(imageParams), noiseParam(0.25, "The standard deviation of the noise added to each pixel."), seedParam),
		Inputs:  imageInputs, Presets: segmentationPresets,
		Speed: 15, Iterations: mpecIterations,
		suggest: suggestSegmentation,
		generate: func(problem engine.Settings) Data {
			r := newRandom(problem)
			scene := newScene(problem, r)
			return Data{"image": paint(problem.Int("size"), func(row, col float64) float64 {
				shade := 0.3
				if _, object := scene(row, col); object {
					shade = 0.7
				}
				return prox.Clip(shade+problem.Get(keyNoise)*r.NormFloat64(), 0, 1)
			})}
		},
	}, buildSegmentation, mpecSolvers([]engine.Param{smoothness}, mpecDefaults{
		adm: []string{"rho=0.1", "alpha=5"},
	}, mpec.GraphCut)...)
}

var segmentationPresets = []*Preset{
	{
		ID: "alternating", Title: "labels harden", Solver: "mpec-adm",
		Notice: "Hundreds of labels begin grey, and harden to black or white. The third picture marks the few that differ from the exact minimum cut.",
	},
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "The exact penalty commits early, to little more than a rounding of the first answer, and ends further from the exact cut than the alternating method does.",
	},
	{
		ID: "greedy", Title: "too large a penalty", Solver: "mpec-adm", Set: []string{"rho=10"}, Speed: 2,
		Notice: "At ρ = 10 the labels freeze within a few iterations, before the image has been heard: feasible, and far from the optimum.",
	},
}

func buildSegmentation(_ context.Context, _ Experiment, data Data) (*mpec.Problem, View, error) {
	image, grid, err := pixelsOf(data)
	if err != nil {
		return nil, View{}, err
	}
	n := len(image)
	costs := make([]float64, n)
	for i, shade := range image {
		costs[i] = 0.5 - shade
	}
	problem := &mpec.Problem{
		G: grid, Linear: costs, K: linalg.Identity(n), B: mpec.BinaryB(n), C: mpec.BinaryC(n),
		Round: func(x, _ []float64) []float64 { return labelsOf(x) },
		Weigh: func(s engine.Settings) mpec.Terms {
			gamma := s.Get(engine.Gamma)
			return mpec.Terms{Roughness: gamma, H: prox.Box(0, 1), Budget: n, Threshold: math.Sqrt(float64(n)) * (0.5 + 4*gamma)}
		},
	}
	return problem, mpecView(problem, View{
		Marked: "nonzero", PatternPicture: maskAndSelector("Pixels that are not 0", "not 0", grid.Rows, grid.Cols),
		summary: func(s *engine.Snapshot) string {
			return count(floats.Count(func(x float64) bool { return x > 0.01 && x < 0.99 }, s.X), "grey pixel")
		},
		finishing: func(*Solution) string { return "Rounded to black and white" },
		optimum:   remembered(func(ctx context.Context, s engine.Settings) (*Solution, error) { return minimumCut(ctx, problem, s) }),
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			pic := picture.Images{Title: "Segmentation", Rows: grid.Rows, Cols: grid.Cols}
			wrong := make([]float64, n)
			if a.Optimum != nil {
				for i, label := range labelsOf(s.X) {
					wrong[i] = math.Abs(label - a.Optimum.X[i])
				}
				pic.Title = fmt.Sprintf("Segmentation: %s off the exact cut", count(int(floats.Norm(wrong, 1)), "pixel"))
			}
			pic.Tiles = []picture.Tile{{Name: "input", Values: image}, {Name: "labels x", Values: s.X, Result: true}, {Name: "off the exact cut", Values: wrong, Mask: true}}
			return pic
		},
	}), nil
}

func labelsOf(x []float64) []float64 {
	labels := make([]float64, len(x))
	for i, value := range x {
		if value > 0.5 {
			labels[i] = 1
		}
	}
	return labels
}

func minimumCut(ctx context.Context, problem *mpec.Problem, s engine.Settings) (*Solution, error) {
	gamma, _ := s.Param(engine.Gamma)
	run, err := mpec.GraphCut.With(gamma).On(problem).Start(ctx, s)
	if err == nil {
		err = run.Solve(ctx, 1, nil)
	}
	if err != nil {
		return nil, err
	}
	cut := run.Snapshot()
	return &Solution{X: cut.X, Objective: cut.Objective, Nonzeros: cut.Nonzeros}, nil
}
