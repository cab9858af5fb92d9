package complementarity

import (
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"
)

// canHold reports whether so many columns may be written out with their zeros. Those of a dense A always may.
func (r *regression) canHold(columns int) bool { return columns*len(r.b) <= max(r.Work(), 5_000_000) }

// iterativeStep is leastSquaresStep for a support that is too wide to hold. It takes conjugate gradients on the
// normal equations, preconditioned with their diagonal.
func (p *Problem) iterativeStep(ctx context.Context, x []float64) (step []float64, saving float64) {
	const maxSteps = 2000
	a, system := p.regression, linalg.NewConjugateGradients(len(x))
	// An infinite diagonal holds the entries outside the support at 0.
	diagonal, image := slices.Repeat([]float64{math.Inf(1)}, len(x)), make([]float64, len(a.b))
	for _, j := range linalg.Support(x) {
		diagonal[j] = orOne(a.Square(j))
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
