// The dual residual and the Lagrangian of each method. The x-step balances ∂f against the spring and a force Bᵀλ,
// which the old selector or sparse copy exerts. The later updates then change that force, so in x they leave
// stationarity unmet by Bᵀ(the fall in λ) + μ(x − z). A block with a spring of its own adds μ times its move.
//
// The x-step is taken as exact, and the multiplier as that of a full step, α = 1.

package mpec

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// inspection takes the fall in the force on each counted entry of r, and what the other block leaves unmet.
// A fixed entry bears any force.
func (xs *xStep) inspection(lagrangian float64, fall func(i int) float64, otherBlock float64) engine.Inspection {
	falls := xs.l // which is free between x-steps
	defer clear(falls)
	for i := range xs.counted(falls) {
		falls[i] = fall(i)
	}
	clear(falls[len(falls)-xs.Free:])
	clearAt(falls, xs.zeros)
	unmet := xs.part
	xs.B.ApplyTranspose(unmet, falls)
	linalg.AddScaled(unmet, xs.mu, xs.stretch)
	return engine.Inspection{
		DualResidual: math.Hypot(linalg.Norm(unmet), otherBlock),
		Lagrangian:   lagrangian,
		PrimalLimit:  1 + floats.Norm(xs.r, 1),
	}
}

// Inspect implements engine.PrimalDual.
func (s *epm) Inspect(m engine.Measures) engine.Inspection {
	fall := func(i int) float64 { return m.Penalty * (s.u[i] - s.oldU[i]) }
	return s.inspection(s.Merit(m), fall, s.mu*linalg.Distance(s.u, s.oldU))
}

// Inspect implements engine.PrimalDual.
func (s *adm) Inspect(m engine.Measures) engine.Inspection {
	lagrangian := m.Objective
	for i, pi := range s.pi {
		gap := s.v(i) * math.Abs(s.r[i])
		lagrangian += pi*gap + s.rho/2*gap*gap
	}
	return s.inspection(lagrangian, s.fallInForce, s.mu*linalg.Distance(s.selector, s.oldSelector))
}

// fallInForce compares the x-step's force on rᵢ with the nearest one that πᵢvᵢ|rᵢ| can now exert.
func (s *adm) fallInForce(i int) float64 {
	pi := s.pi[i] + (1-s.alpha)*s.rho*s.v(i)*math.Abs(s.r[i])
	weight, force := pi*s.v(i), s.lambda[i]
	if s.z[i] != 0 {
		return force - math.Copysign(weight, s.z[i])
	}
	return force - prox.Clip(force, -weight, weight)
}

// Inspect implements engine.PrimalDual. For mean-adm it describes x, and not its mean.
func (s *splitting) Inspect(m engine.Measures) engine.Inspection {
	rho := cmp.Or(m.Penalty, s.rho)
	s.residual(s.scratch, s.x)
	violation := s.counted(linalg.SubTo(s.scratch, s.scratch, s.sparse))
	lagrangian := s.value(s.x) + linalg.Dot(s.counted(s.y), violation) + rho/2*linalg.Dot(violation, violation)
	fall := func(i int) float64 { return rho * (s.sparse[i] - s.oldSparse[i]) }
	return s.inspection(lagrangian, fall, s.sparseMu()*linalg.Distance(s.sparse, s.oldSparse))
}
