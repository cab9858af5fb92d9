package scenarios

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/scenarios/picture"
)

func l0Regression() *Scenario {
	type solver = offer[*complementarity.Problem]
	penalise := []remedy{
		{engine.Oscillating, "A stiffer penalty holds the two copies together.", raise(engine.Rho, 1)},
		{engine.Oscillating, "A stiffer penalty holds the two copies together.", raise(engine.Rho, 3)},
		{status: engine.Oscillating, advice: "Try a larger ρ."},
		{status: engine.Stalled, advice: "A very large ρ or μ makes every step tiny; try a smaller one."},
	}
	shorten := []remedy{
		{engine.Oscillating, "The step overshoots.", lower("step", 0.8)},
		{engine.Diverged, "The step overshoots.", lower("step", 0.8)},
	}
	return define(Scenario{
		ID: "l0-regression", Title: "Sparse regression (ℓ₀)", Formula: "minimise ‖Ax − b‖² + γ‖x‖₀",
		Problem: []engine.Param{
			sizeParam("p", "measurements", 40, 2000),
			sizeParam("n", "unknowns", 100, 10000),
			sizeParam("k", "true nonzeros", 5, 10000),
			idleWhile(noiseParam(0.05, "The standard deviation of the noise added to each measurement."), keyGenerator, "paper"),
			seedParam,
			{
				Key: keyGenerator, Name: keyGenerator, Choices: []string{"planted", "paper"},
				Hint: "planted has exactly k entries between 1 and 2. paper, the data of the paper's tables, has about k, many of them lost in the noise.",
			},
			idleWhile(engine.Param{
				Key: "snr", Name: "signal to noise", Default: 10, Valid: engine.Positive(),
				Hint: "In the paper's data, the variance of the noise is ‖x‖² divided by this.",
			}, keyGenerator, "planted"),
		},
		Inputs:  regressionInputs,
		Presets: l0RegressionPresets,
		Speed:   60, Iterations: 5000,
		table: regressionTable, suggest: suggestL0,
		checkProblem: atMost(keyK, "n", "true nonzeros"),
		generate:     regressionData,
	}, buildL0Regression,
		solver{method: complementarity.Perturbed.With(polishParam), remedies: append([]remedy{
			{engine.Oscillating, "Smoothing can calm it.", lower(engine.Beta, 0.1)},
		}, penalise...)},
		solver{method: complementarity.ClosedForm.With(polishParam), remedies: penalise},
		solver{method: complementarity.Projected.With(polishParam), defaults: []string{"rho=0.5", "growth=1", "start=empty"}, remedies: penalise},
		solver{method: complementarity.IHT.With(polishParam), remedies: shorten},
		solver{method: complementarity.WarmIHT.With(polishParam), remedies: shorten},
	)
}

var l0RegressionPresets = []*Preset{
	{
		ID: "flicker", Title: "flicker, then smoothing", Solver: "admm-cf-perturbed",
		Notice: "After a calm start, false entries flicker on and off for ever. Lower β to 0.1 and only the true ones remain; return it to 1 and the flicker is back.",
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
		Notice: "Objective, feasibility and pattern all go flat, yet the step never shrinks: w jumps between two points while y stands still.",
	},
	{
		ID: "dense-trap", Title: "the dense trap", Solver: "admm-cf-perturbed", Set: []string{"beta=0.1", "start=dense"},
		Notice: "From a dense start, smoothing converges with every entry nonzero. Converged does not mean good.",
	},
	{
		ID: "growing-penalty", Title: "a growing penalty", Solver: "admm-cf",
		Notice: "The paper's main method starts dense with a small ρ, and raises ρ until the two copies agree.",
	},
	{
		ID: "projection", Title: "the other split", Solver: "admm-0",
		Notice: "Here one copy carries all the constraints and the other the objective. It finds the true entries at a fixed ρ.",
	},
	{
		ID: "thresholding", Title: "thresholding gets stuck", Solver: "iht",
		Notice: "Hard thresholding never oscillates, but it stops at the first local solution it meets, which is seldom the truth.",
	},
	{
		ID: "warm-thresholding", Title: "thresholding, warm start", Solver: "iht-warm",
		Notice: "Matching pursuit picks the entries first, and thresholding only refines their values. On an easy problem that is enough.",
	},
	{
		ID: "yardstick", Title: "against the exact optimum", Solver: "admm-cf",
		Set:    []string{"generator=paper", "p=10", "n=16", "k=4", "gamma=1", "polish=on"},
		Notice: "With 16 unknowns every support can be tried. The run usually ends well above that optimum, and polishing closes only part of the gap.",
	},
	{
		ID: "paper-size", Title: "the paper's 256×1024", Solver: "admm-cf", Speed: 300, Iterations: 20000,
		Set:    []string{"generator=paper", "p=256", "n=1024", "k=82", "gamma=1"},
		Notice: "A row of the paper's Table 3. The noise hides the truth, so compare objectives: both kinds of thresholding end much higher.",
	},
}

