package composite

import (
	"cmp"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// This file works out the dual residual and the augmented Lagrangian, for a run that is watched.

// lagrangian relies on gap, which a step leaves as Mx − v.
func (s *split) lagrangian(rho float64) float64 {
	return s.H.Eval(nil, s.x) + s.penalty.Value(s.v) - linalg.Dot(s.lambda, s.gap) + rho/2*linalg.Dot(s.gap, s.gap)
}

// inspect is given what the step leaves unmet of stationarity in x. In v it leaves ρMΔx, since v was chosen for
// the old x.
func (s *split) inspect(rho, alpha, unmetInX float64) engine.Inspection {
	s.M.Apply(s.scratch, s.oldX)
	size := linalg.Norm(s.x) + linalg.Norm(s.v) + linalg.Norm(s.lambda) + 1 // that the stopping test divides by
	return engine.Inspection{
		DualResidual: math.Hypot(rho*linalg.Distance(s.mx, s.scratch), unmetInX),
		Lagrangian:   s.lagrangian(rho),
		PrimalLimit:  size / (alpha * rho),
		DualLimit:    size,
	}
}

func (s *admm) Inspect(m engine.Measures) engine.Inspection {
	rho := cmp.Or(m.Penalty, s.rho)
	stretch := m.Step // ‖x − z‖, for the z that the x-update used
	if s.beta < 1 {
		stretch = linalg.Distance(s.x, s.z) / (1 - s.beta)
	}
	found := s.inspect(rho, s.alpha, s.mu*stretch)
	_, squaredNorm := s.M.Spectrum()
	found.DualLimit *= math.Hypot(rho*math.Sqrt(squaredNorm), s.mu/s.beta)
	return found
}

func (s *linearized) Inspect(engine.Measures) engine.Inspection {
	s.H.Eval(s.slope, s.x)
	s.M.ApplyTranspose(s.pull, s.lambda)
	found := s.inspect(s.rho, s.alpha, linalg.Distance(s.slope, s.pull))
	_, squaredNorm := s.M.Spectrum()
	found.DualLimit *= math.Hypot(s.rho*math.Sqrt(squaredNorm), s.mu/s.beta+s.H.Lipschitz())
	return found
}

func (s *multiBlock) Inspect(m engine.Measures) engine.Inspection {
	unmet := s.oldX // which is free until the next step
	linalg.MulVec(unmet, s.columns, s.lambda)
	return engine.Inspection{
		DualResidual: linalg.Norm(unmet),
		Lagrangian:   s.rho/2*m.Feasibility*m.Feasibility - linalg.Dot(s.lambda, s.ax),
		PrimalLimit:  (linalg.Norm(s.x) + linalg.Norm(s.lambda) + 1) / (s.alpha * s.rho),
	}
}
