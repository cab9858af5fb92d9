package smooth

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A Misfit is ½‖Ax − b‖², for a method that needs only its gradient.
type Misfit struct {
	a         linalg.Design
	b         []float64
	lipschitz float64
}

// NewMisfit copies A and b.
func NewMisfit(ctx context.Context, a *mat.Dense, b []float64) (*Misfit, error) {
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, err
	}
	a = mat.DenseCopyOf(a)
	lipschitz, err := linalg.SquaredNorm(ctx, a)
	return &Misfit{linalg.DenseDesign(a), slices.Clone(b), lipschitz}, err
}

var residuals = sync.Pool{New: func() any { return new([]float64) }}

// Eval implements Function.
func (f *Misfit) Eval(gradient, x []float64) float64 {
	clear(gradient)
	if gradient != nil || len(x) < 500 {
		return f.a.AddMisfitSlope(gradient, x, f.b) / 2
	}
	residual := residuals.Get().(*[]float64)
	defer residuals.Put(residual)
	*residual = append((*residual)[:0], f.b...)
	f.a.AddColumns(*residual, -1, x)
	return linalg.Dot(*residual, *residual) / 2
}

// Lipschitz implements Function.
func (f *Misfit) Lipschitz() float64 { return f.lipschitz }

// Len returns the number of variables.
func (f *Misfit) Len() int {
	_, n := f.a.Dims()
	return n
}

// LeastSquares is a Misfit that can also be minimised.
type LeastSquares struct {
	*Misfit
	atb  []float64
	gram linalg.Decomposed
}

// NewLeastSquares copies A and b, and decomposes the smaller side of A.
func NewLeastSquares(ctx context.Context, a *mat.Dense, b []float64) (*LeastSquares, error) {
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, err
	}
	return LeastSquaresOn(ctx, linalg.DenseDesign(mat.DenseCopyOf(a)), b)
}

// LeastSquaresOn is [NewLeastSquares] for an A that may be sparse.
func LeastSquaresOn(ctx context.Context, a linalg.Design, b []float64) (*LeastSquares, error) {
	rows, n := a.Dims()
	if err := linalg.CheckVector("b", b, rows); err != nil {
		return nil, err
	}
	gram, err := a.Decompose(ctx)
	if err != nil {
		return nil, err
	}
	_, lipschitz := gram.Spectrum()
	f := &LeastSquares{Misfit: &Misfit{a, slices.Clone(b), lipschitz}, atb: make([]float64, n), gram: gram}
	a.ApplyTranspose(f.atb, b)
	return f, nil
}

// Minimise sets x to the minimiser of f(x) + (c/2)‖x‖² − rᵀx, for c > 0. It overwrites r.
func (f *LeastSquares) Minimise(x []float64, c float64, r []float64) {
	floats.Add(r, f.atb)
	f.gram.Solve(x, c, 1, r)
}
