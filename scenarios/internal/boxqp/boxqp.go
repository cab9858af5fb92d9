package boxqp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// BoxQP is the scenario box-qp.
func BoxQP() *experiment.Scenario {
	smooth := func(beta float64) experiment.Remedy {
		return experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, beta))
	}
	stiffen := experiment.Try(engine.Oscillating, "A much larger penalty can hold it.",
		experiment.Raise(engine.Rho, 100))
	isLarge := func(s *engine.Snapshot) bool { return len(s.X) > 200 }
	smoothed, cures := []string{"alpha=20", "mu=8", "beta=0.03"}, qpRemedies(
		experiment.Try(engine.Oscillating, "A large problem needs heavy smoothing.",
			experiment.Lower(engine.Beta, 0.001).OnlyIf(isLarge)),
		smooth(0.03), smooth(0.01), smooth(0.001), stiffen)
	intake := qpIntake(alm.Smoothed)
	intake.Preferred = true
	return defineQP(experiment.Scenario{
		ID: "box-qp", Title: "Concave QP in a box", Formula: "minimise ½xᵀQx + rᵀx on Ax = b, in a box",
		Problem: []engine.Param{
			setting.Size("n", "unknowns", 40, 2000),
			setting.Size("m", "constraints", 5, 2000),
			setting.Noise(0, "The standard deviation of the noise added to b. "+
				"Enough of it makes the constraints impossible to meet."),
			setting.Seed,
			{
				Key: "box", Name: "bounds", Choices: []string{"unit", "none", "paper"},
				Hint: "unit keeps each entry between 0 and 1. With none, the objective has no minimum. " +
					"paper is the paper's scale: unnormalised data, and bounds of 0 and 1000.",
			},
		},
		Inputs: qpInputs, Intake: intake, Presets: boxQPPresets,
		Speed:    300,
		Generate: concaveQP,
	}, buildBoxQP, slices.Concat([]qpSolver{
		{Method: alm.Smoothed, Defaults: smoothed, Remedies: cures},
		{Method: alm.Plain, Defaults: []string{"alpha=20"}, Remedies: qpRemedies(stiffen)},
		{Method: alm.SmoothedBlocks, Defaults: smoothed, Remedies: cures},
	}, qpBaselines(stiffen), []qpSolver{{Method: alm.AIPP, Remedies: qpRemedies()}})...)
}

var boxQPPresets = []*experiment.Preset{
	{
		ID: "rattle", Title: "a rattle, then smoothing", Solver: "smoothed-alm", Set: []string{"beta=1"},
		Notice: "A few entries keep bouncing off their bounds, and feasibility never settles. " +
			"Lower β to 0.03 and the run finds a vertex.",
	},
	{
		ID: "smoothed", Title: "smoothed from the start", Solver: "smoothed-alm",
		Notice: "The run ends at a vertex: as many entries stay off their bounds as there are constraints.",
	},
	{
		ID: "over-smoothed", Title: "too much smoothing", Solver: "smoothed-alm", Set: []string{"beta=0.001"},
		Speed: 10000, Iterations: 200_000,
		Notice: "It converges, but only after tens of thousands of iterations, since z is so slow to follow x. " +
			"Raise β to 0.03.",
	},
	{
		ID: "infeasible", Title: "impossible constraints", Solver: "smoothed-alm", Set: []string{"noise=10"},
		Notice: "No point of the box satisfies Ax = b. x comes to rest as near as it can, " +
			"while the multiplier grows without end.",
	},
	{
		ID: "unbounded", Title: "no box", Solver: "smoothed-alm", Set: []string{"box=none", "beta=0.1"},
		Notice: "Without its box a concave objective has no minimum, and no smoothing can supply one.",
	},
	{
		ID: "large", Title: "500 unknowns", Solver: "smoothed-alm", Set: []string{"n=500", "m=100", "beta=1"},
		Speed: 10000,
		Notice: "A larger problem needs far more smoothing. At β = 0.001 feasibility falls a hundredfold within " +
			"10,000 iterations, though full convergence takes much longer.",
	},
	{
		ID: "paper-scale", Title: "the paper's scale", Solver: "smoothed-alm", Speed: 100_000, Iterations: 1_000_000,
		Set: []string{"n=500", "m=100", "box=paper", "rho=1000", "alpha=50", "mu=5000", "beta=0.001", "tol=1e-4"},
		Notice: "The paper's section 6.1, at a β ten times smaller than its own, which does not converge here. " +
			"It takes about half a million iterations.",
	},
}

// concaveQP draws Q = −UᵀU/n and A = G/√n from standard normal U and G, and takes
// b from a point of the unit box, so that without noise the problem is feasible.
func concaveQP(problem engine.Settings) experiment.Data {
	r := generate.NewRandom(problem)
	n, m := problem.Int("n"), problem.Int("m")
	scale, inside, lower, upper := 1/float64(n), 1.0, 0.0, 1.0
	data := experiment.Data{}
	switch problem.Text("box") {
	case "none":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "paper":
		scale, inside, upper = 1, 5, 1000
		data["x0"] = generate.Constant(n, 0)
	}
	var q mat.SymDense
	q.SymOuterK(-scale, r.Normals(n, n, 1))
	data["Q"], data["A"], data["r"] = mat.DenseCopyOf(&q), r.Normals(m, n, math.Sqrt(scale)), r.Normals(n, 1, 1)
	data["b"] = r.Measure(data["A"], generate.Filled(n, 1, func() float64 { return r.Uniform(0, inside) }),
		problem.Get(setting.KeyNoise))
	data["lower"], data["upper"] = generate.Constant(n, lower), generate.Constant(n, upper)
	return data
}

func buildBoxQP(ctx context.Context, given experiment.Given) (*alm.Problem, experiment.Description, error) {
	data := given.Data
	x0, lower, upper := data.Vector("x0"), data.Vector("lower"), data.Vector("upper")
	if x0 == nil {
		x0 = middle(lower, upper)
	}
	problem, d, err := newQP(ctx, data, x0)
	d.Wording.Summary = describeBounds
	d.View.Picture = func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
		return picture.Stems{
			Title: "Solution", Lower: lower, Upper: upper,
			Values: picture.Series{Name: "x", Values: s.X}, Rings: picture.Series{Name: "centre z", Values: s.Centre},
		}
	}
	return problem, d, err
}

// middle returns the centre of the box, or the entry nearest 0 where it is open.
func middle(lower, upper []float64) []float64 {
	x := make([]float64, len(lower))
	for i := range x {
		x[i] = lower[i]/2 + upper[i]/2
		if math.IsInf(lower[i], 0) || math.IsInf(upper[i], 0) {
			x[i] = prox.Clip(0, lower[i], upper[i])
		}
	}
	return x
}

func describeBounds(s *engine.Snapshot) string {
	free := 0
	for _, cell := range s.Pattern {
		if cell == engine.Off {
			free++
		}
	}
	return fmt.Sprintf("%d of %d entries off their bounds", free, len(s.Pattern))
}
