package scenarios

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

// segmentedRegression keeps the paper's name, though it has no segments: it is
// the residual of the Dantzig selector, under a budget.
func segmentedRegression() *Scenario {
	return define(Scenario{
		ID: "segmented-regression", Title: "Worst correlation, k terms", Formula: "minimise ‖Aᵀ(Ax − b)‖∞ with ‖x‖₀ ≤ k",
		Problem: []engine.Param{
			sizeParam("p", "measurements", 32, 2000),
			sizeParam("n", "unknowns", 256, 10000),
			sizeParam("weights", "true nonzeros", 16, 10000),
			noiseParam(0.05, "The standard deviation of the noise added to each measurement."),
			seedParam,
		},
		Inputs: regressionInputs, Presets: segmentedPresets,
		Speed: 15, Iterations: mpecIterations,
		table: regressionTable, suggest: suggestSegmented,
		checkProblem: atMost("weights", "n", "true nonzeros"),
		generate:     unitColumns,
	}, buildSegmentedRegression,
		mpecSolvers([]engine.Param{sparsityParam("nonzeros allowed", 8)}, mpecDefaults{adm: []string{"rho=1"}})...)
}

var segmentedPresets = []*Preset{
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "With only half the terms it needs, x cannot fit b. The objective is the largest correlation of any column with what is left: the edge of the band on the right.",
	},
	{
		ID: "convex", Title: "the convex alternative", Solver: "l1-sweep", Speed: 2,
		Notice: "Eleven lasso weights, each cut down to k terms, keeping the best. It usually ends well above the exact penalty.",
	},
}

func unitColumns(problem engine.Settings) Data {
	r, n := newRandom(problem), problem.Int("n")
	a := r.normals(problem.Int("p"), n, 1)
	for j := range n {
		a.SetCol(j, linalg.Unit(mat.Col(nil, j, a)))
	}
	x := r.sparse(n, problem.Int("weights"), r.NormFloat64)
	return Data{"A": a, "b": r.measure(a, x, problem.Get(keyNoise))}
}

func buildSegmentedRegression(ctx context.Context, _ Experiment, data Data) (*mpec.Problem, View, error) {
	b := data.vector("b")
	if err := linalg.CheckSystem("A", data["A"], "b", b); err != nil {
		return nil, View{}, err
	}
	a, err := linalg.NewMatrix(ctx, data["A"])
	if err != nil {
		return nil, View{}, err
	}
	_, n := a.Dims()
	normal, atb := linalg.Normal{Matrix: a}, make([]float64, n)
	a.ApplyTranspose(atb, b)
	// No column of AᵀA is longer than ‖A‖₂ times the longest column of A.
	_, squaredNorm := a.Spectrum()
	longest := 0.0
	for j := range n {
		longest = max(longest, mat.Norm(data["A"].ColView(j), 2))
	}
	problem := &mpec.Problem{
		K: normal, B: linalg.Identity(n),
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{H: prox.Around(atb, prox.MaxNorm{}), Budget: s.Int(keyK), Threshold: math.Sqrt(squaredNorm) * longest}
		},
	}
	return problem, mpecView(problem, View{
		Pattern: "Nonzeros", Marked: "nonzero",
		Picture: func(s *engine.Snapshot, assessment Assessment) picture.Picture {
			weights, correlations := weightsPicture("Solution", s, assessment, nil), make([]float64, n)
			normal.Apply(correlations, weights.Values.Values)
			floats.Sub(correlations, atb)
			return picture.Pair{Share: 0.5, Left: weights, Right: picture.Stems{
				Title: "Correlations", Values: picture.Series{Name: "Aᵀ(Ax − b)", Values: correlations},
			}}
		},
	}), nil
}
