package bregman

import "admmlab/engine"

const keyNu = "nu"

var (
	rhoParam = engine.Slider(engine.Param{
		Key: engine.Rho, Default: 2,
		Hint: "The penalty on the constraint. " +
			"From twice the curvature of H upwards, the merit function cannot rise.",
	})
	alphaParam = engine.Slider(engine.Param{
		Key: engine.Alpha, Added: true, Default: 1,
		Hint: "Our extension: the multiplier moves by αρ times the violation. The paper's method is α = 1.",
	})
	betaParam = engine.Slider(engine.Param{
		Key: engine.Beta, Added: true, Default: 1,
		Hint: "Our extension: how fast the proximal centre z follows x. The paper's method is β = 1. " +
			"It does little unless μ is near ρ in size.",
		Idle: engine.IdleWhile(engine.Mu, "0"),
	})
	muParam = engine.Slider(engine.Param{
		Key: engine.Mu, Default: 0.01,
		Hint: "The strength of the spring that ties each block of x to the centre z (the paper's α).",
	})
	nuParam = engine.Param{
		Key: keyNu, Symbol: "ν", Name: "proximal weight on y",
		Hint:  "The strength of the spring that ties y to its last value.",
		Valid: engine.NonNegative(),
	}
	tolParam = engine.Tolerance(1e-6, "the relative change of the iterate")
)

// Application returns BPL for a family of problems that need no proximal term on
// y, and whose models are known to be sound. Its parameters replace or join BPL's.
func Application[Q any](model func(Q, engine.Settings) *Model, params ...engine.Param) engine.Method[Q] {
	trusting := BPL
	trusting.Check = nil
	return engine.Via(trusting.Fixing(keyNu).With(params...), func(q Q) Problem {
		return func(s engine.Settings) *Model { return model(q, s) }
	})
}

// Descent is Theorem 3.5(i) for an application with P = 0, a convex G and B = ±I.
// The symbol names the setting that is the curvature of H.
func Descent(s engine.Settings, symbol string, curvature float64) engine.Theory {
	return engine.Theory{
		Source: "Pham, Dao, Eberhard and Sultanova, Theorem 3.5",
		Gist:   "descent", Promise: "the augmented Lagrangian never rises",
		Conditions: []engine.Condition{
			engine.AtLeast("ρ ≥ 2"+symbol, s.Get(engine.Rho), 2*curvature),
			engine.Above("μ > 0", s.Get(engine.Mu), 0),
			engine.Exactly("α = 1", s.Get(engine.Alpha), 1),
			engine.Exactly("β = 1", s.Get(engine.Beta), 1),
		},
	}
}
