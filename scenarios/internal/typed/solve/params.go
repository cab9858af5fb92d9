package solve

import "admmlab/engine"

// The settings count these figures, so that their defaults and their sliders follow the problem.
const (
	chosenRho   engine.Unit = "ρ₀"
	chosenAlpha engine.Unit = "α₀"
	chosenMu    engine.Unit = "μ₀"
	typedGamma  engine.Unit = "γ₀"
)

const (
	usualBeta = 0.5
	almBeta   = 0.3
	tolerance = 1e-9
)

var (
	// anySize is the range of a setting that is in the units of the user's objective.
	anySize      = engine.Range{Max: 1e110, OpenMin: true}
	aroundChosen = engine.Scale{Low: 0.01, High: 100, Log: true}

	rhoParam = engine.Param{
		Key: engine.Rho, Symbol: "ρ", Name: "penalty",
		Hint: "The penalty on Mx − c = v. It starts at ρ₀, which short trials on your problem chose.",
		Unit: chosenRho, Default: 1, Valid: anySize, Slider: aroundChosen,
	}
	alphaParam = engine.Param{
		Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
		Hint:    "The multiplier moves by αρ times the violation. Plain ADMM is α = 1.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.05, High: 1.6, Log: true},
	}
	almAlphaParam = engine.Param{
		Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
		Hint: "How far the multiplier moves for each unit of violation. It starts at α₀, a third of ρ₀.",
		Unit: chosenAlpha, Default: 1, Valid: anySize, Slider: aroundChosen,
	}
	muParam = engine.Param{
		Key: engine.Mu, Symbol: "μ", Name: "proximal weight",
		Hint: "The strength of the spring that ties x to the centre z. It starts at μ₀, which was chosen with ρ₀.",
		Unit: chosenMu, Default: 1, Valid: engine.Range{Max: anySize.Max},
		Slider: engine.Scale{Low: 0.01, High: 1000, Log: true, Zero: true},
	}
	gammaParam = engine.Param{
		Key: engine.Gamma, Symbol: "γ", Name: "weight", Defines: true,
		Hint: "What gamma stands for in the text. It starts at γ₀: 0.1, unless the text says gamma = …",
		Unit: typedGamma, Default: 1, Valid: anySize, Slider: aroundChosen,
	}
)

func params(alpha engine.Param, beta float64) []engine.Param {
	return []engine.Param{rhoParam, alpha, {
		Key: engine.Beta, Symbol: "β", Name: "smoothing (1 = none)",
		Hint:    "How fast the centre z follows x. It changes the path, never the fixed points.",
		Default: beta, Valid: engine.Range{Max: 1, OpenMin: true}, Slider: engine.Scale{Low: 0.01, High: 1, Log: true},
		Idle: engine.IdleWhile(engine.Mu, "0"),
	}, muParam, gammaParam, engine.Tolerance(tolerance, "the relative change of the iterate")}
}

// weights are the values of the five sliders.
type weights struct{ rho, alpha, beta, mu, gamma float64 }

func weightsOf(s engine.Settings) weights {
	return weights{s.Get(engine.Rho), s.Get(engine.Alpha), s.Get(engine.Beta), s.Get(engine.Mu), s.Get(engine.Gamma)}
}

var symbols = []engine.Symbol{
	{Letter: "h", Meaning: "the smooth terms"},
	{Letter: "P", Meaning: "the penalties and the constraints"},
	{Letter: "M", Meaning: "their rows"},
	{Letter: "c", Meaning: "their offsets"},
	{Letter: "v", Meaning: "the copy of those rows that P acts on", Role: engine.CopyRole},
	{Letter: "κ", Meaning: "the curvature that stands in for that of h"},
	{Letter: "w", Meaning: "the centre of v"},
	{Letter: "p", Meaning: "the pull of the constraint"},
}

// describe completes what the three methods say of themselves alike.
func describe(info engine.Info) engine.Info {
	info.Added, info.Slack = true, 1e-5
	info.Feasibility, info.Step = "‖v − Mx + c‖", "‖Δx‖"
	info.Symbols = symbols
	info.DualResidual = "‖∇h(x) − Mᵀλ‖"
	info.Lagrangian = "h(x) + P(v) + λᵀ(v − Mx + c) + ({rho}/2)‖v − Mx + c‖²"
	info.Problem = "minimise h(x) + P(v) subject to v − Mx + c = 0"
	return info
}
