package complementarity

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// canHold reports whether so many columns may be written out with their zeros. Those of a dense A always may.
func (r *regression) canHold(columns int) bool { return columns*len(r.b) <= max(r.Work(), 5_000_000) }

// iterativeStep is leastSquaresStep for a support that is too wide to hold. It takes conjugate gradients on the
// normal equations, preconditioned with their diagonal.
func (p *Problem) iterativeStep(ctx context.Context, x []float64) (step []float64, saving float64) {
	const maxSteps = 2000
	a, residual := p.regression, p.fitAt(x).residual
	vector := func() []float64 { return make([]float64, len(x)) }
	weights, pull, scaled, direction, image := vector(), vector(), vector(), vector(), make([]float64, len(residual))
	for _, j := range supportOf(x) {
		weights[j] = 1 / orOne(a.Square(j))
	}
	step, before, rounding := vector(), 1.0, 1e-26*linalg.Dot(a.b, a.b)
	for range maxSteps {
		a.DotColumns(pull, residual)
		now := linalg.Dot(pull, floats.MulTo(scaled, weights, pull))
		if !(now > rounding) || ctx.Err() != nil {
			break
		}
		a.Apply(image, linalg.AddScaledTo(direction, scaled, now/before, direction))
		length := now / linalg.Dot(image, image)
		linalg.AddScaled(step, length, direction)
		linalg.AddScaled(residual, -length, image)
		saving, before = saving+length*now, now
	}
	return step, saving
}
