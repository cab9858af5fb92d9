package complementarity

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

func perturbedTheory(p *Problem, s engine.Settings) engine.Theory {
	rho, alpha, mu := s.Get(engine.Rho), s.Get(engine.Alpha), s.Get(engine.Mu)
	theta := 1 - rho*alpha
	return engine.Theory{
		Source: paper + ", Assumption 2 and Theorem 2",
		Conditions: []engine.Condition{
			engine.Below("ρα < 1", rho*alpha, 1),
			engine.Above("ρ + μ + 4λmin(M) > 0", rho+mu-4*p.concavity(), 0),
			engine.Above("μρα² > θ(1 + θ)", mu*rho*alpha*alpha, theta*(1+theta)),
			engine.Exactly("β = 1", s.Get(engine.Beta), 1),
		},
		Gist: "descent",
		Promise: "the Lyapunov function never rises, " +
			"and bounded iterates approach a KKT point of a perturbed problem, with w − y = αλ",
	}
}

// Merit is the Lyapunov function of the paper's analysis of Algorithm 1, with its τ = αμ.
func (s *perturbed) Merit(engine.Measures) float64 {
	theta := 1 - s.rho*s.alpha
	multiplier := theta * (linalg.Dot(s.lambda, s.gap) - s.alpha/2*linalg.Dot(s.lambda, s.lambda))
	penalty := s.rho / 2 * linalg.Dot(s.gap, s.gap)
	lastStep := s.alpha * s.mu * theta / (2 * s.rho) * s.multiplierStep * s.multiplierStep
	return s.cost(s.w) + multiplier + penalty + lastStep
}

func closedFormTheory(p *Problem, s engine.Settings) engine.Theory {
	return engine.Theory{
		Source: paper + ", Theorem 4",
		Conditions: []engine.Condition{
			engine.Above("ρ + 4λmin(M) > 0", s.Get(engine.Rho)-4*p.concavity(), 0),
			engine.Above("growth > 1", s.Get(keyGrowth), 1),
			engine.Exactly("α = 1", s.Get(engine.Alpha), 1),
		},
		Gist: "convergence", Promise: "iterates with a bounded multiplier approach a KKT point",
		Unknown: "a ceiling on ρ that the rule never reaches",
	}
}

func thresholdingTheory(_ *Problem, s engine.Settings) engine.Theory {
	return engine.Theory{
		Source:     "the descent lemma",
		Conditions: []engine.Condition{engine.Below("s < 1", s.Get(keyStep), 1)},
		Gist:       "descent", Promise: "the objective never rises",
	}
}
