package bregman

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// This file works out what a watched run shows, beyond its measures.

func (s *bpl) lagrangian(m engine.Measures) float64 {
	return m.Objective + linalg.Dot(s.lambda, s.r) + s.rho/2*m.Feasibility*m.Feasibility
}

// Merit is the function of Theorem 3.5.
func (s *bpl) Merit(m engine.Measures) float64 {
	merit := s.lagrangian(m)
	if c := s.Curvature; s.nu > 0 {
		step := linalg.Distance(s.y, s.oldY)
		merit += (c.H + 2*s.nu*c.Psi) * s.nu * c.Psi / (c.B * s.rho) * step * step
	}
	return merit
}

func (s *bpl) Inspect(m engine.Measures) engine.Inspection {
	found := engine.Inspection{DualResidual: s.dualResidual(), Lagrangian: s.lagrangian(m)}
	if !s.StopOnPrimal {
		size := math.Hypot(math.Hypot(linalg.Norm(s.oldX), linalg.Norm(s.oldY)), linalg.Norm(s.lambda))
		found.PrimalLimit = max(size, 1) / s.rho
	}
	return found
}

// A transposable block can add scale·Aᵀv to dst. Only then is there a dual residual to show.
type transposable interface {
	AddTransposed(dst []float64, scale float64, v []float64)
}

// dualResidual adds up, for each block, what has changed since it was minimised: the slope of P − G, and the
// blocks after it. The spring μ(x − z) is unbalanced too.
func (s *bpl) dualResidual() float64 {
	if s.unmet == nil {
		s.unmet = make([]float64, len(s.x))
	}
	s.slopeAt(s.unmet, s.oldX)
	linalg.SubTo(s.unmet, s.slope, s.unmet)
	anchor, stiffness := s.oldX, s.mu
	if s.beta < 1 { // z has since moved a share β of the way
		anchor, stiffness = s.z, s.mu/(1-s.beta)
	}
	for i, x := range s.x {
		s.unmet[i] -= stiffness * (x - anchor[i])
	}

	later, end := s.gap, len(s.x)
	clear(later)
	s.Y.AddImage(later, linalg.SubTo(s.move[:len(s.y)], s.y, s.oldY))
	for _, block := range slices.Backward(s.X) {
		first := end - block.Len()
		if t, ok := block.(transposable); ok {
			t.AddTransposed(s.unmet[first:end], s.rho, later)
		}
		block.AddImage(later, linalg.SubTo(s.move[:end-first], s.x[first:end], s.oldX[first:end]))
		end = first
	}
	return linalg.Norm(s.unmet)
}
