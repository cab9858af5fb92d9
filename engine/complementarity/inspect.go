package complementarity

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// This file works out the dual residual and the augmented Lagrangian, for a run that is watched.

const (
	problemFormula = "minimise f(x⁺ − x⁻) + {gamma}Σ(1 − ξ) with (x⁺ + x⁻)ᵀξ = 0, subject to w − y = 0"
	lagrangianOfW  = "f(x⁺ − x⁻) + {gamma}Σ(1 − ξ) + λᵀ(w − y) + ({rho}/2)‖w − y‖²"
	lagrangianOfY  = "f(y⁺ − y⁻) + {gamma}Σ(1 − ζ) + λᵀ(w − y) + ({rho}/2)‖w − y‖²"
)

var symbols = []engine.Symbol{
	{Letter: "w", Meaning: "one copy, (x⁺, x⁻, ξ)", Role: engine.IterateRole},
	{Letter: "y", Meaning: "the other, (y⁺, y⁻, ζ)", Role: engine.CopyRole},
	{Letter: "x", Meaning: "the unknowns, x⁺ − x⁻"},
	{Letter: "ξ", Meaning: "1 for an entry that is 0"},
	{Letter: "ζ", Meaning: "the same, in y"},
	{Letter: "f", Meaning: "the misfit"},
	{Letter: "g", Meaning: "its part that is not quadratic"},
	{Letter: "θ", Meaning: "the share of λ that is kept"},
	{Letter: "A", Meaning: "the constraints' matrix"},
	{Letter: "b", Meaning: "their right-hand side"},
}

// cost returns the split problem's objective, which one copy carries, apart from any g, which y does.
func (s *split) cost(carrier lifted) float64 {
	plus, minus, switches := carrier.blocks()
	linalg.SubTo(s.carried.x, plus, minus)
	s.carried.update()
	value := s.carried.value + s.gamma*(float64(len(switches))-floats.Sum(switches))
	if g := s.problem.g; g != nil {
		value += g.Eval(nil, s.projector.x) - g.Eval(nil, s.carried.x)
	}
	return value
}

func (s *split) inspect(carrier lifted, rho, dualResidual float64) engine.Inspection {
	return engine.Inspection{
		DualResidual: dualResidual,
		Lagrangian:   s.cost(carrier) + linalg.Dot(s.lambda, s.gap) + rho/2*linalg.Dot(s.gap, s.gap),
		PrimalLimit:  1, DualLimit: 1,
	}
}

func (s *perturbed) Inspect(engine.Measures) engine.Inspection {
	found := s.inspect(s.w, s.rho, linalg.Norm(s.dual))
	if s.alpha > 0 { // the test is then on w − y − αλ
		found.PrimalLimit = 0
	}
	return found
}

func (s *closedForm) Inspect(m engine.Measures) engine.Inspection {
	return s.inspect(s.w, m.Penalty, m.Penalty*linalg.Distance(s.y, s.oldY))
}

func (s *projected) Inspect(m engine.Measures) engine.Inspection {
	return s.inspect(s.y, m.Penalty, m.Penalty*linalg.Distance(s.y, s.oldY))
}
