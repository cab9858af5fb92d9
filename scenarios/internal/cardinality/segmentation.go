package cardinality

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// Segmentation is the scenario segmentation.
func Segmentation() *experiment.Scenario {
	smoothness := weightParam("cost of a border", 0.5, "Each pair of neighbours with different labels costs γ/2. "+
		"A larger γ gives smoother shapes, and loses thin ones.")
	return experiment.Define(experiment.Scenario{
		ID: "segmentation", Title: "Figure and ground", Formula: "min γ/2‖∇x‖² + (½ − image)ᵀx, x binary",
		Problem: append(slices.Clone(imageParams),
			setting.Noise(0.25, "The standard deviation of the noise added to each pixel."), setting.Seed),
		Inputs: imageInputs, Presets: segmentationPresets,
		Speed: 15, Iterations: mpecIterations,
		Intake: experiment.Intake{Suggest: suggestSegmentation},
		Generate: func(problem engine.Settings) experiment.Data {
			r := generate.NewRandom(problem)
			scene := newScene(problem, r)
			return experiment.Data{"image": paint(problem.Int("size"), func(row, col float64) float64 {
				shade := 0.3
				if _, object := scene(row, col); object {
					shade = 0.7
				}
				return prox.Clip(shade+problem.Get(setting.KeyNoise)*r.NormFloat64(), 0, 1)
			})}
		},
	}, buildSegmentation, mpecSolvers([]engine.Param{smoothness, experiment.Exact}, mpecDefaults{
		adm: []string{"rho=0.1", "alpha=5"},
	}, mpec.GraphCut)...)
}

var segmentationPresets = []*experiment.Preset{
	{
		ID: "alternating", Title: "labels harden", Solver: "mpec-adm",
		Notice: "Hundreds of labels begin grey, and harden to black or white. " +
			"The third picture marks the few that differ from the exact minimum cut.",
	},
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "The exact penalty commits early, to little more than a rounding of the first answer, " +
			"and ends further from the exact cut than the alternating method does.",
	},
	{
		ID: "greedy", Title: "too large a penalty", Solver: "mpec-adm", Set: []string{"rho=10"}, Speed: 2,
		Notice: "At ρ = 10 the labels freeze within a few iterations, before the image has been heard: " +
			"feasible, and far from the optimum.",
	},
}

func buildSegmentation(_ context.Context, given experiment.Given) (*mpec.Problem, experiment.Description, error) {
	image, grid, err := pixelsOf(given.Data)
	if err != nil {
		return nil, experiment.Description{}, err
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
			return mpec.Terms{
				Roughness: gamma, H: prox.Box(0, 1), Budget: n, Threshold: math.Sqrt(float64(n)) * (0.5 + 4*gamma),
			}
		},
	}
	d := describe(experiment.View{
		Marked: "nonzero", PatternPicture: maskAndSelector("Pixels that are not 0", "not 0", grid.Rows, grid.Cols),
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			return labelsPicture(image, grid, s.X, a.Optimum)
		},
	})
	d.Wording.Summary = func(s *engine.Snapshot) string {
		return experiment.Count(floats.Count(func(x float64) bool { return x > 0.01 && x < 0.99 }, s.X), "grey pixel")
	}
	d.Wording.Finished = func(*experiment.Solution) string { return "Rounded to black and white" }
	d.Analysis.Finisher.Round = func(s *engine.Snapshot) *experiment.Solution {
		point := experiment.Solution(problem.Finish(s.X, s.Settings))
		return &point
	}
	d.Analysis.Optimum = func(ctx context.Context, s engine.Settings) (*experiment.Solution, error) {
		return minimumCut(ctx, problem, s)
	}
	d.Analysis.Check = func(ctx context.Context, x []float64, s engine.Settings) experiment.Check {
		cut, err := minimumCut(ctx, problem, s)
		if err != nil {
			return experiment.Check{Optimality: math.NaN()}
		}
		return checkLabelling(x, cut.X, costs, grid, s.Get(engine.Gamma))
	}
	return problem, d, nil
}

