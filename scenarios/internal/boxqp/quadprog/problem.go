// Package quadprog scales, checks and polishes dense quadratic programmes, convex or not:
//
//	minimise ½xᵀQx + rᵀx  subject to  Ax = b,  lower ≤ x ≤ upper.
//
// It knows nothing of the solver that found a point.
package quadprog

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A Problem is a programme's data, which must be valid and are never modified. Bounds may be infinite.
type Problem struct {
	Q, A               *mat.Dense
	R, B, Lower, Upper []float64
}

// Objective returns ½xᵀQx + rᵀx.
func (p *Problem) Objective(x []float64) float64 {
	return (linalg.Dot(x, p.gradient(x)) + linalg.Dot(x, p.R)) / 2
}

// gradient returns Qx + r.
func (p *Problem) gradient(x []float64) []float64 {
	g := linalg.Product(p.Q, x)
	return floats.AddTo(g, g, p.R)
}

// violation returns Ax − b.
func (p *Problem) violation(x []float64) []float64 {
	e := linalg.Product(p.A, x)
	return floats.SubTo(e, e, p.B)
}

func (p *Problem) clip(x []float64) []float64 {
	return linalg.Clip(make([]float64, len(x)), x, p.Lower, p.Upper)
}

// share returns part/whole, which is 0 if the part is.
func share(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	return part / whole
}
