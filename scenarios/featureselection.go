package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

const keyLoss = "loss"

func featureSelection() *Scenario {
	params := []engine.Param{
		sparsityParam("features kept", 10),
		weightParam("ridge", 1, "The weight of ½‖x‖² (the paper's λ). It keeps the weights finite when the classes can be separated."),
		{
			Key: keyLoss, Name: keyLoss, Defines: true, Choices: []string{"logistic", "hinge"},
			Hint: "The charge on each sample's margin t: log(1 + e⁻ᵗ), or max(0, 1 − t).",
		},
	}
	return define(Scenario{
		ID: "feature-selection", Title: "Choosing k features", Formula: "minimise γ/2‖x‖² + Σ loss with ‖x‖₀ ≤ k",
		Problem: []engine.Param{
			sizeParam("p", "samples", 100, 2000),
			sizeParam("n", "features", 200, 10000),
			plantedParam("features"),
			noiseParam(1, "The standard deviation of the noise added to each score before it becomes a label."),
			seedParam,
		},
		Inputs: regressionInputs, Presets: featurePresets,
		Speed: 15, Iterations: mpecIterations,
		table: classTable, suggest: suggestFeatures,
		checkProblem: atMost(keyPlanted, "n", "true features"),
		generate:     labelledSamples,
	}, buildFeatureSelection, mpecSolvers(params, mpecDefaults{}, mpec.IHT, mpec.GraSP)...)
}

var featurePresets = []*Preset{
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "Every weight starts nonzero. Each doubling of ρ squeezes more out, and the objective climbs, until only the k that the selector marks remain.",
	},
	{
		ID: "alternating", Title: "a multiplier for each entry", Solver: "mpec-adm",
		Notice: "Each weight has its own multiplier, which grows until the weight is 0 or the selector frees it. ρ stays fixed.",
	},
	{
		ID: "hinge", Title: "the hinge loss", Solver: "mpec-adm", Set: []string{"loss=hinge"},
		Notice: "The loss of a support vector machine has no gradient, so the greedy solvers refuse it. The MPEC methods need only its prox.",
	},
	{
		ID: "direct", Title: "a baseline that can win", Solver: "direct-adm", Speed: 60,
		Notice: "Direct ADM has no guarantee, and tries many sets of features before its ρ has grown. It often ends lower than the exact penalty.",
	},
}

// labelledSamples has features that each correlate by ½ with the one before, and true weights of ±1.
func labelledSamples(problem engine.Settings) Data {
	r := newRandom(problem)
	p, n := problem.Int("p"), problem.Int("n")
	a := r.normals(p, n, 1)
	for i := range p {
		row := a.RawRowView(i)
		for j := 1; j < n; j++ {
			row[j] = row[j-1]/2 + math.Sqrt(0.75)*row[j]
		}
	}
	x := r.sparse(n, problem.Int(keyPlanted), func() float64 { return r.signed(1) })
	b := r.measure(a, x, problem.Get(keyNoise))
	b.Apply(func(_, _ int, score float64) float64 { return math.Copysign(1, score) }, b)
	return Data{"A": a, "b": b, truthKey: x}
}

func checkLabels(labels []float64) error {
	for i, label := range labels {
		if math.Abs(label) != 1 {
			return fmt.Errorf("b, entry %d: a label must be 1 or -1, not %g", i+1, label)
		}
	}
	if floats.Min(labels) == floats.Max(labels) {
		return fmt.Errorf("every label in b is %g, so there is only one class and nothing to separate", labels[0])
	}
	return nil
}

func buildFeatureSelection(ctx context.Context, e Experiment, data Data) (*mpec.Problem, View, error) {
	labels := data.vector("b")
	if err := cmp.Or(linalg.CheckMatrix("A", data["A"]), checkLabels(labels)); err != nil {
		return nil, View{}, err
	}
	features, free := data["A"], 0
	if e.Origin.scaling() != nil { // a table gets an intercept
		features, free = &mat.Dense{}, 1
		features.Augment(data["A"], constant(len(labels), interceptColumn))
	}
	var signed mat.Dense
	signed.Apply(func(i, _ int, value float64) float64 { return labels[i] * value }, features)
	margins, err := linalg.NewMatrix(ctx, &signed)
	if err != nil {
		return nil, View{}, err
	}
	p, n := signed.Dims()
	threshold := math.Sqrt(float64(p)) * mat.Norm(&signed, 2)
	problem := &mpec.Problem{
		K: margins, B: linalg.Identity(n), Free: free,
		Weigh: func(s engine.Settings) mpec.Terms {
			terms := mpec.Terms{Ridge: s.Get(engine.Gamma), H: prox.Logistic{}, Budget: s.Int(keyK), Threshold: threshold}
			if s.Text(keyLoss) == "hinge" {
				terms.H = prox.Hinge{}
			}
			return terms
		},
	}
	truth := data.vector(truthKey)
	accuracy := func(x []float64) string {
		scores := make([]float64, p)
		margins.Apply(scores, x)
		return fmt.Sprintf("training accuracy %.0f%%", 100*float64(floats.Count(func(margin float64) bool { return margin > 0 }, scores))/float64(p))
	}
	return problem, mpecView(problem, View{
		Pattern: "Features", Marked: "feature", Truth: truth, fit: accuracy,
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			return weightsPicture("Weights: "+accuracy(sparsePoint(s, a)), s, a, truth)
		},
	}), nil
}
