package boxqp

import (
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
)

// TwoBlockQP is the scenario two-block-qp.
func TwoBlockQP() *experiment.Scenario {
	smoothed := []string{"rho=2", "alpha=3", "beta=0.05"}
	cures := qpRemedies(
		experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.05)),
		experiment.Try(engine.Oscillating, "A larger penalty may hold it.", experiment.Raise(engine.Rho, 20)),
	)
	solvers := append([]qpSolver{{Method: alm.SmoothedBlocks, Defaults: smoothed, Remedies: cures}}, qpBaselines()...)
	return defineQP(experiment.Scenario{
		ID: "two-block-qp", Title: "One loop against two", Formula: "minimise Σ xⱼᵀQⱼxⱼ on Ax = b, in a box",
		Problem: []engine.Param{
			setting.Size("n", "unknowns", 20, 2000),
			setting.Size("m", "constraints", 8, 2000),
			setting.Noise(0, "The standard deviation of the noise added to b. "+
				"Enough of it makes the constraints impossible to meet."),
			setting.SeedFrom(2), // on seed 1, as on one in 25, the single loop needs over 20,000 iterations
		},
		Inputs: qpInputs, Intake: qpIntake(alm.SmoothedBlocks), Presets: twoBlockPresets,
		Speed:    300,
		Generate: twoBlockData,
	}, buildBoxQP, append(solvers,
		qpSolver{Method: alm.Smoothed, Defaults: smoothed, Remedies: cures},
		qpSolver{Method: alm.Plain, Defaults: smoothed[:2], Remedies: cures},
	)...)
}

var twoBlockPresets = []*experiment.Preset{
	{
		ID: "single-loop", Title: "a single loop", Solver: "smoothed-admm", Set: []string{"tol=1e-5"},
		Notice: "Thousands of iterations, but each is one gradient. " +
			"Note the count of gradients under the plots, then try the other two presets.",
	},
	{
		ID: "classic", Title: "classic ADMM", Solver: "classic-admm", Speed: 60,
		Notice: "Each iteration minimises both blocks in full, so it needs many times the gradients of the " +
			"single loop.",
	},
	{
		ID: "penalty", Title: "a penalty method", Solver: "quadratic-penalty", Speed: 15,
		Notice: "With no multiplier, ρ must keep doubling. Few iterations, but they grow dear as it does: " +
			"it too needs more gradients.",
	},
}

// twoBlockData draws Q = 2·diag(Q₁, Q₂), each block a U(0, 1) triangle mirrored,
// and A from U(0, 1). b comes from a point of the box, so the problem is feasible.
func twoBlockData(problem engine.Settings) experiment.Data {
	r := generate.NewRandom(problem)
	n := problem.Int("n")
	q := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n && (i < n/2) == (j < n/2); j++ {
			q.SetSym(i, j, 2*r.Float64())
		}
	}
	a := generate.Filled(problem.Int("m"), n, r.Float64)
	return experiment.Data{
		"Q": mat.DenseCopyOf(q), "r": generate.Constant(n, 0),
		"A": a, "b": r.Measure(a, generate.Filled(n, 1, r.Float64), problem.Get(setting.KeyNoise)),
		"lower": generate.Constant(n, 0), "upper": generate.Constant(n, 10), "x0": generate.Constant(n, 0),
	}
}
