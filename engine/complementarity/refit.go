package complementarity

import (
	"context"
	"slices"

	"admmlab/engine/linalg"
)

// Refit returns the nearest local minimum that has no entries but those of x, or nil if those cannot meet the
// constraints. The only error is the context's.
func (p *Problem) Refit(ctx context.Context, x []float64) ([]float64, error) {
	if p.regression != nil {
		step, _ := p.leastSquaresStep(ctx, x)
		return linalg.AddScaledTo(step, x, 1, step), ctx.Err()
	}
	return (&descent{Problem: p}).refit(ctx, x, linalg.Support(x)), ctx.Err()
}

// leastSquaresStep returns the step from x to the best fit of a regression on the same support, and what that
// takes off ‖Ax − b‖². It works by QR, since a subset's normal equations lose twice the digits to collinear columns.
func (p *Problem) leastSquaresStep(ctx context.Context, x []float64) (step []float64, saving float64) {
	support := linalg.Support(x)
	if len(support) > p.regression.mostColumns() {
		return p.iterativeStep(ctx, x)
	}
	var columns linalg.Basis
	for _, j := range support {
		if column := p.regression.Column(j); ctx.Err() == nil {
			columns.Add(slices.Clone(column), 1e-12*linalg.Norm(column))
		}
	}
	along := columns.Split(p.fitAt(x).residual)
	step, saving = make([]float64, len(x)), linalg.Dot(along, along)
	for i, weight := range columns.Weights(along) {
		step[support[i]] = weight
	}
	return step, saving
}