var regressionInputs = []Input{{Name: "A", Rows: "p", Cols: "n", Needs: "b"}, {Name: "b", Rows: "p", Needs: "A"}}

var polishParam = engine.Param{
	Key: "polish", Name: "polish", Choices: []string{"off", "on"},
	Hint: "Our extension: when the run ends, add, drop or swap one entry at a time for as long as that lowers the objective.",
}

func regressionData(problem engine.Settings) Data {
	if problem.Text(keyGenerator) == "paper" {
		return paperRegression(problem)
	}
	return plantedRegression(problem, func(r random) float64 { return r.uniform(1, 2) })
}

// plantedRegression draws A from N(0, 1/p), and gives k entries of x a size and a random sign.
func plantedRegression(problem engine.Settings, size func(random) float64) Data {
	r := newRandom(problem)
	p, n := problem.Int("p"), problem.Int("n")
	a := r.normals(p, n, 1/math.Sqrt(float64(p)))
	x := r.sparse(n, problem.Int(keyK), func() float64 { return r.signed(size(r)) })
	return Data{"A": a, "b": r.measure(a, x, problem.Get(keyNoise)), truthKey: x}
}

// paperRegression draws A from N(0, 1) and x from U(−60, 60), and keeps only the entries below 60k/n.
func paperRegression(problem engine.Settings) Data {
	r := newRandom(problem)
	n := problem.Int("n")
	a := r.normals(problem.Int("p"), n, 1)
	x := filled(n, 1, func() float64 {
		if value := r.uniform(-60, 60); math.Abs(value) < 60*problem.Get(keyK)/float64(n) {
			return value
		}
		return 0
	})
	return Data{"A": a, "b": r.measure(a, x, mat.Norm(x, 2)/math.Sqrt(problem.Get("snr"))), truthKey: x}
}

func buildL0Regression(ctx context.Context, _ Experiment, data Data) (*complementarity.Problem, View, error) {
	problem, err := complementarity.NewRegression(ctx, data["A"], data.vector("b"))
	if err != nil {
		return nil, View{}, err
	}
	solution := func(x []float64, s engine.Settings) *Solution {
		return &Solution{X: x, Objective: problem.Objective(x, s.Get(engine.Gamma)), Nonzeros: engine.MarkNonzeros(make([]engine.Cell, len(x)), x)}
	}
	view := sparseView(data.vector(truthKey))
	view.finishing = func(point *Solution) string { return "Polished to " + count(point.Nonzeros, "nonzero") }
	view.finish = func(ctx context.Context, s *engine.Snapshot, a *Assessment) error {
		if s.Settings.Text(polishParam.Key) == "on" {
			x, err := problem.Polish(ctx, s.X, s.Settings.Get(engine.Gamma))
			if err != nil {
				return err
			}
			a.Finished = solution(x, s.Settings)
		}
		return certify(ctx, problem, s, a)
	}
	if _, n := data["A"].Dims(); n <= complementarity.MaxExhaustive {
		fits, err := problem.BestSubsets(ctx)
		if err != nil {
			return nil, View{}, err
		}
		view.optimum = func(_ context.Context, s engine.Settings) (*Solution, error) {
			best := solution(fits[0], s)
			for _, x := range fits[1:] {
				if other := solution(x, s); other.Objective < best.Objective {
					best = other
				}
			}
			return best, nil
		}
	}
	return problem, view, nil
}

func certify(ctx context.Context, problem *complementarity.Problem, s *engine.Snapshot, a *Assessment) error {
	certificate, err := problem.Certify(ctx, s.X)
	a.Certificate = &certificate
	return err
}

// sparseView shows a sparse solution beside the exact optimum, or else beside the truth, which may be nil.
func sparseView(truth []float64) View {
	return View{
		Pattern: "Sparsity pattern", Marked: "nonzero", Truth: truth, figures: errorFigure(truth),
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			stems := picture.Stems{Title: "Solution", Sparse: true, Values: picture.Series{Name: "x", Values: s.X}}
			switch {
			case a.Optimum != nil:
				stems.Title, stems.Rings = "Solution and exact optimum", picture.Series{Name: "optimum", Values: a.Optimum.X}
			case truth != nil:
				stems.Title, stems.Rings = "Solution and truth", picture.Series{Name: "truth", Values: truth}
			}
			return stems
		},
	}
}
