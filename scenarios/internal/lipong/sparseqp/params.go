package sparseqp

import "admmlab/engine"

const (
	keyScale      = "scale"
	keyEqualities = "equalities"
	keyBalance    = "balance"
	keyRelax      = "relax"

	noGamma = "this objective has no weight"
	// slack is what the relative stopping test may leave of feasibility.
	slack = 1e-2
)

var (
	rhoParam = engine.Param{
		Key: engine.Rho, Symbol: "ρ", Name: "penalty",
		Hint:    "The penalty on Ax = v. A large ρ makes the iterate feasible sooner, and optimal later.",
		Default: 0.1, Valid: engine.Positive(), Slider: engine.Scale{Low: 1e-4, High: 1e4, Log: true},
	}
	alphaParam = engine.Param{
		Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
		Hint:    "The multiplier moves by αρ times the violation. The usual method is α = 1.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.05, High: 1.6, Log: true},
	}
	betaParam = engine.Param{
		Key: engine.Beta, Symbol: "β", Name: "smoothing (1 = none)",
		Hint:    "How fast the proximal centre z follows x, after Zhang and Luo. It changes only the path.",
		Default: 1, Valid: engine.Range{Max: 1, OpenMin: true}, Slider: engine.Scale{Low: 0.01, High: 1, Log: true},
		Idle: engine.IdleWhile(engine.Mu, "1e-06"), // at which μ only steadies the factorisation
	}
	muParam = engine.Param{
		Key: engine.Mu, Symbol: "μ", Name: "proximal weight",
		Hint: "The strength of the spring that ties x to the centre z. A convex problem needs only enough to keep " +
			"the factorisation stable; a nonconvex one, enough to outweigh P's negative curvature.",
		Default: 1e-6, Valid: engine.Positive(), Slider: engine.Scale{Low: 1e-6, High: 100, Log: true},
	}
	relaxParam = engine.Param{
		Key: keyRelax, Name: "relaxation", Default: 1.6, Valid: engine.Range{Max: 1.99, OpenMin: true},
		Hint: "Above 1, the updates of x and y overshoot towards the new v, which often saves time. 1 is off.",
	}
	scaleParam = engine.Param{
		Key: keyScale, Name: "equilibration", Choices: []string{"off", "on"}, Default: 1, AtStart: true,
		Hint: "Iterate in units that give each row and column a size of about 1. ρ, μ and the tolerance then refer " +
			"to those; x, the objective and feasibility stay in yours.",
	}
	equalitiesParam = engine.Param{
		Key: keyEqualities, Name: "stiffness", Default: 1000, Valid: engine.Range{Min: 1, Max: 1e9},
		Hint: "A row with l = u is sure to be active, so it gets this many times ρ. 1 is off.",
	}
	balanceParam = engine.Param{
		Key: keyBalance, Name: "balancing", Choices: []string{"off", "on"}, Default: 1,
		Hint: "Move ρ now and then, so that the primal and dual residuals fall together. " +
			"Each move costs a factorisation.",
	}
	tolParam = engine.Tolerance(1e-6, "the larger of the relative primal and dual residuals")
)

func (p *Problem) formFor(s engine.Settings) *form {
	if s.Get(keyScale) != 0 {
		return p.balanced
	}
	return p.given
}
