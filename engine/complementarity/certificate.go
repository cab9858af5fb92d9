package complementarity

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A Certificate says whether x is a KKT point. On its support S that needs
//
//	(∇f(x) − Aᵀν)ᵢ = 0  for some ν ≥ 0 that vanishes on the slack rows.
//
// For a convex f this proves a local minimum. It says nothing of quality: the
// best fit on any support passes, whatever γ is.
type Certificate struct {
	Residual float64 // the largest |∇f(x) − Aᵀν|ᵢ on S, for the best ν
	// Tolerance is the Residual that the usual stopping test can leave.
	Tolerance float64
	Feasible  bool // Ax ≥ b, up to what reading small entries as 0 can cost, and to 1% of each row's terms
	Convex    bool
}

// Holds reports whether the point is a KKT point, to within the tolerance.
func (c Certificate) Holds() bool { return c.Feasible && c.Residual <= c.Tolerance }

// Certify checks a solution. The only error is the context's.
func (p *Problem) Certify(ctx context.Context, x []float64) (Certificate, error) {
	onSupport := func(v []float64) (part []float64) {
		for i := range x {
			if x[i] != 0 {
				part = append(part, v[i])
			}
		}
		return part
	}
	c := Certificate{Tolerance: 1e-3, Feasible: true, Convex: true}
	if p.general != nil {
		// x is read from y, which may be 1e-4 from the w that the gradient was balanced at.
		norm := p.general.eigen.Norm()
		c.Tolerance += 2 * math.Sqrt2 * norm * 1e-4
		c.Convex = p.concavity() <= 1e-12*norm
	}
	var active [][]float64
	for j, row := range p.rows {
		slack, margin := linalg.Dot(row, x)-p.floor[j], negligible*linalg.Norm(row)
		size := math.Abs(p.floor[j]) + floats.Norm(floats.MulTo(make([]float64, len(x)), row, x), 1)
		c.Feasible = c.Feasible && slack >= -min(margin, size/100)
		if slack <= margin {
			active = append(active, linalg.Unit(onSupport(row)))
		}
	}
	_, rest, err := linalg.NearestInCone(ctx, active, onSupport(p.gradient(x)))
	c.Residual = floats.Norm(rest, math.Inf(1))
	return c, err
}

// gradient returns ∇f(x).
func (p *Problem) gradient(x []float64) []float64 {
	f, gradient := p.fitAt(x), make([]float64, len(x))
	if p.regression != nil {
		linalg.MulVec(gradient, p.regression.columns, f.residual)
		floats.Scale(-2, gradient)
		return gradient
	}
	if p.g != nil {
		p.g.Eval(gradient, x)
	}
	linalg.AddScaled(gradient, 2, f.residual) // 2Mx + 2d
	floats.Sub(gradient, p.d)
	return gradient
}
