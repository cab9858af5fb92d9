package cardinality

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

// SegmentedRegression keeps the paper's name, though it has no segments: it is
// the residual of the Dantzig selector, under a budget.
func SegmentedRegression() *experiment.Scenario {
	params := []engine.Param{
		sparsityParam("nonzeros allowed", 8), polishParam(polishRefit, polishSwap), experiment.Starts,
	}
	return experiment.Define(experiment.Scenario{
		ID: "segmented-regression", Title: "Worst correlation, k terms",
		Formula: "minimise ‖Aᵀ(Ax − b)‖∞ with ‖x‖₀ ≤ k",
		Problem: []engine.Param{
			setting.Size("p", "measurements", 32, 2000),
			setting.Size("n", "unknowns", 256, 10000),
			setting.Size("weights", "true nonzeros", 16, 10000),
			setting.Noise(0.05, "The standard deviation of the noise added to each measurement."),
			setting.Seed,
		},
		Inputs: setting.RegressionInputs, Presets: segmentedPresets,
		Speed: 15, Iterations: mpecIterations,
		Intake:   setting.RegressionIntake(experiment.RegressionTable, suggestSegmented),
		Check:    setting.AtMost("weights", "n", "true nonzeros"),
		Generate: unitColumns,
	}, buildSegmentedRegression, scalable(mpecSolvers(params, mpecDefaults{adm: []string{"rho=1"}}))...)
}

var segmentedPresets = []*experiment.Preset{
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "With only half the terms it needs, x cannot fit b. The objective is the largest correlation of any " +
			"column with what is left: the edge of the band on the right.",
	},
	{
		ID: "convex", Title: "the convex alternative", Solver: "l1-sweep", Speed: 2,
		Notice: "Eleven lasso weights, each cut down to k terms, keeping the best. " +
			"It usually ends well above the exact penalty; polish=refit undoes the shrinking of its weights.",
	},
}

func unitColumns(problem engine.Settings) experiment.Data {
	r, n := generate.NewRandom(problem), problem.Int("n")
	a := r.Normals(problem.Int("p"), n, 1)
	for j := range n {
		a.SetCol(j, linalg.Unit(mat.Col(nil, j, a)))
	}
	x := r.Sparse(n, problem.Int("weights"), r.NormFloat64)
	return experiment.Data{"A": a, "b": r.Measure(a, x, problem.Get(setting.KeyNoise))}
}

func buildSegmentedRegression(
	ctx context.Context, given experiment.Given,
) (*mpec.Problem, experiment.Description, error) {
	data := given.Data
	b := data.Vector("b")
	if err := linalg.CheckSystem("A", data["A"], "b", b); err != nil {
		return nil, experiment.Description{}, err
	}
	a, err := linalg.NewMatrix(ctx, data["A"])
	if err != nil {
		return nil, experiment.Description{}, err
	}
	p, n := a.Dims()
	normal, atb := linalg.Normal{Matrix: a}, make([]float64, n)
	a.ApplyTranspose(atb, b)
	// No column of AᵀA is longer than ‖A‖₂ times the longest column of A.
	_, squaredNorm := a.Spectrum()
	longest := 0.0
	for j := range n {
		longest = max(longest, mat.Norm(data["A"].ColView(j), 2))
	}
	// Scaled, the columns have a length of about 1, and so has b.
	design := linalg.DenseDesign(data["A"])
	column := typicalEntry(design) * math.Sqrt(float64(p))
	length := cmp.Or(linalg.Norm(b), 1)
	problem := &mpec.Problem{
		K: normal, B: linalg.Identity(n),
		Sizes: mpec.Sizes{X: length / column, KX: length * column, F: length * column},
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{
				H: prox.Around(atb, prox.MaxNorm{}), Budget: s.Int(setting.KeyK),
				Threshold: math.Sqrt(squaredNorm) * longest,
			}
		},
	}
	d := describe(experiment.View{
		Pattern: "Nonzeros", Marked: "nonzero",
		Picture: func(s *engine.Snapshot, assessment experiment.Assessment) picture.Picture {
			weights := weightsPicture("Solution", s, assessment, nil)
			correlations := applied(normal, weights.Values.Values)
			floats.Sub(correlations, atb)
			return picture.Pair{Share: 0.5, Left: weights, Right: picture.Stems{
				Title: "Correlations", Values: picture.Series{Name: "Aᵀ(Ax − b)", Values: correlations},
			}}
		},
	})
	searchSubsets(&d, problem, design, func(engine.Settings) subsetFitter {
		return correlationFitter{data["A"], atb, map[int][]float64{}}
	})
	return problem, d, nil
}

func suggestSegmented(ctx context.Context, user experiment.UserData, a linalg.Design) experiment.Suggestion {
	p, n := a.Dims()
	start := subsetStart(ctx, user, a, n-1)
	if user.FromTable { // the coefficients grow as √p, and the objective only in step with them
		start = append(start, suggest.Set(engine.Mu, 0.01/math.Sqrt(float64(p))))
	}
	return experiment.Suggestion{
		Start:   map[string][]string{experiment.AllSolvers: start},
		Solvers: []string{"mpec-epm", "mpec-adm", "l1-sweep"}, Work: 100 * float64(min(p, n)*n),
	}
}
