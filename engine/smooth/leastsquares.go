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
	a         *mat.Dense
	columns   func() *mat.Dense // Aᵀ, of which a sparse x uses only a few rows
	b         []float64
	lipschitz float64
}

func newMisfit(a *mat.Dense, b []float64) (*Misfit, error) {
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, err
	}
	f := &Misfit{a: mat.DenseCopyOf(a), b: slices.Clone(b)}
	f.columns = sync.OnceValue(func() *mat.Dense { return mat.DenseCopyOf(f.a.T()) })
	return f, nil
}

// NewMisfit copies A and b.
func NewMisfit(ctx context.Context, a *mat.Dense, b []float64) (f *Misfit, err error) {
	f, err = newMisfit(a, b)
	if err == nil {
		f.lipschitz, err = linalg.SquaredNorm(ctx, f.a)
	}
	return f, err
}

var residuals = sync.Pool{New: func() any { return new([]float64) }}

// Eval implements Function.
func (f *Misfit) Eval(gradient, x []float64) float64 {
	clear(gradient)
	if gradient != nil || len(x) < 500 {
		return linalg.AddMisfitSlope(gradient, f.a, x, f.b) / 2
	}
	residual := residuals.Get().(*[]float64)
	defer residuals.Put(residual)
	*residual = append((*residual)[:0], f.b...)
	linalg.AddMulTransVec(*residual, -1, f.columns(), x)
	return linalg.Dot(*residual, *residual) / 2
}

// Lipschitz implements Function.
func (f *Misfit) Lipschitz() float64 { return f.lipschitz }

// Len returns the number of variables.
func (f *Misfit) Len() int { return f.a.RawMatrix().Cols }

// LeastSquares is a Misfit that can also be minimised.
type LeastSquares struct {
	*Misfit
	atb  []float64
	gram *linalg.Gram
}

// NewLeastSquares copies A and b, and decomposes the smaller side of A.
func NewLeastSquares(ctx context.Context, a *mat.Dense, b []float64) (*LeastSquares, error) {
	misfit, err := newMisfit(a, b)
	if err != nil {
		return nil, err
	}
	f := &LeastSquares{Misfit: misfit, atb: make([]float64, misfit.Len())}
	linalg.AddMulTransVec(f.atb, 1, a, b)
	if f.gram, err = linalg.NewGram(ctx, f.a); err != nil {
		return nil, err
	}
	f.lipschitz = f.gram.SquaredNorm()
	return f, nil
}

// Minimise sets x to the minimiser of f(x) + (c/2)‖x‖² − rᵀx, for c > 0. It overwrites r.
func (f *LeastSquares) Minimise(x []float64, c float64, r []float64) {
	floats.Add(r, f.atb)
	f.gram.Solve(x, c, 1, r)
}
