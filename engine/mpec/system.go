package mpec

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
)

// A system solves (c·I + Σ wⱼMⱼᵀMⱼ)x = h for the operators G, B and K, of which
// any may be nil. x holds a first guess.
type system func(x []float64, c float64, weights [3]float64, h []float64)

// newSystem solves directly if at most one MᵀM is other than a multiple of I, and
// that one can be inverted. Otherwise it uses conjugate gradients.
func newSystem(operators [3]linalg.Operator, n int, budget *inner.Budget) system {
	var multiples [3]float64
	solve, special := linalg.Identity(n).NewSolve(), -1
	for j, m := range operators {
		switch m := m.(type) {
		case nil:
		case linalg.Copies:
			multiples[j] = float64(m.Count)
		default:
			invertible, ok := m.(linalg.Invertible)
			if !ok || special >= 0 {
				return newConjugateGradients(operators, n, budget)
			}
			solve, special = invertible.NewSolve(), j
		}
	}
	return func(x []float64, c float64, weights [3]float64, h []float64) {
		s := 0.0
		for j, weight := range weights {
			c += weight * multiples[j]
			if j == special {
				s = weight
			}
		}
		solve(x, c, s, h)
	}
}

func newConjugateGradients(operators [3]linalg.Operator, n int, budget *inner.Budget) system {
	cg, part := linalg.NewConjugateGradients(n), make([]float64, n)
	rows := [3][]float64{rowsOf(operators[0]), rowsOf(operators[1]), rowsOf(operators[2])}
	return func(x []float64, c float64, weights [3]float64, h []float64) {
		times := func(product, v []float64) {
			floats.ScaleTo(product, c, v)
			for j, m := range operators {
				if m != nil {
					m.Apply(rows[j], v)
					m.ApplyTranspose(part, rows[j])
					linalg.AddScaled(product, weights[j], part)
				}
			}
		}
		times(cg.Residual, x)
		linalg.SubTo(cg.Residual, h, cg.Residual)
		cg.Restart()
		accuracy := 1e-12 * linalg.Norm(h)
		budget.Repeat(func() bool {
			return inner.Settled(linalg.Norm(cg.Residual), accuracy, 0) || !cg.Step(x, times, nil)
		})
	}
}
