package splitting

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

const stepsIterations = 10000

// PiecewiseConstant is the scenario piecewise-constant.
func PiecewiseConstant() *experiment.Scenario {
	budget := setting.Budget("jumps allowed", 4)
	stiffen := func(rho float64) experiment.Remedy {
		return experiment.Try(engine.Oscillating, "A larger penalty pins the jumps down.",
			experiment.Raise(engine.Rho, rho))
	}
	adapt := func(m engine.Method[*composite.Problem]) compositeSolver {
		m = scalable(m).Fixing("start").With(budget, experiment.Exact, experiment.Starts)
		m = setting.Rescaled(m, engine.Rho, "", 10, 0.1, 5000)
		return compositeSolver{Method: m, Remedies: compositeRemedies(stiffen(20), stiffen(200))}
	}
	convex := setting.Rescaled(l1Fit().Fixing("start").With(budget, experiment.Exact), engine.Rho, "", 10, 0.1, 5000)
	return experiment.Define(experiment.Scenario{
		ID: "piecewise-constant", Title: "Steps in a noisy signal",
		Formula: "minimise ½‖x − y‖² with at most k jumps in x",
		Problem: []engine.Param{
			setting.Size("n", "points", 100, 1e6),
			setting.Planted("jumps"),
			setting.Noise(0.1, "The standard deviation of the noise added to each point."),
			setting.Seed,
		},
		Follows: setting.PlantedFollowsK,
		Inputs:  []experiment.Input{{Name: "y", Rows: "n"}}, Presets: piecewisePresets,
		Speed: 60, Iterations: stepsIterations,
		Intake: experiment.Intake{Table: experiment.SeriesTable, Suggest: suggestSteps, Rescales: true},
		Check: func(problem engine.Settings) error {
			if jumps, n := problem.Int(setting.KeyPlanted), problem.Int("n"); jumps > n-2 {
				return fmt.Errorf("%d true jumps need n to be at least %d, not %d", jumps, jumps+2, n)
			}
			return nil
		},
		Generate: steppedSignal,
	}, buildPiecewiseConstant, adapt(composite.ADMM), adapt(composite.Linearized),
		compositeSolver{Method: composite.DynamicProgramming.With(budget)},
		compositeSolver{Method: convex, Remedies: compositeRemedies(experiment.Advise(engine.Converged,
			"The ℓ₁ fit bounds the total of the jumps, and not their number."))})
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
	for _, i := range r.Perm(n - 2)[:problem.Int(setting.KeyPlanted)] {
		jumps[i] = 1
	}
	y, clean, level := mat.NewDense(n, 1, nil), make([]float64, n), r.NormFloat64()
	for i := range n {
		if i > 0 && jumps[i-1] != 0 {
			level = r.NormFloat64()
		}
		clean[i] = level
		y.Set(i, 0, level+problem.Get(setting.KeyNoise)*r.NormFloat64())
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
	fit, problem := newStepFit(y), stepsProblem(y)
	problem.Rescaled = func(context.Context) (*composite.Problem, composite.Units) {
		return stepsProblem(fit.standard), fit.units
	}
	view := experiment.View{
		Pattern: "Jumps", Marked: "jump", Truth: data.Vector(generate.TruthKey),
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			curves := draw.FitCurves("Signal and fit", y, s, "jumps", 1.5)
			if a.Optimum != nil {
				curves.Lines = append(curves.Lines, picture.Series{Name: "optimum", Values: a.Optimum.X})
			}
			return curves
		},
	}
	d := experiment.Description{View: view, Analysis: experiment.Analysis{
		Check: fit.check, Optimum: fit.optimum, Restart: fit.restart, Multipliers: rescaledMultipliers(fit.units),
		Figures: draw.ErrorFigure(data.Vector(generate.CleanKey)),
	}}
	finishWith(&d, fit.refit, fit.spread)
	return problem, d, linalg.CheckVector("y", y, len(y))
}

func stepsProblem(y []float64) *composite.Problem {
	return &composite.Problem{
		H: smooth.Distance{Target: y, Weight: 1}, M: linalg.Differences{N: len(y)},
		P: func(s engine.Settings) (prox.Map, error) { return withinBudget(s, len(y)-1, "places between points") },
	}
}
