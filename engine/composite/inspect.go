package composite

import (
	"cmp"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// This file works out the dual residual and the augmented Lagrangian, for a run that is watched.

// lagrangian relies on Gap, which a step leaves as Mx − v.
func (s *split) lagrangian(rho float64) float64 {
	return s.H.Eval(nil, s.X) + s.penalty.Value(s.V) + s.Coupling(rho)
}

// inspect is given what the step leaves unmet of stationarity in x. In v it leaves ρMΔx, since v was chosen for
// the old x.
func (s *split) inspect(rho, alpha, unmetInX float64) engine.Inspection {
	s.M.Apply(s.Scratch, s.OldX)
	size := linalg.Norm(s.X) + linalg.Norm(s.V) + linalg.Norm(s.Lambda) + 1 // that the stopping test divides by
	return engine.Inspection{
		DualResidual: math.Hypot(rho*linalg.Distance(s.Mx, s.Scratch), unmetInX),
		Lagrangian:   s.lagrangian(rho),
		PrimalLimit:  size / (alpha * rho),
		DualLimit:    size,
	}
}

func (s *exact) Inspect(m engine.Measures) engine.Inspection {
	rho := cmp.Or(m.Penalty, s.Rho)
	stretch := m.Step // ‖x − z‖, for the z that the x-update used
	if s.Beta < 1 {
		stretch = linalg.Distance(s.X, s.Z) / (1 - s.Beta)
	}
	found := s.inspect(rho, s.Alpha, s.Mu*stretch)
	_, squaredNorm := s.M.Spectrum()
	found.DualLimit *= math.Hypot(rho*math.Sqrt(squaredNorm), s.Mu/s.Beta)
	return found
}

func (s *linearized) Inspect(engine.Measures) engine.Inspection {
	s.H.Eval(s.slope, s.X)
	s.M.ApplyTranspose(s.side, s.Lambda)
	found := s.inspect(s.Rho, s.Alpha, linalg.Norm(linalg.AddScaledTo(s.side, s.side, 1, s.slope)))
	_, squaredNorm := s.M.Spectrum()
	found.DualLimit *= math.Hypot(s.Rho*math.Sqrt(squaredNorm), s.Mu/s.Beta+s.H.Lipschitz())
	return found
}
