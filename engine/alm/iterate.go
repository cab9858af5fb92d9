package alm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// iterate is the point (x, y) and the updates that both methods make to it.
type iterate struct {
	*Problem
	x, y             []float64
	rho, alpha, step float64

	slope     []float64 // ∇f(x) = Qx + r
	violation []float64 // e = Ax − b
	gradient  []float64 // g
	pull      []float64 // y + ρe
	move      []float64 // Δx
	active    []engine.Cell
}

func newIterate(p *Problem) iterate {
	m, n := p.qp.A.Dims()
	it := iterate{
		Problem: p, x: slices.Clone(p.qp.X0), y: make([]float64, m),
		slope: make([]float64, n), violation: make([]float64, m),
		gradient: make([]float64, n), pull: make([]float64, m),
		move: make([]float64, n), active: make([]engine.Cell, n),
	}
	it.evaluate()
	return it
}

func (it *iterate) tune(s engine.Settings, mu float64) {
	it.rho, it.alpha, it.step = s.Get(engine.Rho), s.Get(engine.Alpha), s.Get(keyStep)
	if it.step == 0 {
		it.step = it.safeStep(it.rho, mu)
	}
}

// updateMultiplier sets y to y + α(Ax − b).
func (it *iterate) updateMultiplier() { floats.AddScaled(it.y, it.alpha, it.violation) }

// findGradient sets g to the augmented Lagrangian's gradient, ∇f(x) + Aᵀ(y + ρe).
func (it *iterate) findGradient() {
	floats.AddScaledTo(it.pull, it.y, it.rho, it.violation)
	copy(it.gradient, it.slope)
	linalg.AddMulTransVec(it.gradient, 1, it.qp.A, it.pull)
}

// descend sets x to clip(x − step·g).
func (it *iterate) descend() {
	for i, old := range it.x {
		it.x[i] = prox.Clip(old-it.step*it.gradient[i], it.qp.Lower[i], it.qp.Upper[i])
		it.move[i] = it.x[i] - old
	}
	it.evaluate()
}

// evaluate brings ∇f, e and the active bounds in line with x.
func (it *iterate) evaluate() {
	copy(it.slope, it.qp.R)
	linalg.AddMulTransVec(it.slope, 1, it.qp.Q, it.x) // Q is its own transpose, and this skips the zeros of x
	linalg.MulVec(it.violation, it.qp.A, it.x)
	floats.Sub(it.violation, it.qp.B)
	for i, x := range it.x {
		switch x {
		case it.qp.Lower[i]:
			it.active[i] = engine.AtLower
		case it.qp.Upper[i]:
			it.active[i] = engine.AtUpper
		default:
			it.active[i] = engine.Off
		}
	}
}

// measure reports on x. The residual is the gap ‖x − clip(x − g)‖ + ‖e‖;
// feasibility alone would be no test, since an orbit passes through e = 0.
func (it *iterate) measure() engine.Measures {
	it.findGradient()
	stationarity, nonzeros := 0.0, 0
	for i, x := range it.x {
		// x − clip(x − g), in a form where a huge x cannot swallow g.
		d := prox.Clip(it.gradient[i], x-it.qp.Upper[i], x-it.qp.Lower[i])
		stationarity += d * d
		if x != 0 {
			nonzeros++
		}
	}
	feasibility := linalg.Norm(it.violation)
	return engine.Measures{
		Objective:   (floats.Dot(it.x, it.slope) + floats.Dot(it.x, it.qp.R)) / 2,
		Feasibility: feasibility,
		Step:        linalg.Norm(it.move),
		Residual:    math.Sqrt(stationarity) + feasibility,
		// Δx as well as e, because x can also bounce along the constraint.
		Swing:    linalg.Probe(it.violation) + linalg.Probe(it.move),
		Nonzeros: nonzeros,
	}
}
