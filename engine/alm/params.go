package alm

import (
	"cmp"

	"admmlab/engine"
)

const (
	paper          = "Zhang and Luo"
	keyStep        = "step"
	keyBlocks      = "blocks"
	gap            = "the gap ‖x − clip(x − ∇L)‖ + ‖Ax − b‖"
	problemFormula = "minimise f(x) subject to Ax − b = 0, with x in the box"
	dualResidual   = "‖x − clip(x − ∇L)‖"
	lagrangian     = "f(x) + λᵀ(Ax − b) + ({rho}/2)‖Ax − b‖²"
	// slack lets the looser tolerances of the paper count as feasible.
	slack   = 1e-5
	noGamma = "this objective has no weight"
)

var (
	rhoParam = engine.Slider(engine.Param{
		Key: engine.Rho, Default: 1,
		Hint: "The penalty on Ax = b (the paper's Γ). " +
			"A large one can make the problem convex enough to converge, but shortens the step.",
	})
	alphaParam = engine.Slider(engine.Param{
		Key: engine.Alpha, Default: 1, Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
		Hint: "How far the multiplier moves for each unit of violation (the paper's α). " +
			"A smaller α is not always safer.",
	})
	betaParam = engine.Slider(engine.Param{
		Key: engine.Beta, Default: 0.15, Slider: engine.Scale{Low: 0.001, High: 1, Log: true},
		Hint: "How fast the centre z follows x (the paper's β). A slow z damps the circling; " +
			"too slow, and the run crawls.",
		Idle: engine.IdleWhile(engine.Mu, "0"),
	})
	muParam = engine.Slider(engine.Param{
		Key: engine.Mu, Default: 5, Slider: engine.Scale{Low: 0.1, High: 100, Log: true, Zero: true},
		Hint: "The strength of the spring that ties x to z (the paper's p). " +
			"It has to outweigh the negative curvature of Q.",
	})
	blocksParam = engine.Param{
		Key: keyBlocks, Name: "blocks", Default: 2, Integer: true, Valid: engine.Range{Min: 1, Max: 1e6}, AtStart: true,
		Hint: "x is cut into this many consecutive blocks, which are updated in turn.",
	}
	stepParam = engine.Param{
		Key: keyStep, Name: "gradient step", Auto: true, Valid: engine.Positive(),
		Hint: "The length of the step in x (the paper's c). " +
			"auto is 0.9/(L + μ + ρ‖A‖₂²), where L bounds the curvature of f.",
	}
	tolParam = engine.Tolerance(1e-8, gap)
	// doubleLoopTol is looser, as in the paper's comparisons. To reach 1e-8, a penalty method
	// would need a ρ so large that rounding errors would dominate.
	doubleLoopTol = engine.Tolerance(1e-5, gap)

	absentWithoutSpring = map[string]string{
		engine.Beta:  "there is no proximal centre to smooth",
		engine.Mu:    "there is no proximal term",
		engine.Gamma: noGamma,
	}
)

var symbols = []engine.Symbol{
	{Letter: "f", Meaning: "the objective"},
	{Letter: "A", Meaning: "the constraints' matrix"},
	{Letter: "b", Meaning: "their right-hand side"},
	{Letter: "g", Meaning: "a gradient"},
	{Letter: "j", Meaning: "a block"},
}

// stepOf returns the step that the settings give, or else one just inside the theorem's limit.
func stepOf(s engine.Settings, curvature float64) float64 {
	return cmp.Or(s.Get(keyStep), 0.9/curvature)
}
