package scenarios

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

func boxQP() *Scenario {
	smooth := func(beta float64) remedy {
		return remedy{engine.Oscillating, "Smoothing can damp it.", lower(engine.Beta, beta)}
	}
	stiffen := remedy{engine.Oscillating, "A much larger penalty can hold it.", raise(engine.Rho, 100)}
	isLarge := func(s *engine.Snapshot) bool { return len(s.X) > 200 }
	smoothed, cures := []string{"alpha=20", "mu=8", "beta=0.03"}, qpRemedies(
		remedy{engine.Oscillating, "A large problem needs heavy smoothing.", lower(engine.Beta, 0.001).onlyIf(isLarge)},
		smooth(0.03), smooth(0.01), smooth(0.001), stiffen)
	return define(Scenario{
		ID: "box-qp", Title: "Concave QP in a box", Formula: "minimise ½xᵀQx + rᵀx on Ax = b, in a box",
		Problem: []engine.Param{
			sizeParam("n", "unknowns", 40, 2000),
			sizeParam("m", "constraints", 5, 2000),
			noiseParam(0, "The standard deviation of the noise added to b. Enough of it makes the constraints impossible to meet."),
			seedParam,
			{
				Key: "box", Name: "bounds", Choices: []string{"unit", "none", "paper"},
				Hint: "unit keeps each entry between 0 and 1. With none, the objective has no minimum. paper is the paper's scale: unnormalised data, and bounds of 0 and 1000.",
			},
		},
		Inputs: qpInputs, Presets: boxQPPresets,
		Speed: 300, Iterations: 20000,
		generate: concaveQP,
	}, buildBoxQP, append([]qpSolver{
		{method: alm.Smoothed, defaults: smoothed, remedies: cures},
		{method: alm.Plain, defaults: []string{"alpha=20"}, remedies: qpRemedies(stiffen)},
		{method: alm.SmoothedBlocks, defaults: smoothed, remedies: cures},
	}, qpBaselines(stiffen)...)...)
}

var boxQPPresets = []*Preset{
	{
		ID: "rattle", Title: "a rattle, then smoothing", Solver: "smoothed-alm", Set: []string{"beta=1"},
		Notice: "A few entries keep bouncing off their bounds, and feasibility never settles. Lower β to 0.03 and the run finds a vertex.",
	},
	{
		ID: "smoothed", Title: "smoothed from the start", Solver: "smoothed-alm",
		Notice: "The run ends at a vertex: as many entries stay off their bounds as there are constraints.",
	},
	{
		ID: "over-smoothed", Title: "too much smoothing", Solver: "smoothed-alm", Set: []string{"beta=0.001"},
		Speed: 10000, Iterations: 200_000,
		Notice: "It converges, but only after tens of thousands of iterations, since z is so slow to follow x. Raise β to 0.03.",
	},
	{
		ID: "infeasible", Title: "impossible constraints", Solver: "smoothed-alm", Set: []string{"noise=10"},
		Notice: "No point of the box satisfies Ax = b. x comes to rest as near as it can, while the multiplier grows without end.",
	},
	{
		ID: "unbounded", Title: "no box", Solver: "smoothed-alm", Set: []string{"box=none", "beta=0.1"},
		Notice: "Without its box a concave objective has no minimum, and no smoothing can supply one.",
	},
	{
		ID: "large", Title: "500 unknowns", Solver: "smoothed-alm", Set: []string{"n=500", "m=100", "beta=1"}, Speed: 10000,
		Notice: "A larger problem needs far more smoothing. At β = 0.001 feasibility falls a hundredfold within 10,000 iterations, though full convergence takes much longer.",
	},
	{
		ID: "paper-scale", Title: "the paper's scale", Solver: "smoothed-alm", Speed: 100_000, Iterations: 1_000_000,
		Set:    []string{"n=500", "m=100", "box=paper", "rho=1000", "alpha=50", "mu=5000", "beta=0.001", "tol=1e-4"},
		Notice: "The paper's section 6.1, at a β ten times smaller than its own, which does not converge here. It takes about half a million iterations.",
	},
}

// concaveQP draws Q = −UᵀU/n and A = G/√n from standard normal U and G, and takes
// b from a point of the unit box, so that without noise the problem is feasible.
func concaveQP(problem engine.Settings) Data {
	r := newRandom(problem)
	n, m := problem.Int("n"), problem.Int("m")
	scale, inside, lower, upper := 1/float64(n), 1.0, 0.0, 1.0
	data := Data{}
	switch problem.Text("box") {
	case "none":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "paper":
		scale, inside, upper = 1, 5, 1000
		data["x0"] = constant(n, 0)
	}
	var q mat.SymDense
	q.SymOuterK(-scale, r.normals(n, n, 1))
	data["Q"], data["A"], data["r"] = mat.DenseCopyOf(&q), r.normals(m, n, math.Sqrt(scale)), r.normals(n, 1, 1)
	data["b"] = r.measure(data["A"], filled(n, 1, func() float64 { return r.uniform(0, inside) }), problem.Get(keyNoise))
	data["lower"], data["upper"] = constant(n, lower), constant(n, upper)
	return data
}

func buildBoxQP(ctx context.Context, _ Experiment, data Data) (*alm.Problem, View, error) {
	x0, lower, upper := data.vector("x0"), data.vector("lower"), data.vector("upper")
	if x0 == nil {
		x0 = middle(lower, upper)
	}
	problem, view, err := newQP(ctx, data, x0)
	view.summary = describeBounds
	view.Picture = func(s *engine.Snapshot, _ Assessment) picture.Picture {
		return picture.Stems{
			Title: "Solution", Lower: lower, Upper: upper,
			Values: picture.Series{Name: "x", Values: s.X}, Rings: picture.Series{Name: "centre z", Values: s.Centre},
		}
	}
	return problem, view, err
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
