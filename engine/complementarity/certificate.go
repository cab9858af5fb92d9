package complementarity

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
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
	support := linalg.Support(x)
	c := Certificate{Tolerance: 1e-3, Feasible: true, Convex: true}
	if p.general != nil {
		// x is read from y, which may be 1e-4 from the w that the gradient was balanced at.
		norm := p.general.eigen.Norm()
		c.Tolerance += 2 * math.Sqrt2 * norm * 1e-4
		c.Convex = p.concavity() <= 1e-12*norm
	}
	// Data on a far larger or smaller scale than the stopping test's must neither always fail nor always pass.
	slopes := floats.Norm(p.slopeSizes(x, support), math.Inf(1))
	c.Tolerance = prox.Clip(c.Tolerance, roundoff*slopes, slopes/100)
	var active [][]float64
	for j, row := range p.rows {
		slack, size := linalg.Dot(row, x)-p.floor[j], math.Abs(p.floor[j])+linalg.SizeOfTerms(row, x)
		margin := prox.Clip(negligible*linalg.Norm(row), 100*roundoff*size, size/100)
		c.Feasible = c.Feasible && slack >= -margin
		if slack <= margin {
			active = append(active, linalg.Unit(linalg.Pick(row, support)))
		}
	}
	_, rest, err := linalg.NearestInCone(ctx, active, linalg.Pick(p.gradient(x), support))
	c.Residual = linalg.Largest(rest)
	return c, err
}

// gradient returns ∇f(x).
func (p *Problem) gradient(x []float64) []float64 {
	f, gradient := p.fitAt(x), make([]float64, len(x))
	if p.regression != nil {
		p.regression.DotColumns(gradient, f.residual)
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
