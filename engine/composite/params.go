package composite

import "admmlab/engine"

const (
	paper = "Li and Pong"

	keyStart    = "start"
	keyStep     = "step"
	keyGrowth   = "growth"
	keyPatience = "patience"
	keyBalance  = "balance"
	keyRelax    = "relax"

	startL1 = "l1"

	noGamma = "this objective has no weight"
	// slack is what the relative stopping test may leave of feasibility, with room to spare.
	slack = 1e-5
)

var (
	rhoParam = engine.Param{
		Key: engine.Rho, Symbol: "ρ", Name: "penalty",
		Hint: "The penalty on the constraint (the paper's β). Too small, and a nonconvex run oscillates; " +
			"too large, and it crawls, or stops at a poor point.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
	}
	alphaParam = engine.Param{
		Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
		Hint: "The multiplier moves by αρ times the violation. The paper's method is α = 1; " +
			"any other value is our extension.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.05, High: 1.6, Log: true},
	}
	betaParam = engine.Param{
		Key: engine.Beta, Symbol: "β", Name: "smoothing (1 = none)",
		Hint: "How fast the proximal centre z follows x. This is our extension, after Zhang and Luo's β. " +
			"It changes the path, never the fixed points.",
		Default: 1, Valid: engine.Range{Max: 1, OpenMin: true}, Slider: engine.Scale{Low: 0.01, High: 1, Log: true},
		Idle: engine.IdleWhile(engine.Mu, "0"),
	}
	muParam = engine.Param{
		Key: engine.Mu, Symbol: "μ", Name: "proximal weight",
		Hint:  "The strength of the spring that ties x to the centre z. It is the paper's φ, taken as (μ/2)‖x‖².",
		Valid: engine.NonNegative(), Slider: engine.Scale{Low: 0.01, High: 10, Log: true, Zero: true},
	}
	startParam = engine.Param{
		Key: keyStart, Name: "starting point", Choices: []string{"zero", startL1}, AtStart: true,
		Hint: "l1 first takes 200 uncounted iterations on a convex twin of the problem, as the paper suggests.",
	}
	tolParam = engine.Tolerance(1e-8, "the relative change of the iterate")
)

func added(p engine.Param) engine.Param {
	p.Added = true
	return p
}
