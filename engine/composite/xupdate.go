package composite

import (
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// An xUpdate sets x to the minimiser of h(x) + (μ/2)‖x − z‖² + (ρ/2)‖Mx‖² − gᵀMx, and mx
// to Mx. It may start from the x that it is given, and may overwrite g.
type xUpdate func(x, mx []float64, mu, rho float64, z, g []float64)

// newXUpdate solves directly where h and M allow it, from decompositions that
// serve every μ and ρ, and otherwise by descent.
func newXUpdate(h smooth.Function, m linalg.Operator, budget *inner.Budget) xUpdate {
	distance, _ := h.(smooth.Distance)
	if matrix, ok := m.(*linalg.Matrix); ok && matrix.IsWide() && distance.Weight > 0 {
		return onTheShortSide(distance, matrix)
	}
	_, n := m.Dims()
	minimise, pull := newMinimiser(h, m, budget), make([]float64, n)
	return func(x, mx []float64, mu, rho float64, z, g []float64) {
		m.ApplyTranspose(pull, g)
		if mu != 0 {
			linalg.AddScaled(pull, mu, z)
		}
		minimise(x, mu, rho, pull)
		m.Apply(mx, x)
	}
}

// onTheShortSide is the x-update for a wide M, whose linear system has only as many unknowns as M
// has rows. It solves for x − p, where p minimises h and the proximal term alone.
func onTheShortSide(h smooth.Distance, m *linalg.Matrix) xUpdate {
	rows, n := m.Dims()
	p, mp, mTarget := make([]float64, n), make([]float64, rows), make([]float64, rows)
	m.Apply(mTarget, h.Target)
	return func(x, mx []float64, mu, rho float64, z, g []float64) {
		c, p, mp := h.Weight+mu, p, mp
		if mu == 0 {
			p, mp = h.Target, mTarget
		} else {
			linalg.Combine(p, h.Weight/c, h.Target, mu/c, z)
			m.Apply(mp, p)
		}
		linalg.AddScaledTo(g, g, -rho, mp)
		m.SolveForImage(x, mx, c, rho, g)
		linalg.AddScaled(x, 1, p)
		linalg.AddScaled(mx, 1, mp)
	}
}

// A minimiser sets x to the minimiser of h(x) + (μ/2)‖x‖² + (ρ/2)‖Mx‖² − rᵀx. It may overwrite r.
type minimiser = func(x []float64, mu, rho float64, r []float64)

// A minimisable function, such as [smooth.LeastSquares], can set x to the minimiser of h(x) + (c/2)‖x‖² − rᵀx.
type minimisable interface {
	Minimise(x []float64, c float64, r []float64)
}

func newMinimiser(h smooth.Function, m linalg.Operator, budget *inner.Budget) minimiser {
	copies, isCopies := m.(linalg.Copies)
	invertible, isInvertible := m.(linalg.Invertible)
	switch h := h.(type) {
	case minimisable:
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
		sinceRestart++
		if uphill > 0 {
			sinceRestart = 0
			copy(d.ahead, x)
		}
		size := 1 + linalg.Norm(x)
		return inner.Settled(step*linalg.Norm(d.gradient), 1e-13*size, size)
	})
}
