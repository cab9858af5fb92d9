package sparseqp

import (
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
)

const (
	noGamma = "this objective has no weight"
	// slack is what the relative stopping test may leave of feasibility.
	slack = 1e-2
)

var (
	rhoParam = engine.Slider(engine.Param{
		Key: engine.Rho, Default: 0.1, Slider: engine.Scale{Low: 1e-4, High: 1e4, Log: true},
		Hint: "The penalty on Ax = v. A large ρ makes the iterate feasible sooner, and optimal later.",
	})
	alphaParam = engine.Slider(engine.Param{Key: engine.Alpha, Default: 1})
	betaParam  = engine.Slider(engine.Param{
		Key: engine.Beta, Default: 1,
		Idle: engine.IdleWhile(engine.Mu, "1e-06"), // at which μ only steadies the factorisation
	})
	muParam = engine.Slider(engine.Param{
		Key: engine.Mu,
		Hint: "The strength of the spring that ties x to the centre z. A convex problem needs only enough to keep " +
			"the factorisation stable; a nonconvex one, enough to outweigh P's negative curvature.",
		Default: 1e-6, Valid: engine.Positive(), Slider: engine.Scale{Low: 1e-6, High: 100, Log: true},
	})
	scaleParam = engine.Param{
		Key: engine.Scaled, Name: "equilibration", Choices: []string{"off", "on"}, Default: 1, AtStart: true,
		Hint: "Iterate in units that give each row and column a size of about 1. ρ, μ and the tolerance then refer " +
			"to those; x, the objective and feasibility stay in yours.",
	}
	tolParam = engine.Tolerance(1e-6, "the larger of the relative primal and dual residuals")
)

// admmParams turn OSQP's refinements on.
func admmParams() []engine.Param {
	refinements := append(admm.Extras(), scaleParam, admm.EqualitiesParam)
	for i, p := range refinements {
		if on, isOSQPs := map[string]float64{admm.Relax: 1.6, admm.Balance: 1, admm.Equalities: 1000}[p.Key]; isOSQPs {
			refinements[i].Default = on
		} else if p.Key != engine.Scaled {
			refinements[i].Added = true
		}
	}
	sliders := []engine.Param{rhoParam, alphaParam, betaParam, muParam}
	return append(slices.Concat(sliders, refinements), tolParam)
}

func (p *Problem) formFor(s engine.Settings) *form {
	if s.IsScaled() {
		return p.balanced
	}
	return p.given
}
