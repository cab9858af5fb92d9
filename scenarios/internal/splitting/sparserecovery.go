package splitting

import (
	"context"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

const recoveryIterations = 5000

// SparseRecovery is the scenario sparse-recovery.
func SparseRecovery() *experiment.Scenario {
	stiffen := func(rho float64) experiment.Remedy {
		return experiment.Try(engine.Oscillating, "At this ρ the prox is too coarse to hold the signal.",
			experiment.Raise(engine.Rho, rho))
	}
	// Smoothing changes no fixed point, so it helps only if the prox can hold an entry of ±1.
	holdsASignal := func(s *engine.Snapshot) bool {
		penalty, _ := penaltyOf(s.Settings)
		return penalty.Shrink(1, 1/s.Settings.Get(engine.Rho)) != 0
	}
	adapt := func(m engine.Method[*composite.Problem]) engine.Method[*composite.Problem] {
		m.Info = onTheIdentity(m.Info)
		return scalable(m).With(penaltyParams...).With(refineParam("change one entry at a time"), experiment.Starts)
	}
	return experiment.Define(experiment.Scenario{
		ID: "sparse-recovery", Title: "Lasso and its nonconvex cousins", Formula: "minimise ½‖Ax − b‖² + Σ p(xᵢ)",
		Problem: append([]engine.Param{
			setting.Size("p", "measurements", 40, 2000),
			setting.Size("n", "unknowns", 100, 10000),
			setting.Size(setting.KeyK, "true nonzeros", 5, 10000),
			setting.Noise(0.01, "The standard deviation of the noise added to each measurement."),
			setting.Seed,
		}, planeParams()...),
		Inputs: setting.SparseRegressionInputs, Presets: sparseRecoveryPresets,
		Speed: 60, Iterations: recoveryIterations,
		Intake:   setting.RegressionIntake(experiment.RegressionTable, suggestPenalty),
		Check:    setting.AtMost(setting.KeyK, "n", "true nonzeros"),
		Generate: shiftedSigns,
	}, buildSparseRecovery,
		compositeSolver{Method: adapt(composite.ADMM), Remedies: compositeRemedies(
			experiment.Try(engine.Oscillating, "Smoothing can calm it.",
				experiment.Lower(engine.Beta, 0.1).OnlyIf(holdsASignal)), stiffen(1), stiffen(10))},
		compositeSolver{Method: adapt(composite.Linearized), Remedies: linearizedRemedies()},
		compositeSolver{Method: adapt(composite.ProximalGradient), Remedies: compositeRemedies()},
	)
}

var sparseRecoveryPresets = []*experiment.Preset{
	{
		ID: "lasso", Title: "the lasso", Solver: "admm", Speed: 15,
		Notice: "Ordinary convex ADMM. Every ρ on the slider reaches the same answer, some much sooner than others. " +
			"Each stem falls short of its ring: that is the bias of ℓ₁.",
	},
	{
		ID: "plane", Title: "the lasso, update by update", Solver: "admm",
		Set: []string{"p=3", "n=2", "k=1", "noise=0.3", "gamma=0.3"}, Speed: 2,
		Notice: "With two unknowns, each update can be drawn. Pause, and press Step to see them one at a time: " +
			"the copies x and v are drawn together until they agree. Drag the start, or the best fit.",
	},
	{
		ID: "balanced", Title: "the lasso, balancing ρ", Solver: "admm", Set: []string{"rho=100", "balance=on"},
		Speed: 15,
		Notice: "ρ starts a hundred times too large, and residual balancing brings it down. " +
			"Turn balancing off under More settings, and reset, to compare.",
	},
	{
		ID: "relaxed", Title: "the lasso, over-relaxed", Solver: "admm", Set: []string{"rho=3", "relax=1.6"}, Speed: 15,
		Notice: "Over-relaxation reaches the same answer in fewer iterations. " +
			"Set relaxation to 1 under More settings, and reset, to compare.",
	},
	{
		ID: "l0-flicker", Title: "ℓ₀: flicker, then smoothing", Solver: "admm",
		Set: []string{"penalty=l0", "rho=0.1", "mu=0.3"},
		Notice: "With ℓ₀ a small ρ oscillates. Lower β to 0.1 and the run finds the true entries, " +
			"without the lasso's bias. At ρ = 0.05 no smoothing can.",
	},
	{
		ID: "l0-doubling", Title: "ℓ₀: the doubling rule", Solver: "admm",
		Set: []string{"penalty=l0", "rho=0.05", "growth=2", "patience=100"},
		Notice: "ρ doubles whenever the steps are slow to shrink, and stops far below the theorem's " +
			"threshold of about 9.",
	},
	{
		ID: "l0-warm", Title: "ℓ₀: from the lasso", Solver: "admm", Set: []string{"penalty=l0", "rho=11", "start=l1"},
		Notice: "A ρ inside the theorem always converges, but often to the wrong entries. " +
			"Starting from the lasso's answer mends that; try start = zero on a few seeds.",
	},
	nonconvexPenalty("l-half", "ℓ½", "Its prox jumps, but by less than that of ℓ₀."),
	nonconvexPenalty("mcp", "MCP", "It starts as the lasso and flattens, so large entries have no bias."),
	nonconvexPenalty("scad", "SCAD", "It is the lasso near 0 and flat far out, with a curve between."),
	nonconvexPenalty("capped-l1", "capped ℓ₁", "It is the lasso up to θ, and flat beyond."),
}

func nonconvexPenalty(id, title, shape string) *experiment.Preset {
	return &experiment.Preset{
		ID: id, Title: title, Solver: "admm", Set: []string{"penalty=" + id}, Speed: 30,
		Notice: shape + " Lower ρ to 0.02: the prox coarsens, and the run oscillates.",
	}
}

// plantedSigns draws a regression whose true entries are ±1.
func plantedSigns(problem engine.Settings) experiment.Data {
	return generate.PlantedRegression(problem, func(generate.Random) float64 { return 1 })
}

func buildSparseRecovery(
	ctx context.Context, given experiment.Given,
) (*composite.Problem, experiment.Description, error) {
	data := given.Data
	a, err := sparse.DesignOf("A", data["A"], given.Scaling != nil)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	h, err := smooth.LeastSquaresOn(ctx, a, data.Vector("b"))
	if err != nil {
		return nil, experiment.Description{}, err
	}
	fit := penalisedFit{newColumns(a, data.Vector("b"))}
	problem, units := penalisedProblem(h, func(p prox.Sum) prox.Map { return p }), fit.units()
	rescaleLater(problem, units, func(ctx context.Context) (*composite.Problem, error) {
		length := math.Sqrt(units.Objective)
		factors := slices.Repeat([]float64{1 / (length / units.Size)}, h.Len())
		scaled, err := smooth.LeastSquaresOn(ctx, a.Scaled(nil, factors), divided(data["b"], length).RawMatrix().Data)
		if err != nil {
			return nil, err
		}
		return penalisedProblem(scaled, func(p prox.Sum) prox.Map {
			return prox.Sum{Penalty: rescaledPenalty{p.Penalty, units}}
		}), nil
	})
	d := draw.Sparse(data.Vector(generate.TruthKey))
	var view planeView
	if h.Len() == 2 {
		view = newPlaneView(h, given.Problem, data[generate.TruthKey] != nil)
		problem.Start = func(_ engine.Settings, x, _ []float64) { x[0], x[1] = view.plane.Start.X, view.plane.Start.Y }
	}
	solution := d.View.Picture
	d.View.Picture = func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
		if h.Len() == 2 && s.Split != nil && setting.Has(s.Settings.Params(), engine.Rho) { // a method with two copies
			return view.updates(s)
		}
		return picture.Pair{Share: 0.56, Left: solution(s, a), Right: penaltyCurves(s, units)}
	}
	fit.describe(&d)
	d.Analysis.Restart = fit.restart
	d.Wording.Found = func(s engine.Settings) string {
		if s.Text(keyPenalty) == "l1" {
			return experiment.ConvexMinimum
		}
		return experiment.LocalSolution
	}
	return problem, d, nil
}

