// The w-update of Algorithms 1 and 2 (Xie and Shanbhag, Proposition 1):
//
//	minimise  f_Q(x⁺ − x⁻) − γΣξ + (c/2)‖w‖² − Pᵀw   subject to  (x⁺ + x⁻)ᵀξ = 0.
//
// The constraint is not convex, yet a rotation solves the problem exactly. With
//
//	q = x⁺ − x⁻,   u = (x⁺ + x⁻)/√2 − ξ,   v = (x⁺ + x⁻)/√2 + ξ,
//
// f_Q depends on q alone, and the constraint says only that ‖u‖ = ‖v‖. So q comes
// from a linear system, and the best u and v are the unconstrained ones,
// stretched to the mean of their two lengths.
//
// P is split.target.

package complementarity

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// minimiseW sets w to the global minimiser above. It overwrites the target.
func (s *split) minimiseW(c float64) {
	p1, p2, p3 := s.target.blocks()
	linalg.SubTo(s.h, p1, p2)
	s.problem.minimise(s.q, c, s.h)

	size, off := linalg.Combine(s.h, 1/(math.Sqrt2*c), p1, 1/(math.Sqrt2*c), p2), p3
	floats.AddConst(s.gamma, off)
	u, v := linalg.AddScaledTo(p1, size, -1/c, off), linalg.AddScaledTo(p2, size, 1/c, off)
	length := (linalg.Norm(u) + linalg.Norm(v)) / 2
	stretch(u, length)
	stretch(v, length)

	plus, minus, xi := s.w.blocks()
	sum := linalg.Combine(s.h, 1/math.Sqrt2, u, 1/math.Sqrt2, v)
	linalg.Combine(plus, 0.5, sum, 0.5, s.q)
	linalg.Combine(minus, 0.5, sum, -0.5, s.q)
	linalg.Combine(xi, 0.5, v, -0.5, u)
}

// stretch scales v to the given length. A zero vector has no direction, and any
// is as good as another.
func stretch(v []float64, length float64) {
	if norm := linalg.Norm(v); norm != 0 {
		floats.Scale(length/norm, v)
	} else {
		floats.AddConst(length/math.Sqrt(float64(len(v))), v)
	}
}
