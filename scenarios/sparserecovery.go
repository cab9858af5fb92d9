package scenarios

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/picture"
)

func sparseRecovery() *Scenario {
	stiffen := func(rho float64) remedy {
		return remedy{engine.Oscillating, "At this ρ the prox is too coarse to hold the signal.", raise(engine.Rho, rho)}
	}
	// Smoothing changes no fixed point, so it helps only if the prox can hold an entry of ±1.
	holdsASignal := func(s *engine.Snapshot) bool {
		penalty, _ := penaltyOf(s.Settings)
		return penalty.Shrink(1, 1/s.Settings.Get(engine.Rho)) != 0
	}
	return define(Scenario{
		ID: "sparse-recovery", Title: "Lasso and its nonconvex cousins", Formula: "minimise ½‖Ax − b‖² + Σ p(xᵢ)",
		Problem: []engine.Param{
			sizeParam("p", "measurements", 40, 2000),
			sizeParam("n", "unknowns", 100, 10000),
			sizeParam(keyK, "true nonzeros", 5, 10000),
			noiseParam(0.01, "The standard deviation of the noise added to each measurement."),
			seedParam,
		},
		Inputs: regressionInputs, Presets: sparseRecoveryPresets,
		Speed: 60, Iterations: 5000,
		table: regressionTable, suggest: suggestLasso,
		checkProblem: atMost(keyK, "n", "true nonzeros"),
		generate: func(problem engine.Settings) Data {
			return plantedRegression(problem, func(random) float64 { return 1 })
		},
	}, buildSparseRecovery,
		compositeSolver{method: composite.ADMM.With(penaltyParams...), remedies: compositeRemedies(
			remedy{engine.Oscillating, "Smoothing can calm it.", lower(engine.Beta, 0.1).onlyIf(holdsASignal)}, stiffen(1), stiffen(10))},
		compositeSolver{method: composite.Linearized.With(penaltyParams...), remedies: linearizedRemedies()},
		compositeSolver{method: composite.ProximalGradient.With(penaltyParams...), remedies: compositeRemedies()},
	)
}

var sparseRecoveryPresets = []*Preset{
	{
		ID: "lasso", Title: "the lasso", Solver: "admm", Speed: 15,
		Notice: "Ordinary convex ADMM. Every ρ on the slider reaches the same answer, some much sooner than others. Each stem falls short of its ring: that is the bias of ℓ₁.",
	},
	{
		ID: "plane", Title: "the lasso, update by update", Solver: "admm", Set: []string{"p=3", "n=2", "k=1", "noise=0.3", "gamma=0.3"}, Speed: 2,
		Notice: "With two unknowns, each update can be drawn. Pause, and press Step to see them one at a time: the copies x and v are drawn together until they agree.",
	},
	{
		ID: "balanced", Title: "the lasso, balancing ρ", Solver: "admm", Set: []string{"rho=100", "balance=on"}, Speed: 15,
		Notice: "ρ starts a hundred times too large, and residual balancing brings it down. Turn balancing off under More settings, and reset, to compare.",
	},
	{
		ID: "relaxed", Title: "the lasso, over-relaxed", Solver: "admm", Set: []string{"rho=3", "relax=1.6"}, Speed: 15,
		Notice: "Over-relaxation reaches the same answer in fewer iterations. Set relaxation to 1 under More settings, and reset, to compare.",
	},
	{
		ID: "l0-flicker", Title: "ℓ₀: flicker, then smoothing", Solver: "admm", Set: []string{"penalty=l0", "rho=0.1", "mu=0.3"},
		Notice: "With ℓ₀ a small ρ oscillates. Lower β to 0.1 and the run finds the true entries, without the lasso's bias. At ρ = 0.05 no smoothing can.",
	},
	{
		ID: "l0-doubling", Title: "ℓ₀: the doubling rule", Solver: "admm", Set: []string{"penalty=l0", "rho=0.05", "growth=2", "patience=100"},
		Notice: "ρ doubles whenever the steps are slow to shrink, and stops far below the theorem's threshold of about 9.",
	},
	{
		ID: "l0-warm", Title: "ℓ₀: from the lasso", Solver: "admm", Set: []string{"penalty=l0", "rho=11", "start=l1"},
		Notice: "A ρ inside the theorem always converges, but often to the wrong entries. Starting from the lasso's answer mends that; try start = zero on a few seeds.",
	},
	nonconvexPenalty("l-half", "ℓ½", "Its prox jumps, but by less than that of ℓ₀."),
	nonconvexPenalty("mcp", "MCP", "It starts as the lasso and flattens, so large entries have no bias."),
	nonconvexPenalty("scad", "SCAD", "It is the lasso near 0 and flat far out, with a curve between."),
	nonconvexPenalty("capped-l1", "capped ℓ₁", "It is the lasso up to θ, and flat beyond."),
}

func nonconvexPenalty(id, title, shape string) *Preset {
	return &Preset{
		ID: id, Title: title, Solver: "admm", Set: []string{"penalty=" + id}, Speed: 30,
		Notice: shape + " Lower ρ to 0.02: the prox coarsens, and the run oscillates.",
	}
}

func buildSparseRecovery(ctx context.Context, _ Experiment, data Data) (*composite.Problem, View, error) {
	h, err := smooth.NewLeastSquares(ctx, data["A"], data.vector("b"))
	if err != nil {
		return nil, View{}, err
	}
	view := sparseView(data.vector(truthKey))
	solution := view.Picture
	view.Picture = func(s *engine.Snapshot, a Assessment) picture.Picture {
		return picture.Pair{Share: 0.56, Left: solution(s, a), Right: penaltyCurves(s)}
	}
	if h.Len() == 2 {
		view.Picture = inThePlane(h, view.Picture)
	}
	view.stationary = func(s *engine.Snapshot) bool { return isStationary(h, s) }
	view.found = func(s engine.Settings) string {
		if s.Text(keyPenalty) == "l1" {
			return "The minimum of this convex problem,"
		}
		return localSolution
	}
	return &composite.Problem{
		H: h, M: linalg.Identity(h.Len()),
		P: func(s engine.Settings) (prox.Map, error) { return penaltyOf(s) },
		Twin: func(s engine.Settings) (prox.Map, float64) {
			return prox.Sum{Penalty: prox.L1{Gamma: s.Get(engine.Gamma)}}, 1
		},
	}, view, nil
}
