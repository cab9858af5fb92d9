package smooth

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// Quadratic is ½xᵀQx + rᵀx.
type Quadratic struct {
	q               *mat.Dense
	r               []float64
	least, greatest float64 // of Q's eigenvalues
}

// NewQuadratic copies a symmetric Q, which may be indefinite, and r.
func NewQuadratic(ctx context.Context, q *mat.Dense, r []float64) (*Quadratic, error) {
	if err := linalg.CheckMatrix("Q", q); err != nil {
		return nil, err
	}
	if err := cmp.Or(linalg.CheckSymmetric("Q", q), linalg.CheckSystem("Q", q, "r", r)); err != nil {
		return nil, err
	}
	values, err := linalg.Eigenvalues(ctx, q)
	if err != nil {
		return nil, err
	}
	return &Quadratic{mat.DenseCopyOf(q), slices.Clone(r), values[len(values)-1], values[0]}, nil
}

// Eval implements Function.
func (f *Quadratic) Eval(gradient, x []float64) float64 {
	sum := 0.0
	for i, r := range f.r {
		slope := linalg.Dot(f.q.RawRowView(i), x) + r
		sum += x[i] * (slope + r)
		if gradient != nil {
			gradient[i] = slope
		}
	}
	return sum / 2
}

// Lipschitz implements Function.
func (f *Quadratic) Lipschitz() float64 { return max(-f.least, f.greatest) }

// LeastEigenvalue returns that of Q.
func (f *Quadratic) LeastEigenvalue() float64 { return f.least }

// Shift updates a gradient for a move to x, and returns f(x). That costs a row of Q
// for each entry that has moved, where Eval costs them all.
func (f *Quadratic) Shift(gradient, x, move []float64) float64 {
	linalg.AddMulTransVec(gradient, 1, f.q, move)
	return (linalg.Dot(x, gradient) + linalg.Dot(x, f.r)) / 2
}

// Len returns the number of variables.
func (f *Quadratic) Len() int { return len(f.r) }
