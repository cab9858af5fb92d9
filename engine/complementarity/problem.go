package complementarity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/smooth"
)

// A Problem has f_Q(x) = xᵀMx + dᵀx, given either as a regression or in general form.
type Problem struct {
	d          []float64
	regression *regression // exactly one of these two is set
	general    *general

	rows  [][]float64 // of the constraints Ax ≥ b
	floor []float64   // their b
	g     smooth.Function

	inOtherUnits parallel.Once[scaledProblem]
}

// regression is f_Q(x) = ‖Ax − b‖², so that M = AᵀA and d = −2Aᵀb.
type regression struct {
	linalg.Design
	b           []float64
	gram        linalg.Decomposed
	squaredNorm float64 // ‖A‖₂²
}

type general struct {
	m     *mat.Dense
	eigen *linalg.Eigen
}

// NewRegression returns the problem with f(x) = ‖Ax − b‖² and no constraints. It
// copies A and b, and decomposes A once for all settings and runs.
func NewRegression(ctx context.Context, a *mat.Dense, b []float64) (*Problem, error) {
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, err
	}
	return RegressionOn(ctx, linalg.DenseDesign(mat.DenseCopyOf(a)), b)
}

// RegressionOn is [NewRegression] for an A that may be sparse.
func RegressionOn(ctx context.Context, a linalg.Design, b []float64) (*Problem, error) {
	rows, n := a.Dims()
	if err := linalg.CheckVector("b", b, rows); err != nil {
		return nil, err
	}
	gram, err := a.Decompose(ctx)
	if err != nil {
		return nil, err
	}
	_, squaredNorm := gram.Spectrum()
	if squaredNorm == 0 {
		return nil, errors.New("every entry of A is 0, so no x affects the fit")
	}
	p := &Problem{d: make([]float64, n), regression: &regression{a, slices.Clone(b), gram, squaredNorm}}
	a.ApplyTranspose(p.d, floats.ScaleTo(make([]float64, rows), -2, b))
	return p, nil
}

// A Constrained states the problem with f(x) = xᵀMx + Dᵀx + G(x), subject to Ax ≥ B.
type Constrained struct {
	M *mat.Dense // symmetric; it may be indefinite
	D []float64
	G smooth.Function // convex; may be nil
	A *mat.Dense
	B []float64
}

// NewConstrained copies and decomposes a problem. It refuses constraints that
// cannot be met, and an objective that it can show to have no minimum on them.
func NewConstrained(ctx context.Context, c Constrained) (*Problem, error) {
	if err := cmp.Or(linalg.CheckSystem("M", c.M, "d", c.D), linalg.CheckSystem("A", c.A, "b", c.B)); err != nil {
		return nil, err
	}
	if err := linalg.CheckSymmetric("M", c.M); err != nil {
		return nil, err
	}
	if _, n := c.A.Dims(); n != len(c.D) || c.G != nil && !smooth.Takes(c.G, n) {
		return nil, fmt.Errorf("the constraints and g must be in the %d variables of M", len(c.D))
	}
	eigen, err := linalg.NewEigen(ctx, c.M)
	if err != nil {
		return nil, err
	}
	p := &Problem{
		d: slices.Clone(c.D), general: &general{mat.DenseCopyOf(c.M), eigen}, floor: slices.Clone(c.B), g: c.G,
	}
	for j := range c.B {
		p.rows = append(p.rows, mat.Row(nil, j, c.A))
	}
	if err := p.checkFeasible(ctx); err != nil {
		return nil, err
	}
	if err := p.checkBounded(ctx); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Problem) size() int { return len(p.d) }

// minimise sets q to the minimiser of f_Q(q) + (c/4)‖q‖² − ½hᵀq, which solves
// (cI + 4M)q = h − 2d. It overwrites h.
func (p *Problem) minimise(q []float64, c float64, h []float64) {
	linalg.AddScaled(h, -2, p.d)
	if p.regression != nil {
		p.regression.gram.Solve(q, c, 4, h)
	} else {
		p.general.eigen.Solve(q, c, 4, h)
	}
}

// concavity returns the negative of M's least eigenvalue, or 0 if M is semidefinite.
func (p *Problem) concavity() float64 {
	if p.general == nil {
		return 0
	}
	return math.Max(-p.general.eigen.Least(), 0)
}

func (p *Problem) measure(engine.Unit) float64 { return 6 * p.concavity() }

func (p *Problem) checkCurvature(name string, c float64) error {
	if needed := 4 * p.concavity(); c <= needed*(1+1e-9) {
		return fmt.Errorf("%s must exceed %.4g, four times the negative curvature of M, or the w-update has no minimum",
			name, needed)
	}
	return nil
}

// onlyRegression is the Check of the methods that need the problem to separate by coordinate.
func onlyRegression(p *Problem, _ engine.Settings) error {
	if p.regression == nil {
		return errors.New("this solver handles only a regression with no constraints")
	}
	return nil
}
