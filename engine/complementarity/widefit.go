package complementarity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/engine/stepwise"
)

// mostColumns returns how many columns may be written out with their zeros. All those of a dense A may.
func (r *regression) mostColumns() int { return max(r.Work(), 5_000_000) / len(r.b) }

func (r *regression) newSubset() *stepwise.Subset {
	return stepwise.New(r.Design, r.b, r.mostColumns())
}

// iterativeStep is leastSquaresStep for a support that is too wide to hold. It takes conjugate gradients on the
// normal equations, preconditioned with their diagonal.
func (p *Problem) iterativeStep(ctx context.Context, x []float64) (step []float64, saving float64) {
	const maxSteps = 2000
	a, system := p.regression, linalg.NewConjugateGradients(len(x))
	// An infinite diagonal holds the entries outside the support at 0.
	diagonal, image := slices.Repeat([]float64{math.Inf(1)}, len(x)), make([]float64, len(a.b))
	for _, j := range linalg.Support(x) {
		diagonal[j] = cmp.Or(a.Square(j), 1)
	}
	times := func(product, v []float64) {
		a.Apply(image, v)
		a.DotColumns(product, image)
	}
	a.DotColumns(system.Residual, p.fitAt(x).residual)
	system.Restart()
	step, pull, rounding := make([]float64, len(x)), slices.Clone(system.Residual), 1e-26*linalg.Dot(a.b, a.b)
	for i := 0; i < maxSteps && ctx.Err() == nil && system.Step(step, times, diagonal) && system.Left > rounding; {
		i++
	}
	return step, max(linalg.Dot(step, pull), 0)
}
