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

// Shift updates a gradient for a move of entry i, and returns the change in f.
// That costs one row of Q, where Eval costs them all.
func (f *Quadratic) Shift(gradient []float64, i int, move float64) float64 {
	before := gradient[i]
	linalg.AddScaled(gradient, move, f.q.RawRowView(i))
	return move * (before + gradient[i]) / 2
}

// Len returns the number of variables.
func (f *Quadratic) Len() int { return len(f.r) }
