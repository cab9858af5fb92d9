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
	q    *mat.Dense
	r    []float64
	norm float64
}

// NewQuadratic copies a symmetric Q, which may be indefinite, and r.
func NewQuadratic(ctx context.Context, q *mat.Dense, r []float64) (*Quadratic, error) {
	if err := linalg.CheckMatrix("Q", q); err != nil {
		return nil, err
	}
	if err := cmp.Or(linalg.CheckSymmetric("Q", q), linalg.CheckSystem("Q", q, "r", r)); err != nil {
		return nil, err
	}
	f := &Quadratic{q: mat.DenseCopyOf(q), r: slices.Clone(r)}
	var err error
	if f.norm, err = linalg.SymmetricNorm(ctx, f.q); err != nil {
		return nil, err
	}
	return f, nil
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
func (f *Quadratic) Lipschitz() float64 { return f.norm }

// Shift updates a gradient for a move of entry i, and returns the change in f.
// That costs one row of Q, where Eval costs them all.
func (f *Quadratic) Shift(gradient []float64, i int, move float64) float64 {
	before := gradient[i]
	linalg.AddScaled(gradient, move, f.q.RawRowView(i))
	return move * (before + gradient[i]) / 2
}

// Len returns the number of variables.
func (f *Quadratic) Len() int { return len(f.r) }
