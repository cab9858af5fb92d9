package cardinality

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

const keyLoss = "loss"

// FeatureSelection is the scenario feature-selection.
func FeatureSelection() *experiment.Scenario {
	ridge := weightParam("ridge", 1,
		"The weight of ½‖x‖² (the paper's λ). It keeps the weights finite when the classes can be separated.")
	ridge.Valid.Max = 1e100 // vast, because γ goes as the square of the data's units
	params := []engine.Param{
		sparsityParam("features kept", 10),
		ridge,
		{
			Key: keyLoss, Name: keyLoss, Defines: true, Choices: []string{"logistic", "hinge"},
			Hint: "The charge on each sample's margin t: log(1 + e⁻ᵗ), or max(0, 1 − t).",
		},
		polishParam(polishRefit, polishSwap), experiment.Starts,
	}
	return experiment.Define(experiment.Scenario{
		ID: "feature-selection", Title: "Choosing k features", Formula: "minimise γ/2‖x‖² + Σ loss with ‖x‖₀ ≤ k",
		Problem: []engine.Param{
			setting.Size("p", "samples", 100, 2000),
			setting.Size("n", "features", 200, 10000),
			setting.Planted("features"),
			setting.Noise(1, "The standard deviation of the noise added to each score before it becomes a label."),
			setting.Seed,
		},
		Follows: setting.PlantedFollowsK,
		Inputs:  setting.SparseRegressionInputs, Presets: featurePresets,
		Speed: 15, Iterations: mpecIterations,
		Intake:   setting.RegressionIntake(experiment.ClassTable, suggestFeatures),
		Check:    setting.AtMost(setting.KeyPlanted, "n", "true features"),
		Generate: labelledSamples,
	}, buildFeatureSelection, scalable(mpecSolvers(params, mpecDefaults{}, mpec.IHT, mpec.GraSP))...)
}

var featurePresets = []*experiment.Preset{
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm",
		Notice: "Every weight starts nonzero. Each doubling of ρ squeezes more out, and the objective climbs, " +
			"until only the k that the selector marks remain.",
	},
	{
		ID: "alternating", Title: "a multiplier for each entry", Solver: "mpec-adm",
		Notice: "Each weight has its own multiplier, which grows until the weight is 0 or the selector frees it. " +
			"ρ stays fixed.",
	},
	{
		ID: "hinge", Title: "the hinge loss", Solver: "mpec-adm", Set: []string{"loss=hinge"},
		Notice: "The loss of a support vector machine has no gradient, so the greedy solvers refuse it. " +
			"The MPEC methods need only its prox.",
	},
	{
		ID: "direct", Title: "a baseline that can win", Solver: "direct-adm", Speed: 60,
		Notice: "Direct ADM has no guarantee, and tries many sets of features before its ρ has grown. " +
			"It often ends lower than the exact penalty.",
	},
}

// labelledSamples has features that each correlate by ½ with the one before, and true weights of ±1.
func labelledSamples(problem engine.Settings) experiment.Data {
	r := generate.NewRandom(problem)
	p, n := problem.Int("p"), problem.Int("n")
	a := r.Normals(p, n, 1)
	for i := range p {
		row := a.RawRowView(i)
		for j := 1; j < n; j++ {
			row[j] = row[j-1]/2 + math.Sqrt(0.75)*row[j]
		}
	}
	x := r.Sparse(n, problem.Int(setting.KeyPlanted), func() float64 { return r.Signed(1) })
	b := r.Measure(a, x, problem.Get(setting.KeyNoise))
	b.Apply(func(_, _ int, score float64) float64 { return math.Copysign(1, score) }, b)
	return experiment.Data{"A": a, "b": b, generate.TruthKey: x}
}

func lossOf(s engine.Settings) prox.Map {
	if s.Text(keyLoss) == "hinge" {
		return prox.Hinge{}
	}
	return prox.Logistic{}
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

func buildFeatureSelection(ctx context.Context, given experiment.Given) (*mpec.Problem, experiment.Description, error) {
	data := given.Data
	labels := data.Vector("b")
	features, err := sparse.DesignOf("A", data["A"], given.Scaling != nil)
	if err := cmp.Or(err, checkLabels(labels)); err != nil {
		return nil, experiment.Description{}, err
	}
	entry, free := typicalEntry(features), 0
	if given.Scaling != nil { // a table gets an intercept
		features, free = features.Augmented(slices.Repeat([]float64{experiment.InterceptColumn}, len(labels))), 1
	}
	signed := features.Scaled(labels, nil)
	margins, err := signed.Decompose(ctx)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	p, n := signed.Dims()
	threshold := math.Sqrt(float64(p)) * signed.Norm()
	problem := &mpec.Problem{
		K: margins, B: linalg.Identity(n), Free: free,
		Sizes: mpec.Sizes{X: 1 / entry, KX: 1, F: 1},
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{
				Ridge: s.Get(engine.Gamma), H: lossOf(s), Budget: s.Int(setting.KeyK), Threshold: threshold,
			}
		},
	}
	truth := data.Vector(generate.TruthKey)
	accuracy := func(x []float64) string {
		right := floats.Count(func(margin float64) bool { return margin > 0 }, applied(margins, x))
		return fmt.Sprintf("training accuracy %.0f%%", 100*float64(right)/float64(p))
	}
	d := describe(experiment.View{
		Pattern: "Features", Marked: "feature", Truth: truth,
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			return weightsPicture("Weights: "+accuracy(a.SparsePoint(s)), s, a, truth)
		},
	})
	d.Wording.Fit = accuracy
	searchSubsets(&d, problem, signed, func(s engine.Settings) subsetFitter {
		_, squaredNorm := margins.Spectrum()
		return marginFitter{signed, squaredNorm, s.Get(engine.Gamma), lossOf(s)}
	})
	return problem, d, nil
}

func suggestFeatures(ctx context.Context, user experiment.UserData, a linalg.Design) experiment.Suggestion {
	p, n := a.Dims()
	// The loss, and so the penalties that balance it, grow with the number of samples.
	samples := float64(p) / 100
	mostK := n - 1
	if user.FromTable { // the intercept is one more entry
		mostK = n
	}
	start := append(subsetStart(ctx, user, a, mostK), suggest.Set(engine.Rho, samples))
	if !user.FromTable { // the ridge that 1 is for standardised columns
		size := typicalEntry(a)
		start = append(start, suggest.SetLarge(engine.Gamma, size*size))
	}
	s := experiment.Suggestion{
		Start: map[string][]string{
			experiment.AllSolvers: start,
			"mpec-epm":            {suggest.Set(engine.Rho, 0.1*samples)},
			"mpec-adm":            {suggest.Set(engine.Rho, 10*samples), suggest.Set("eta", 0.01*samples)},
		},
		Solvers: []string{"mpec-adm", "mpec-epm", "grasp"},
		// A sample's logistic prox costs as much as a few hundred multiplications.
		Work: 20 * float64(4*a.Work()+300*p),
	}
	if 100*s.Work >= suggest.MaxWork {
		s.Solvers = []string{"grasp"}
	}
	if sparse.IsTable(user.Data["A"]) {
		const solvesPerIteration = 20 // of an MPEC method
		s.Solvers = []string{"grasp"}
		s.Iterations = suggest.SparseIterations(solvesPerIteration*sparse.SolveWork(ctx, a), mpecIterations)
		if _, valid := user.Settings.Param(keyLoss); valid && user.Settings.Text(keyLoss) == "hinge" {
			s.Solvers = []string{"mpec-adm"}
		}
	}
	return s
}
