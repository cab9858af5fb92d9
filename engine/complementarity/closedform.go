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
// P is split.pull, and q, u and v are in rotated.

package complementarity

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// rotated holds the w-update's vectors, each of the length of x.
type rotated struct {
	q, u, v []float64
	h       []float64 // the right-hand side of the linear system for q
	middle  []float64 // (u + v)/2, before they are stretched
	sum     []float64 // x⁺ + x⁻
}

func newRotated(n int) rotated {
	vector := func() []float64 { return make([]float64, n) }
	return rotated{q: vector(), u: vector(), v: vector(), h: vector(), middle: vector(), sum: vector()}
}

// minimiseW sets w to the global minimiser above. It overwrites P.
func (s *split) minimiseW(c float64) {
	s.solveForQ(c)
	s.solveForUV(c)
	s.equaliseLengths()
	s.rotateBack()
}

// solveForQ minimises over q, the only part of w on which f_Q depends.
func (s *split) solveForQ(c float64) {
	onPlus, onMinus, _ := s.pull.blocks()
	linalg.SubTo(s.h, onPlus, onMinus)
	s.problem.minimise(s.q, c, s.h)
}

// solveForUV minimises over u and v as if there were no constraint.
func (s *split) solveForUV(c float64) {
	onPlus, onMinus, onXi := s.pull.blocks()
	floats.AddConst(s.gamma, onXi) // the term −γΣξ is linear, like −Pᵀw
	weight := 1 / (math.Sqrt2 * c)
	linalg.Combine(s.middle, weight, onPlus, weight, onMinus)
	linalg.AddScaledTo(s.u, s.middle, -1/c, onXi)
	linalg.AddScaledTo(s.v, s.middle, 1/c, onXi)
}

// equaliseLengths projects (u, v) on the constraint ‖u‖ = ‖v‖.
func (s *split) equaliseLengths() {
	length := (linalg.Norm(s.u) + linalg.Norm(s.v)) / 2
	stretch(s.u, length)
	stretch(s.v, length)
}

// rotateBack sets w from q, u and v.
func (s *split) rotateBack() {
	plus, minus, xi := s.w.blocks()
	linalg.Combine(s.sum, 1/math.Sqrt2, s.u, 1/math.Sqrt2, s.v)
	linalg.Combine(plus, 0.5, s.sum, 0.5, s.q)
	linalg.Combine(minus, 0.5, s.sum, -0.5, s.q)
	linalg.Combine(xi, 0.5, s.v, -0.5, s.u)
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
