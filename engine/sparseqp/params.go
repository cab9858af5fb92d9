package sparseqp

import (
	"errors"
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
	scalingParam = engine.Param{
		Key: "scaling", Name: "kind of equilibration", Choices: []string{"ruiz", "blended", "osqp", auto},
		AtStart: true, Added: true, Idle: engine.IdleWhile(engine.Scaled, "off"),
		Hint: "ruiz brings the largest entry of each row and column near 1. blended first takes their geometric " +
			"means halfway to 1, which often helps where the entries differ widely. osqp is exactly that solver's. " +
			"auto lets the lab choose.",
	}
	stopParam = engine.Param{
		Key: "stop", Name: "stopping test", Choices: []string{"residuals", "gap", "polish", "osqp", auto},
		Added: true,
		Hint: "gap asks for a small duality gap as well as small residuals. polish also tries the polish now and " +
			"then, and stops as soon as that reaches the solution. osqp is that solver's test, " +
			"with tol as both of its tolerances. auto lets the lab choose.",
	}
	orderParam = engine.Param{
		Key: "order", Name: "order of the updates", Choices: []string{"v-first", "x-first"}, AtStart: true, Added: true,
		Hint: "v-first is Li and Pong's order. x-first is OSQP's, which relaxes Ax and x instead of v.",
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
	sliders := []engine.Param{rhoParam, idleInXFirst(alphaParam), idleInXFirst(betaParam), muParam}
	return append(slices.Concat(sliders, refinements), orderParam, scalingParam, stopParam, tolParam)
}

func isXFirst(s engine.Settings) bool { return s.GetOr(orderParam.Key, 0) != 0 }

func idleInXFirst(p engine.Param) engine.Param {
	otherwise := p.Idle
	p.Idle = func(s engine.Settings) string {
		if isXFirst(s) {
			return "no effect in OSQP's order"
		} else if otherwise != nil {
			return otherwise(s)
		}
		return ""
	}
	return p
}

func checkADMM(_ *Problem, s engine.Settings) error {
	if isXFirst(s) && !s.Equal(s.WithoutSpeedups()) {
		return errors.New("OSQP's order, x-first, takes no rule and no accelerator; use balance=on, or order=v-first")
	}
	return admm.CheckRules(s)
}

// The choices of scaling, and of stop.
const (
	auto = "auto"

	ruiz, blended, osqpScaled            = 0, 1, 2
	onResiduals, onGap, onPolish, asOSQP = 0, 1, 2, 3
)

// choose replaces auto. What has been measured is of convex problems, so any other stays as OSQP has it.
func (p *Problem) choose(s engine.Settings) engine.Settings {
	scaling, stop := blended, onPolish
	if !p.IsConvex() {
		scaling, stop = ruiz, onResiduals
	}
	for key, choice := range map[string]int{scalingParam.Key: scaling, stopParam.Key: stop} {
		if s.Text(key) == auto {
			s, _ = s.With(key, float64(choice))
		}
	}
	return s
}

func (p *Problem) formFor(s engine.Settings) *form {
	switch {
	case !s.IsScaled():
		return p.given
	case s.GetOr(scalingParam.Key, ruiz) == blended:
		return p.blended()
	case s.GetOr(scalingParam.Key, ruiz) == osqpScaled:
		return p.osqp()
	}
	return p.balanced
}