// checkLabelling compares x with a minimum cut. The objective has a convex extension to grey labels, whose
// first-order conditions only such a cut meets. Flipping single pixels is no test: an all-black x often passes it.
func checkLabelling(x, cut, costs []float64, grid linalg.Gradient, gamma float64) (check experiment.Check) {
	border := func(labels []float64) float64 { return floats.Norm(applied(grid, labels), 1) }
	labels := labelsOf(x)
	excess, atStake := gamma/2*(border(labels)-border(cut)), 0.0
	for i, label := range labels {
		check.Violation = max(check.Violation, math.Abs(x[i]-label))
		excess += costs[i] * (label - cut[i])
		atStake += math.Abs(costs[i] * (label - cut[i]))
	}
	if excess > 0 {
		check.Optimality = excess / max(atStake, excess)
	}
	return check
}

// labelsPicture marks the labels that differ from the exact cut, once that is known.
func labelsPicture(image []float64, grid linalg.Gradient, x []float64, cut *experiment.Solution) picture.Images {
	title, wrong := "Segmentation", make([]float64, len(x))
	if cut != nil {
		for i, label := range labelsOf(x) {
			wrong[i] = math.Abs(label - cut.X[i])
		}
		title = fmt.Sprintf("Segmentation: %s off the exact cut", experiment.Count(int(floats.Norm(wrong, 1)), "pixel"))
	}
	return picture.Images{Title: title, Rows: grid.Rows, Cols: grid.Cols, Tiles: []picture.Tile{
		{Name: "input", Values: image},
		{Name: "labels x", Values: x, Result: true},
		{Name: "off the exact cut", Values: wrong, Mask: true},
	}}
}

func labelsOf(x []float64) []float64 {
	return onesWhere(len(x), func(i int) bool { return x[i] > 0.5 })
}

func minimumCut(ctx context.Context, problem *mpec.Problem, s engine.Settings) (*experiment.Solution, error) {
	gamma, _ := s.Param(engine.Gamma)
	run, err := mpec.GraphCut.With(gamma).On(problem).Start(ctx, s)
	if err == nil {
		err = run.Solve(ctx, 1, nil)
	}
	if err != nil {
		return nil, err
	}
	cut := run.Snapshot()
	return &experiment.Solution{X: cut.X, Objective: cut.Objective, Nonzeros: cut.Nonzeros}, nil
}

// maxSegmentingWork bounds the pixels times the iterations of a run on a user's picture.
const maxSegmentingWork = 3e7

// suggestSegmentation makes the exact cut the answer, since a run alone seldom gets every label right.
func suggestSegmentation(_ context.Context, user experiment.UserData) experiment.Suggestion {
	s := suggestLevels(user)
	s.Start = map[string][]string{experiment.AllSolvers: {experiment.Exact.Key + "=on"}}
	s.Iterations = iterationsWithin(maxSegmentingWork, len(user.Data.Vector("image")))
	return s
}

// suggestLevels moves the levels of a picture that lies all on one side of ½, where the problem divides the shades.
func suggestLevels(user experiment.UserData) experiment.Suggestion {
	image := user.Data["image"]
	shades := user.Data.Vector("image")
	light := float64(floats.Count(func(shade float64) bool { return shade > 0.5 }, shades)) / float64(len(shades))
	low, high := floats.Min(shades), floats.Max(shades)
	if light > 0.02 && light < 0.98 || low == high || low < 0 || high > 1 {
		return experiment.Suggestion{}
	}
	middle := (low + high) / 2
	for range 20 { // it ends halfway between the means of the two sides
		var sums, counts [2]float64
		for _, shade := range shades {
			side := 0
			if shade > middle {
				side = 1
			}
			sums[side], counts[side] = sums[side]+shade, counts[side]+1
		}
		middle = (sums[0]/counts[0] + sums[1]/counts[1]) / 2
	}
	var levelled mat.Dense
	reach := 2 * stat.PopStdDev(shades, nil)
	levelled.Apply(func(_, _ int, shade float64) float64 { return min(max(0.5+(shade-middle)/reach/2, 0), 1) }, image)
	note := fmt.Sprintf("nearly every shade lay on one side of ½, so the levels were stretched about %.2f", middle)
	return experiment.Suggestion{Data: experiment.Data{"image": &levelled}, Notes: []string{note}}
}
