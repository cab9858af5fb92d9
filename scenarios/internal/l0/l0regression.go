package l0

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
)

// L0Regression is the scenario l0-regression.
func L0Regression() *experiment.Scenario {
	type solver = experiment.SolverOf[*complementarity.Problem]
	polish := polishParam
	polish.Added = false // this scenario has had it from its first release
	finishable := func(m engine.Method[*complementarity.Problem]) engine.Method[*complementarity.Problem] {
		return complementarity.Scalable(m.With(polish)).With(experiment.Starts, experiment.Exact)
	}
	penalise := []experiment.Remedy{
		stiffen(1),
		stiffen(3),
		experiment.Advise(engine.Oscillating, "Try a larger ρ."),
		experiment.Advise(engine.Stalled, "A very large ρ or μ makes every step tiny; try a smaller one."),
	}
	shorten := []experiment.Remedy{
		experiment.Try(engine.Oscillating, "The step overshoots.", experiment.Lower("step", 0.8)),
		experiment.Try(engine.Diverged, "The step overshoots.", experiment.Lower("step", 0.8)),
	}
	return experiment.Define(experiment.Scenario{
		ID: "l0-regression", Title: "Sparse regression (ℓ₀)", Formula: "minimise ‖Ax − b‖² + γ‖x‖₀",
		Problem: []engine.Param{
			setting.Size("p", "measurements", 40, 2000),
			setting.Size("n", "unknowns", 100, 10000),
			setting.Size("k", "true nonzeros", 5, 10000),
			setting.IdleWhile(setting.Noise(0.05, "The standard deviation of the noise added to each measurement."),
				setting.KeyGenerator, "paper"),
			setting.Seed,
			setting.Generator([]string{"planted", "paper"},
				"planted has exactly k entries between 1 and 2. "+
					"paper, the data of the paper's tables, has about k, many of them lost in the noise."),
			setting.IdleWhile(engine.Param{
				Key: "snr", Name: "signal to noise", Default: 10, Valid: engine.Positive(),
				Hint: "In the paper's data, the variance of the noise is ‖x‖² divided by this.",
			}, setting.KeyGenerator, "planted"),
		},
		Inputs:  setting.SparseRegressionInputs,
		Presets: l0RegressionPresets,
		Speed:   60, Iterations: 5000,
		Intake:   setting.RegressionIntake(experiment.RegressionTable, suggestRegression),
		Check:    setting.AtMost(setting.KeyK, "n", "true nonzeros"),
		Generate: regressionData,
	}, buildL0Regression,
		solver{Method: finishable(complementarity.Perturbed), Remedies: append([]experiment.Remedy{calm}, penalise...)},
		solver{Method: finishable(complementarity.ClosedForm), Remedies: penalise},
		solver{
			Method:   finishable(complementarity.Projected),
			Defaults: []string{"rho=0.5", "growth=1", "start=empty"}, Remedies: penalise,
		},
		solver{Method: finishable(complementarity.IHT), Remedies: shorten},
		solver{Method: finishable(complementarity.WarmIHT), Remedies: shorten},
	)
}

var calm = experiment.Try(engine.Oscillating, "Smoothing can calm it.", experiment.Lower(engine.Beta, 0.1))

func stiffen(rho float64) experiment.Remedy {
	return experiment.Try(engine.Oscillating, "A stiffer penalty holds the two copies together.",
		experiment.Raise(engine.Rho, rho))
}

