package composite

import (
	"cmp"
	"math"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
)

const descends = "never rises, and every limit of the iterates is a stationary point"

func admmTheory(p *Problem, s engine.Settings) engine.Theory {
	alpha, relax := s.Get(engine.Alpha), s.Get(admm.Relax)
	noProximalTerm := engine.Exactly("μ = 0", s.Get(engine.Mu), 0)
	if p.isLasso(s) {
		t := engine.Theory{
			Source: "the classical theory of convex ADMM",
			Gist:   "convergence", Promise: "the run converges to the minimum, whatever ρ is",
		}
		t.Conditions = []engine.Condition{engine.Below("α < (1 + √5)/2", alpha, math.Phi)}
		if relax != 1 {
			t.Conditions = []engine.Condition{engine.Exactly("α = 1, with relaxation", alpha, 1), noProximalTerm}
		}
		t.Conditions = append(t.Conditions, engine.Exactly("μ(1 − β) = 0", s.Get(engine.Mu)*(1-s.Get(engine.Beta)), 0))
		return t
	}
	sigma, _ := p.M.Spectrum()
	t := engine.Theory{
		Source: paper + ", Examples 2 and 3", Gist: "descent", Promise: "the augmented Lagrangian " + descends,
		Conditions: []engine.Condition{engine.Above("M is onto: σ > 0", sigma, 0)},
	}
	if threshold := p.Threshold(); !math.IsInf(threshold, 0) {
		t.Conditions = append(t.Conditions,
			engine.Above("ρ > ρ*", s.Get(engine.Rho), threshold), engine.Exactly("α = 1", alpha, 1), noProximalTerm)
	} else if sigma > 0 {
		return engine.Theory{} // the paper works out no threshold for this h
	}
	if relax != 1 || admm.Balances(s) {
		t.Conditions = append(t.Conditions,
			engine.Exactly("relaxation = 1", relax, 1), engine.Exactly("balancing is off", s.Get(admm.Balance), 0))
	}
	return t
}

func (p *Problem) isLasso(s engine.Settings) bool {
	penalty, _ := p.P(s)
	sum, _ := penalty.(prox.Sum)
	_, isL1 := sum.Penalty.(prox.L1)
	_, isLeastSquares := p.H.(*smooth.LeastSquares)
	return isL1 && isLeastSquares && p.isIdentity()
}

func linearizedTheory(p *Problem, s engine.Settings) engine.Theory {
	if !p.isIdentity() {
		return engine.Theory{}
	}
	l := p.H.Lipschitz()
	return engine.Theory{
		Source: paper + ", Example 1", Gist: "descent", Promise: "the merit function " + descends,
		Conditions: []engine.Condition{
			engine.Exactly("μ = L", s.Get(engine.Mu), l),
			engine.Above("ρ > 5L", s.Get(engine.Rho), 5*l),
			engine.Exactly("α = 1", s.Get(engine.Alpha), 1),
			engine.Exactly("β = 1", s.Get(engine.Beta), 1),
		},
	}
}

func gradientTheory(p *Problem, s engine.Settings) engine.Theory {
	condition := engine.Below("s < 1/L", s.Get(keyStep), 1/p.H.Lipschitz())
	if negated, ok := p.H.(smooth.Negated); ok {
		switch negated.Function.(type) {
		case *smooth.Misfit, *smooth.LeastSquares:
			condition = engine.Above("s > 0, since h is concave", s.Get(keyStep), 0)
		}
	}
	return engine.Theory{
		Source: paper + ", section 4", Gist: "descent", Promise: "the objective " + descends,
		Conditions: []engine.Condition{condition},
	}
}

func (s *exact) merit(m engine.Measures) float64 { return s.lagrangian(cmp.Or(m.Penalty, s.Rho)) }

// merit adds a multiple of ‖Δx‖² to the augmented Lagrangian, because λ reflects ∇h at the previous x.
func (s *linearized) merit(m engine.Measures) float64 {
	lag := s.H.Lipschitz() * m.Step
	return s.lagrangian(s.Rho) + 2*lag*lag/s.Rho
}

func (*proximalGradient) Merit(m engine.Measures) float64 { return m.Objective }
