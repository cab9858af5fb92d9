package linalg

import "gonum.org/v1/gonum/floats"

// ConjugateGradients solve a symmetric system Ax = b from products with A alone. They allocate only when made.
type ConjugateGradients struct {
	// Residual is b − Ax.
	Residual []float64
	// Direction is the last one searched. If A is not positive definite, it may show that.
	Direction []float64
	// Left is the square of the residual, weighted by the preconditioner, as the last Step found it.
	Left float64

	product, weighted []float64
}

// NewConjugateGradients returns room for systems of n unknowns.
func NewConjugateGradients(n int) *ConjugateGradients {
	vector := func() []float64 { return make([]float64, n) }
	return &ConjugateGradients{Residual: vector(), Direction: vector(), product: vector(), weighted: vector()}
}

// Restart begins a system. The caller sets Residual for its first guess.
func (c *ConjugateGradients) Restart() {
	clear(c.Direction)
	c.Left = 1
}

// Step improves x. The diagonal, if not nil, is that of A, and preconditions it. Step leaves x alone, and reports
// false, on meeting a direction in which A does not curve upwards.
func (c *ConjugateGradients) Step(x []float64, times func(product, v []float64), diagonal []float64) (isConvex bool) {
	weighted := c.Residual
	if diagonal != nil {
		weighted = floats.DivTo(c.weighted, c.Residual, diagonal)
	}
	now := Dot(c.Residual, weighted)
	times(c.product, AddScaledTo(c.Direction, weighted, now/c.Left, c.Direction))
	curvature := Dot(c.Direction, c.product)
	if !(curvature > 0) {
		return false
	}
	AddScaled(x, now/curvature, c.Direction)
	AddScaled(c.Residual, -now/curvature, c.product)
	c.Left = now
	return true
}

// Solve sets x to A⁻¹b, starting from 0, until only a share of b is left or a Step reports false.
func (c *ConjugateGradients) Solve(x []float64, times func(product, v []float64), b []float64, share float64) bool {
	clear(x)
	copy(c.Residual, b)
	c.Restart()
	enough := share * share * Dot(b, b)
	for step := 0; Dot(c.Residual, c.Residual) > enough && step < 2*len(x)+10; step++ {
		if !c.Step(x, times, nil) {
			return false
		}
	}
	return true
}
