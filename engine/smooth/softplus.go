package smooth

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// Softplus is Σⱼ log(1 + exp((Gx)ⱼ)): a convex penalty on each positive entry of Gx.
type Softplus struct {
	g           *mat.Dense
	squaredNorm float64
}

// NewSoftplus copies G.
func NewSoftplus(ctx context.Context, g *mat.Dense) (*Softplus, error) {
	if err := linalg.CheckMatrix("G", g); err != nil {
		return nil, err
	}
	f := &Softplus{g: mat.DenseCopyOf(g)}
	var err error
	if f.squaredNorm, err = linalg.SquaredNorm(ctx, f.g); err != nil {
		return nil, err
	}
	return f, nil
}

// Eval implements Function.
func (f *Softplus) Eval(gradient, x []float64) float64 {
	clear(gradient)
	sum := 0.0
	for j := range f.g.RawMatrix().Rows {
		row := f.g.RawRowView(j)
		t := linalg.Dot(row, x)
		sum += max(t, 0) + math.Log1p(math.Exp(-math.Abs(t))) // cannot overflow
		if gradient != nil {
			linalg.AddScaled(gradient, 1/(1+math.Exp(-t)), row)
		}
	}
	return sum
}

// Lipschitz implements Function.
func (f *Softplus) Lipschitz() float64 { return f.squaredNorm / 4 }

// Len returns the number of variables.
func (f *Softplus) Len() int { return len(f.g.RawRowView(0)) }
