package composite

import (
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// An xUpdate sets x to the minimiser of h(x) + (μ/2)‖x‖² + (ρ/2)‖Mx‖² − rᵀx. It
// may start from the x that it is given, and may overwrite r.
type xUpdate func(x []float64, mu, rho float64, r []float64)

// newXUpdate solves directly where h and M allow it, from decompositions that
// serve every μ and ρ, and otherwise by descent.
func newXUpdate(h smooth.Function, m linalg.Operator, budget *inner.Budget) xUpdate {
	copies, isCopies := m.(linalg.Copies)
	invertible, isInvertible := m.(linalg.Invertible)
	switch h := h.(type) {
	case *smooth.LeastSquares:
		if isCopies {
			return func(x []float64, mu, rho float64, r []float64) { h.Minimise(x, mu+rho*float64(copies.Count), r) }
		}
	case smooth.Distance:
		if isInvertible && (h.Weight > 0 || isCopies) {
			solve := invertible.NewSolve()
			return func(x []float64, mu, rho float64, r []float64) {
				linalg.AddScaled(r, h.Weight, h.Target)
				solve(x, h.Weight+mu, rho, r)
			}
		}
	}
	return newDescent(h, m, budget).minimise
}

// descent is Nesterov's accelerated gradient method, restarted whenever its
// momentum turns uphill. If the subproblem is not convex it finds a local minimiser.
type descent struct {
	h                         smooth.Function
	m                         linalg.Operator
	ahead, gradient, mx, mtMx []float64
	budget                    *inner.Budget
}

func newDescent(h smooth.Function, m linalg.Operator, budget *inner.Budget) *descent {
	rows, n := m.Dims()
	return &descent{
		h: h, m: m, budget: budget,
		ahead: make([]float64, n), gradient: make([]float64, n), mx: make([]float64, rows), mtMx: make([]float64, n),
	}
}

func (d *descent) minimise(x []float64, mu, rho float64, r []float64) {
	_, squaredNorm := d.m.Spectrum()
	step := 1 / (d.h.Lipschitz() + mu + rho*squaredNorm)
	copy(d.ahead, x)
	sinceRestart := 0.0
	d.budget.Repeat(func() bool {
		d.h.Eval(d.gradient, d.ahead)
		d.m.Apply(d.mx, d.ahead)
		d.m.ApplyTranspose(d.mtMx, d.mx)
		momentum, uphill := sinceRestart/(sinceRestart+3), 0.0
		for i, old := range x {
			d.gradient[i] += mu*d.ahead[i] + rho*d.mtMx[i] - r[i]
			x[i] = d.ahead[i] - step*d.gradient[i]
			d.ahead[i] = x[i] + momentum*(x[i]-old)
			uphill += d.gradient[i] * (x[i] - old)
		}
		if sinceRestart++; uphill > 0 {
			sinceRestart = 0
			copy(d.ahead, x)
		}
		size := 1 + linalg.Norm(x)
		return inner.Settled(step*linalg.Norm(d.gradient), 1e-13*size, size)
	})
}
