// Package cg solves a symmetric system by conjugate gradients, from its products alone.
package cg

import "admmlab/engine/linalg"

// A Solver holds the scratch memory for systems of one size.
type Solver struct {
	// Direction is the last one searched. If the matrix is not positive definite, it may show that.
	Direction     []float64
	rest, product []float64
}

// New returns a solver for n unknowns.
func New(n int) *Solver {
	return &Solver{Direction: make([]float64, n), rest: make([]float64, n), product: make([]float64, n)}
}

// Solve sets x to A⁻¹b, until only a share of b is left. It stops early, and reports false, on meeting a direction in
// which A does not curve upwards.
func (s *Solver) Solve(x []float64, times func(product, v []float64), b []float64, share float64) (isConvex bool) {
	clear(x)
	copy(s.rest, b)
	copy(s.Direction, b)
	left := linalg.Dot(b, b)
	enough := share * share * left
	for step := 0; left > enough && step < 2*len(x)+10; step++ {
		times(s.product, s.Direction)
		curvature := linalg.Dot(s.Direction, s.product)
		if !(curvature > 0) {
			return false
		}
		linalg.AddScaled(x, left/curvature, s.Direction)
		linalg.AddScaled(s.rest, -left/curvature, s.product)
		before := left
		left = linalg.Dot(s.rest, s.rest)
		linalg.Combine(s.Direction, 1, s.rest, left/before, s.Direction)
	}
	return true
}