var l0RegressionPresets = []*experiment.Preset{
	{
		ID: "flicker", Title: "flicker, then smoothing", Solver: "admm-cf-perturbed",
		Notice: "After a calm start, false entries flicker on and off for ever. " +
			"Lower β to 0.1 and only the true ones remain; return it to 1 and the flicker is back.",
	},
	{
		ID: "smoothed", Title: "smoothed from the start", Solver: "admm-cf-perturbed", Set: []string{"beta=0.1"},
		Notice: "With β = 0.1 the flicker never begins. Set μ to 0 and the cure is undone: it takes both.",
	},
	{
		ID: "stiff", Title: "a stiffer penalty", Solver: "admm-cf-perturbed", Set: []string{"rho=1"},
		Notice: "Smoothing is not the only cure. With ρ = 1 the run converges without it.",
	},
	{
		ID: "damped", Title: "calm but infeasible", Solver: "admm-cf-perturbed", Set: []string{"alpha=0.3"},
		Notice: "Damping the multiplier also ends the flicker, at a price: feasibility levels off well above 0.",
	},
	{
		ID: "hidden-cycle", Title: "a hidden cycle", Solver: "admm-cf-perturbed", Set: []string{"rho=0.3", "mu=0"},
		Notice: "Objective, feasibility and pattern all go flat, yet the step never shrinks: " +
			"w jumps between two points while y stands still.",
	},
	{
		ID: "dense-trap", Title: "the dense trap", Solver: "admm-cf-perturbed",
		Set:    []string{"beta=0.1", "start=dense"},
		Notice: "From a dense start, smoothing converges with every entry nonzero. Converged does not mean good.",
	},
	{
		ID: "growing-penalty", Title: "a growing penalty", Solver: "admm-cf",
		Notice: "The paper's main method starts dense with a small ρ, and raises ρ until the two copies agree.",
	},
	{
		ID: "projection", Title: "the other split", Solver: "admm-0",
		Notice: "Here one copy carries all the constraints and the other the objective. " +
			"It finds the true entries at a fixed ρ.",
	},
	{
		ID: "thresholding", Title: "thresholding gets stuck", Solver: "iht",
		Notice: "Hard thresholding never oscillates, but it stops at the first local solution it meets, " +
			"which is seldom the truth.",
	},
	{
		ID: "warm-thresholding", Title: "thresholding, warm start", Solver: "iht-warm",
		Notice: "Matching pursuit picks the entries first, and thresholding only refines their values. " +
			"On an easy problem that is enough.",
	},
	{
		ID: "yardstick", Title: "against the exact optimum", Solver: "admm-cf",
		Set: []string{"generator=paper", "p=10", "n=16", "k=4", "gamma=1", "polish=on"},
		Notice: "With 16 unknowns every support can be tried. " +
			"The run usually ends well above that optimum, and polishing closes only part of the gap.",
	},
	{
		ID: "paper-size", Title: "the paper's 256×1024", Solver: "admm-cf", Speed: 300, Iterations: 20000,
		Set: []string{"generator=paper", "p=256", "n=1024", "k=82", "gamma=1"},
		Notice: "A row of the paper's Table 3. The noise hides the truth, so compare objectives: " +
			"both kinds of thresholding end much higher.",
	},
}

func regressionData(problem engine.Settings) experiment.Data {
	if problem.Text(setting.KeyGenerator) == "paper" {
		return paperRegression(problem)
	}
	return generate.PlantedRegression(problem, func(r generate.Random) float64 { return r.Uniform(1, 2) })
}

// paperRegression draws A from N(0, 1) and x from U(−60, 60), and keeps only the entries below 60k/n.
func paperRegression(problem engine.Settings) experiment.Data {
	r := generate.NewRandom(problem)
	n := problem.Int("n")
	a := r.Normals(problem.Int("p"), n, 1)
	x := generate.Filled(n, 1, func() float64 {
		if value := r.Uniform(-60, 60); math.Abs(value) < 60*problem.Get(setting.KeyK)/float64(n) {
			return value
		}
		return 0
	})
	return experiment.Data{
		"A": a, "b": r.Measure(a, x, mat.Norm(x, 2)/math.Sqrt(problem.Get("snr"))), generate.TruthKey: x,
	}
}

func buildL0Regression(
	ctx context.Context, given experiment.Given,
) (*complementarity.Problem, experiment.Description, error) {
	d := draw.Sparse(given.Data.Vector(generate.TruthKey))
	a, err := sparse.DesignOf("A", given.Data["A"], given.Scaling != nil)
	if err != nil {
		return nil, d, err
	}
	problem, err := complementarity.RegressionOn(ctx, a, given.Data.Vector("b"))
	if err != nil {
		return nil, d, err
	}
	checker{problem}.describe(&d)
	if _, n := a.Dims(); n <= complementarity.MaxExhaustive {
		fits, err := problem.BestSubsets(ctx)
		if err != nil {
			return nil, d, err
		}
		d.Analysis.Optimum = func(ctx context.Context, s engine.Settings) (*experiment.Solution, error) {
			return checker{problem}.bestOf(ctx, fits, s)
		}
	}
	return problem, d, nil
}
