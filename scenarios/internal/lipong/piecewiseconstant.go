package lipong

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/declare"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/show"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

// PiecewiseConstant is the scenario piecewise-constant.
func PiecewiseConstant() *experiment.Scenario {
	stiffen := func(rho float64) experiment.Remedy {
		return experiment.Try(engine.Oscillating, "A larger penalty pins the jumps down.",
			experiment.Raise(engine.Rho, rho))
	}
	adapt := func(m engine.Method[*composite.Problem]) compositeSolver {
		m = declare.Rescaled(m.Fixing("start").With(declare.Budget("jumps allowed", 4)), engine.Rho, "", 10, 0.1, 5000)
		return compositeSolver{Method: m, Remedies: compositeRemedies(stiffen(20), stiffen(200))}
	}
	return experiment.Define(experiment.Scenario{
		ID: "piecewise-constant", Title: "Steps in a noisy signal",
		Formula: "minimise ½‖x − y‖² with at most k jumps in x",
		Problem: []engine.Param{
			declare.Size("n", "points", 100, 1e6),
			declare.Planted("jumps"),
			declare.Noise(0.1, "The standard deviation of the noise added to each point."),
			declare.Seed,
		},
		Follows: declare.PlantedFollowsK,
		Inputs:  []experiment.Input{{Name: "y", Rows: "n"}}, Presets: piecewisePresets,
		Speed: 60, Iterations: 10000,
		Intake: experiment.Intake{Table: experiment.SeriesTable, Suggest: suggestSteps},
		Check: func(problem engine.Settings) error {
			if jumps, n := problem.Int(declare.KeyPlanted), problem.Int("n"); jumps > n-2 {
				return fmt.Errorf("%d true jumps need n to be at least %d, not %d", jumps, jumps+2, n)
			}
			return nil
		},
		Generate: steppedSignal,
	}, buildPiecewiseConstant, adapt(composite.ADMM), adapt(composite.Linearized))
}

var piecewisePresets = []*experiment.Preset{
	{
		ID: "wandering", Title: "wandering jumps", Solver: "admm", Set: []string{"rho=0.2"},
		Notice: "At a small ρ the jumps never settle. A larger one pins them down, " +
			"though not always where the exact optimum has them.",
	},
	{
		ID: "settled", Title: "a moderate penalty", Solver: "admm",
		Notice: "At ρ = 10 the run converges, two hundred times below the theorem's threshold. Try a few seeds: " +
			"it finds the exact optimum on only some.",
	},
	{
		ID: "guaranteed", Title: "the theorem's penalty", Solver: "admm", Set: []string{"rho=2047"}, Speed: 300,
		Iterations: 2000,
		Notice: "Just above the threshold, 2027, convergence is guaranteed. " +
			"But it is slow, and the first guess at the jumps is locked in, so the fit stays poor.",
	},
	{
		ID: "doubling", Title: "the doubling rule", Solver: "admm", Set: []string{"rho=0.2", "growth=2", "patience=30"},
		Speed: 120,
		Notice: "ρ starts small, so the jumps can explore, and doubles until they settle. " +
			"That finds the exact optimum more often than a fixed ρ does.",
	},
}

// steppedSignal has a standard normal level on each piece.
func steppedSignal(problem engine.Settings) experiment.Data {
	r, n := generate.NewRandom(problem), problem.Int("n")
	jumps := make([]float64, n-1)
	for _, i := range r.Perm(n - 2)[:problem.Int(declare.KeyPlanted)] {
		jumps[i] = 1
	}
	y, clean, level := mat.NewDense(n, 1, nil), make([]float64, n), r.NormFloat64()
	for i := range n {
		if i > 0 && jumps[i-1] != 0 {
			level = r.NormFloat64()
		}
		clean[i] = level
		y.Set(i, 0, level+problem.Get(declare.KeyNoise)*r.NormFloat64())
	}
	return experiment.Data{
		"y": y, generate.CleanKey: generate.Column(clean...), generate.TruthKey: generate.Column(jumps...),
	}
}

func buildPiecewiseConstant(
	_ context.Context, given experiment.Given,
) (*composite.Problem, experiment.Description, error) {
	data := given.Data
	y := data.Vector("y")
	if len(y) < 2 {
		return nil, experiment.Description{}, errors.New("y needs at least 2 points")
	}
	h := smooth.Distance{Target: y, Weight: 1}
	problem := &composite.Problem{
		H: h, M: linalg.Differences{N: len(y)},
		P: func(s engine.Settings) (prox.Map, error) { return withinBudget(s, len(y)-1, "places between points") },
	}
	view := experiment.View{
		Pattern: "Jumps", Marked: "jump", Truth: data.Vector(generate.TruthKey),
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			curves := show.FitCurves("Signal and fit", y, s, picture.Series{
				Name: "jumps", Values: show.Marks(s.Pattern, 1.5),
			})
			if a.Optimum != nil {
				curves.Lines = append(curves.Lines, picture.Series{Name: "optimum", Values: a.Optimum.X})
			}
			return curves
		},
	}
	analysis := experiment.Analysis{
		Optimum: func(ctx context.Context, s engine.Settings) (*experiment.Solution, error) {
			return bestSegments(ctx, h, s.Int(declare.KeyK))
		},
		Figures: show.ErrorFigure(data.Vector(generate.CleanKey)),
	}
	return problem, experiment.Description{View: view, Analysis: analysis}, linalg.CheckVector("y", y, len(y))
}

// maxSegmentWork bounds (k + 1)·n², to keep the exact optimum within a few seconds.
const maxSegmentWork = 4e9

func bestSegments(ctx context.Context, h smooth.Distance, k int) (*experiment.Solution, error) {
	if n := float64(h.Len()); float64(k+1)*n*n > maxSegmentWork {
		return nil, nil
	}
	x, err := composite.BestSegments(ctx, h.Target, k)
	if err != nil {
		return nil, err
	}
	return &experiment.Solution{X: x, Objective: h.Eval(nil, x)}, nil
}

func suggestSteps(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	y := user.Data.Vector("y")
	k := suggest.Budget(user, stepsIn(ctx, y))
	piece := float64(len(y)) / float64(k+1)
	return experiment.Suggestion{
		Start: map[string][]string{
			experiment.AllSolvers: {suggest.SetCount(declare.KeyK, k), suggest.Set(engine.Rho, max(piece/2, 5))},
		},
	}
}

// stepsIn counts the jumps, up to 20, that are worth their price by the BIC, on a series cut down to a few
// hundred points.
func stepsIn(ctx context.Context, y []float64) (steps int) {
	var coarse []float64
	for block := range slices.Chunk(y, len(y)/400+1) {
		coarse = append(coarse, stat.Mean(block, nil))
	}
	n, least := float64(len(coarse)), math.Inf(1)
	for k := 1; k <= min(20, len(coarse)/4); k++ {
		fit, err := composite.BestSegments(ctx, coarse, k)
		if err != nil {
			break
		}
		misfit := linalg.Distance(fit, coarse) + 1e-9*linalg.Norm(coarse)
		if score := 2*n*math.Log(misfit) + 3*float64(k)*math.Log(n); score < least {
			least, steps = score, k-lonePoints(fit) // a jump inside a block shows as two
		}
	}
	return max(steps, 1)
}

func lonePoints(fit []float64) (points int) {
	for i := 1; i < len(fit)-1; i++ {
		if (fit[i]-fit[i-1])*(fit[i+1]-fit[i]) > 0 {
			points++
		}
	}
	return points
}
