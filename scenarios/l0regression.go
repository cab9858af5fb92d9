package scenarios

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/scenarios/picture"
)

func l0Regression() *Scenario {
	type solver = offer[*complementarity.Regression]
	penalise := []remedy{
		{engine.Oscillating, "A stiffer penalty holds the two copies together.", raise(engine.Rho, 1)},
		{engine.Oscillating, "A stiffer penalty holds the two copies together.", raise(engine.Rho, 3)},
		{status: engine.Oscillating, advice: "Try a larger ρ."},
		{status: engine.Stalled, advice: "Try another ρ: a very large one makes every step tiny."},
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
			noiseParam(0.05, "The standard deviation of the noise added to each measurement."),
			seedParam,
		},
		Inputs:  []Input{{Name: "A", Rows: "p", Cols: "n", Needs: "b"}, {Name: "b", Rows: "p", Needs: "A"}},
		Presets: l0RegressionPresets,
		Speed:   60, Iterations: 5000,
		checkProblem: checkSparsity,
		generate:     plantedRegression,
	}, buildL0Regression,
		solver{method: complementarity.Perturbed, remedies: append([]remedy{
			{engine.Oscillating, "Smoothing can calm it.", lower(engine.Beta, 0.1)},
		}, penalise...)},
		solver{method: complementarity.ClosedForm, remedies: penalise},
		solver{method: complementarity.Projected, defaults: []string{"rho=0.5", "growth=1", "start=empty"}, remedies: penalise},
		solver{method: complementarity.IHT, remedies: shorten},
		solver{method: complementarity.WarmIHT, remedies: shorten},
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
		Notice: "From a dense start, smoothing converges with almost every entry nonzero. Converged does not mean good.",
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
}

func checkSparsity(problem engine.Settings) error {
	if k, n := problem.Int("k"), problem.Int("n"); k > n {
		return fmt.Errorf("k = %d true nonzeros do not fit in n = %d unknowns", k, n)
	}
	return nil
}

// plantedRegression draws A from N(0, 1/p) and gives k entries of x a size between 1 and 2.
func plantedRegression(problem engine.Settings) Data {
	r := newRandom(problem)
	p, n := problem.Int("p"), problem.Int("n")
	a := r.normals(p, n, 1/math.Sqrt(float64(p)))
	x := mat.NewDense(n, 1, nil)
	for _, i := range r.Perm(n)[:problem.Int("k")] {
		x.Set(i, 0, r.signed(r.uniform(1, 2)))
	}
	return Data{"A": a, "b": r.measure(a, x, problem.Get(keyNoise)), truthKey: x}
}

func buildL0Regression(ctx context.Context, _ Experiment, data Data) (*complementarity.Regression, View, error) {
	problem, err := complementarity.NewRegression(ctx, data["A"], data.vector("b"))
	return problem, sparseView(data.vector(truthKey)), err
}

// sparseView shows a sparse solution beside the truth, which may be nil.
func sparseView(truth []float64) View {
	title := "Solution"
	if truth != nil {
		title = "Solution and truth"
	}
	return View{
		Truth: truth,
		Picture: func(s *engine.Snapshot) picture.Picture {
			return picture.Stems{
				Title: title, Sparse: true,
				Values: picture.Series{Name: "x", Values: s.X}, Rings: picture.Series{Name: "truth", Values: truth},
			}
		},
		summary: func(s *engine.Snapshot) string { return describeSupport(s.X, truth) },
	}
}

func describeSupport(x, truth []float64) string {
	nonzeros, found, planted := 0, 0, 0
	for i := range x {
		isTrue := truth != nil && truth[i] != 0
		if x[i] != 0 {
			nonzeros++
		}
		if isTrue {
			planted++
		}
		if isTrue && x[i] != 0 {
			found++
		}
	}
	switch {
	case truth == nil:
		return count(nonzeros, "nonzero")
	case nonzeros == planted && found == planted:
		return count(nonzeros, "nonzero") + ", exactly the true support"
	}
	return fmt.Sprintf("%s, with %d of the %d true and %d false", count(nonzeros, "nonzero"), found, planted, nonzeros-found)
}
