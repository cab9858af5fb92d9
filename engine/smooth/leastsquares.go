package smooth

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// LeastSquares is ½‖Ax − b‖².
type LeastSquares struct {
	a      *mat.Dense
	b, atb []float64
	gram   *linalg.Gram
}

// NewLeastSquares copies A and b, and decomposes the smaller side of A.
func NewLeastSquares(ctx context.Context, a *mat.Dense, b []float64) (*LeastSquares, error) {
	if err := linalg.CheckSystem("A", a, "b", b); err != nil {
		return nil, err
	}
	_, n := a.Dims()
	f := &LeastSquares{a: mat.DenseCopyOf(a), b: slices.Clone(b), atb: make([]float64, n)}
	linalg.AddMulTransVec(f.atb, 1, a, b)
	var err error
	if f.gram, err = linalg.NewGram(ctx, f.a); err != nil {
		return nil, err
	}
	return f, nil
}

// Eval implements Function.
func (f *LeastSquares) Eval(gradient, x []float64) float64 {
	clear(gradient)
	sum := 0.0
	for i, b := range f.b {
		row := f.a.RawRowView(i)
		residual := linalg.Dot(row, x) - b
		sum += residual * residual
		if gradient != nil {
			linalg.AddScaled(gradient, residual, row)
		}
	}
	return sum / 2
}

// Lipschitz implements Function.
func (f *LeastSquares) Lipschitz() float64 { return f.gram.SquaredNorm() }

// Minimise sets x to the minimiser of f(x) + (c/2)‖x‖² − rᵀx, for c > 0. It overwrites r.
func (f *LeastSquares) Minimise(x []float64, c float64, r []float64) {
	floats.Add(r, f.atb)
	f.gram.Solve(x, c, 1, r)
}

// Len returns the number of variables.
func (f *LeastSquares) Len() int { return len(f.atb) }
