// Package alm minimises a quadratic, convex or not, subject to Ax = b and
// bounds on x, by the augmented Lagrangian methods of Zhang and Luo, "A Proximal
// Alternating Direction Method of Multiplier for Linearly Constrained Nonconvex
// Minimization". What they find is a stationary point, not a global minimum.
package alm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A QP states the problem
//
//	minimise ½xᵀQx + Rᵀx   subject to  Ax = B,  Lower ≤ x ≤ Upper
//
// and where to start. Q must be symmetric. Bounds may be infinite.
type QP struct {
	Q, A         *mat.Dense
	R, B         []float64
	Lower, Upper []float64
	X0           []float64
}

// A Problem is a QP that has been checked, with the norms that set the step.
type Problem struct {
	qp        QP
	lipschitz float64 // L = ‖Q‖₂
	sigma2    float64 // σ² = ‖A‖₂²
}

// NewProblem checks and copies a QP.
func NewProblem(ctx context.Context, qp QP) (*Problem, error) {
	if err := qp.check(); err != nil {
		return nil, err
	}
	p := &Problem{qp: QP{
		Q: mat.DenseCopyOf(qp.Q), A: mat.DenseCopyOf(qp.A), R: slices.Clone(qp.R), B: slices.Clone(qp.B),
		Lower: slices.Clone(qp.Lower), Upper: slices.Clone(qp.Upper), X0: slices.Clone(qp.X0),
	}}
	var err error
	if p.lipschitz, err = linalg.SymmetricNorm(ctx, p.qp.Q); err != nil {
		return nil, err
	}
	if p.sigma2, err = linalg.SquaredNorm(ctx, p.qp.A); err != nil {
		return nil, err
	}
	return p, nil
}

func (qp QP) check() error {
	if err := cmp.Or(linalg.CheckMatrix("Q", qp.Q), linalg.CheckMatrix("A", qp.A)); err != nil {
		return err
	}
	if err := linalg.CheckSymmetric("Q", qp.Q); err != nil {
		return err
	}
	n, _ := qp.Q.Dims()
	m, columns := qp.A.Dims()
	if columns != n {
		return fmt.Errorf("the matrix A has %d columns where Q has %d", columns, n)
	}
	return cmp.Or(
		linalg.CheckVector("r", qp.R, n), linalg.CheckVector("b", qp.B, m),
		qp.checkBounds(n), linalg.CheckVector("x0", qp.X0, n),
	)
}

func (qp QP) checkBounds(n int) error {
	if len(qp.Lower) != n || len(qp.Upper) != n {
		return fmt.Errorf("lower and upper have %d and %d entries where %d are needed", len(qp.Lower), len(qp.Upper), n)
	}
	for i, lower := range qp.Lower {
		if upper := qp.Upper[i]; !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("entry %d: no number lies between lower = %g and upper = %g", i+1, lower, upper)
		}
	}
	return nil
}

// safeStep returns 0.9/(L + μ + ρσ²), just inside the theorem's limit.
func (p *Problem) safeStep(rho, mu float64) float64 {
	curvature := p.lipschitz + mu + rho*p.sigma2
	if curvature == 0 {
		return 1 // a linear objective and no constraint: any step is safe
	}
	return 0.9 / curvature
}
