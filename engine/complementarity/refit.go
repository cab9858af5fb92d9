package complementarity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// Refit returns the nearest local minimum that has no entries but those of x, or nil if those cannot meet the
// constraints. The only error is the context's.
func (p *Problem) Refit(ctx context.Context, x []float64) ([]float64, error) {
	if p.regression != nil {
		step, _ := p.leastSquaresStep(ctx, x)
		return linalg.AddScaledTo(step, x, 1, step), ctx.Err()
	}
	return (&descent{Problem: p}).refit(ctx, x, supportOf(x)), ctx.Err()
}

func supportOf(x []float64) (support []int) {
	for j, value := range x {
		if value != 0 {
			support = append(support, j)
		}
	}
	return support
}

// pick returns some of the entries of v.
func pick(v []float64, entries []int) []float64 {
	part := make([]float64, len(entries))
	for i, j := range entries {
		part[i] = v[j]
	}
	return part
}

// leastSquaresStep returns the step from x to the best fit of a regression on the same support, and what that
// takes off ‖Ax − b‖². It works by QR, since a subset's normal equations lose twice the digits to collinear columns.
func (p *Problem) leastSquaresStep(ctx context.Context, x []float64) (step []float64, saving float64) {
	if !p.regression.canHold(len(supportOf(x))) {
		return p.iterativeStep(ctx, x)
	}
	var columns basis
	var members []int
	for _, j := range supportOf(x) {
		if ctx.Err() == nil && columns.add(p.regression.Column(j)) {
			members = append(members, j)
		}
	}
	along := columns.remove(p.fitAt(x).residual)
	step, saving = make([]float64, len(x)), linalg.Dot(along, along)
	for i, r := range slices.Backward(columns.r) {
		step[members[i]] = along[i] / r[i]
		linalg.AddScaled(along[:i], -step[members[i]], r[:i])
	}
	return step, saving
}

// A basis is the QR factorisation of some vectors, by column.
type basis struct{ q, r [][]float64 }

// add reports false, and does nothing, if v depends on the earlier vectors.
func (b *basis) add(v []float64) bool {
	rest := slices.Clone(v)
	along, length := b.remove(rest), linalg.Norm(rest)
	if !(length > 1e-12*linalg.Norm(v)) || math.IsInf(length, 1) {
		return false
	}
	floats.Scale(1/length, rest)
	b.q, b.r = append(b.q, rest), append(b.r, append(along, length))
	return true
}

// remove takes the part in the span out of v, and returns that part's coordinates.
func (b *basis) remove(v []float64) []float64 {
	along := make([]float64, len(b.q))
	for range 2 { // the second pass removes what rounding left in the first
		for i, q := range b.q {
			share := linalg.Dot(q, v)
			along[i] += share
			linalg.AddScaled(v, -share, q)
		}
	}
	return along
}