func penalisedProblem(h *smooth.LeastSquares, inUnits func(prox.Sum) prox.Map) *composite.Problem {
	return &composite.Problem{
		H: h, M: linalg.Identity(h.Len()),
		P: func(s engine.Settings) (prox.Map, error) {
			penalty, err := penaltyOf(s)
			return inUnits(penalty), err
		},
		Twin: func(s engine.Settings) (prox.Map, float64) {
			return inUnits(prox.Sum{Penalty: prox.L1{Gamma: s.Get(engine.Gamma)}}), 1
		},
	}
}

// onTheIdentity writes a method's formulas for M = I, with this scenario's terms defined.
func onTheIdentity(info engine.Info) engine.Info {
	plain := strings.NewReplacer("Mx", "x", "MΔx", "Δx", "Mᵀ", "").Replace
	all := func(lines []string) (plainer []string) {
		for _, line := range lines {
			plainer = append(plainer, plain(line))
		}
		return plainer
	}
	info.Problem, info.Lagrangian, info.Updates = plain(info.Problem), plain(info.Lagrangian), all(info.Updates)
	info.Feasibility, info.DualResidual = plain(info.Feasibility), plain(info.DualResidual)
	if simplified := info.Simplified; simplified != nil {
		info.Simplified = func(s engine.Settings) []string { return all(simplified(s)) }
	}
	info.Symbols = append([]engine.Symbol{
		{Letter: "h", Meaning: "the misfit ½‖Ax − b‖²"}, {Letter: "P", Meaning: "the penalty, γ‖v‖₁ in the lasso"},
	}, info.Symbols...)
	return info
}
