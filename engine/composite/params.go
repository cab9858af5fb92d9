package composite

import "admmlab/engine"

const (
	paper = "Li and Pong"

	keyStart = "start"
	keyStep  = "step"

	startL1 = "l1"

	noGamma = "this objective has no weight"
	// slack is what the relative stopping test may leave of feasibility, with room to spare.
	slack = 1e-5
)

var (
	rhoParam = engine.Slider(engine.Param{
		Key: engine.Rho, Default: 1,
		Hint: "The penalty on the constraint (the paper's β). Too small, and a nonconvex run oscillates; " +
			"too large, and it crawls, or stops at a poor point.",
	})
	alphaParam = engine.Slider(engine.Param{
		Key: engine.Alpha, Default: 1,
		Hint: "The multiplier moves by αρ times the violation. The paper's method is α = 1; " +
			"any other value is our extension.",
	})
	betaParam = engine.Slider(engine.Param{
		Key: engine.Beta, Default: 1,
		Hint: "How fast the proximal centre z follows x. This is our extension, after Zhang and Luo's β. " +
			"It changes the path, never the fixed points.",
		Idle: engine.IdleWhile(engine.Mu, "0"),
	})
	muParam = engine.Slider(engine.Param{
		Key:  engine.Mu,
		Hint: "The strength of the spring that ties x to the centre z. It is the paper's φ, taken as (μ/2)‖x‖².",
	})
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
