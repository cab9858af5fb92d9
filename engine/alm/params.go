package alm

import "admmlab/engine"

const (
	paper   = "Zhang and Luo"
	keyStep = "step"
	noGamma = "this objective has no weight"
)

var (
	rhoParam = engine.Param{
		Key: engine.Rho, Symbol: "ρ", Name: "penalty",
		Hint:    "The penalty on Ax = b (the paper's Γ). A large one can make the problem convex enough to converge, but shortens the step.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
	}
	alphaParam = engine.Param{
		Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
		Hint:    "How far the multiplier moves for each unit of violation (the paper's α). A smaller α is not always safer.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
	}
	stepParam = engine.Param{
		Key: keyStep, Name: "gradient step", Auto: true, Valid: engine.Positive(),
		Hint: "The length of the step in x (the paper's c). auto is 0.9/(‖Q‖₂ + μ + ρ‖A‖₂²), and follows ρ and μ.",
	}
	tolParam = engine.Tolerance(1e-8, "the gap ‖x − clip(x − ∇L)‖ + ‖Ax − b‖")
)
