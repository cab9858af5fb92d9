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
	return define(Scenario{
		ID: "box-qp", Title: "Concave QP in a box", Formula: "minimise ½xᵀQx + rᵀx on Ax = b, in a box",
		Problem: []engine.Param{
			sizeParam("n", "unknowns", 40, 2000),
			sizeParam("m", "constraints", 5, 2000),
			noiseParam(0, "The standard deviation of the noise added to b. Enough of it makes the constraints impossible to meet."),
			seedParam,
			{
				Key: "box", Name: "bounds", Choices: []string{"unit", "none"},
				Hint: "unit keeps each entry between 0 and 1. With none, the objective has no minimum.",
			},
		},
		Inputs: qpInputs, Presets: boxQPPresets,
		Speed: 300, Iterations: 20000,
		generate: concaveQP,
	}, buildBoxQP,
		qpSolver{
			method: alm.Smoothed, defaults: []string{"alpha=20", "mu=8", "beta=0.03"},
			remedies: qpRemedies(smooth(0.03), smooth(0.01), smooth(0.001), stiffen),
		},
		qpSolver{method: alm.Plain, defaults: []string{"alpha=20"}, remedies: qpRemedies(stiffen)},
	)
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
		Notice: "It converges, but crawls: z takes thousands of iterations to follow x.",
	},
	{
		ID: "infeasible", Title: "impossible constraints", Solver: "smoothed-alm", Set: []string{"noise=10"},
		Notice: "No point of the box satisfies Ax = b. x comes to rest as near as it can, while the multiplier grows without end.",
	},
	{
		ID: "unbounded", Title: "no box", Solver: "smoothed-alm", Set: []string{"box=none", "beta=0.1"},
		Notice: "Without its box a concave objective has no minimum, and no smoothing can supply one.",
	},
}

// concaveQP draws Q = −UᵀU/n and A = G/√n from standard normal U and G, and takes
// b from a point of the unit box, so that without noise the problem is feasible.
func concaveQP(problem engine.Settings) Data {
	r := newRandom(problem)
	n, m := problem.Int("n"), problem.Int("m")
	var q mat.SymDense
	q.SymOuterK(-1/float64(n), r.normals(n, n, 1))
	a := r.normals(m, n, 1/math.Sqrt(float64(n)))
	lower, upper := 0.0, 1.0
	if problem.Text("box") == "none" {
		lower, upper = math.Inf(-1), math.Inf(1)
	}
	return Data{
		"Q": mat.DenseCopyOf(&q), "r": r.normals(n, 1, 1),
		"A": a, "b": r.measure(a, filled(n, 1, r.Float64), problem.Get(keyNoise)),
		"lower": constant(n, lower), "upper": constant(n, upper),
	}
}

func buildBoxQP(ctx context.Context, _ Experiment, data Data) (*alm.Problem, View, error) {
	qp := qpFrom(data)
	if qp.X0 == nil {
		qp.X0 = middle(qp.Lower, qp.Upper)
	}
	problem, err := alm.NewProblem(ctx, qp)
	return problem, View{
		Bounds: true,
		Picture: func(s *engine.Snapshot) picture.Picture {
			return picture.Stems{
				Title: "Solution and its bounds", Lower: qp.Lower, Upper: qp.Upper,
				Values: picture.Series{Name: "x", Values: s.X}, Rings: picture.Series{Name: "centre z", Values: s.Centre},
			}
		},
		summary: describeBounds,
	}, err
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
