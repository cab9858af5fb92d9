package alm

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// iterate is the point (x, λ) and the updates that every method here makes to it.
type iterate struct {
	*Problem
	x, lambda []float64
	rho       float64

	// These follow x.
	value     float64   // f(x)
	slope     []float64 // ∇f(x)
	violation []float64 // e = Ax − b

	gradient  []float64 // g
	pull      []float64 // λ + ρe
	next      []float64 // where x is about to move
	shift     []float64 // scratch
	oldX      []float64 // x at the end of the last iteration
	active    []engine.Cell
	gradients float64 // evaluations so far
	moves     int     // since f and e were worked out afresh
}

func newIterate(p *Problem) iterate {
	m, n := p.a.Dims()
	it := iterate{
		Problem: p, x: slices.Clone(p.x0), lambda: make([]float64, m),
		slope: make([]float64, n), violation: make([]float64, m),
		gradient: make([]float64, n), pull: make([]float64, m), next: make([]float64, n), shift: make([]float64, n),
		oldX: slices.Clone(p.x0), active: make([]engine.Cell, n),
	}
	it.evaluate()
	it.markBounds()
	return it
}

// updateMultiplier sets λ to λ + α(Ax − b).
func (it *iterate) updateMultiplier(alpha float64) { linalg.AddScaled(it.lambda, alpha, it.violation) }

// findGradient sets a block of g to the augmented Lagrangian's gradient,
// ∇f(x) + Aᵀ(λ + ρe), and counts that as the block's share of an evaluation.
func (it *iterate) findGradient(b block) {
	it.gradients += float64(b.end-b.first) / float64(len(it.x))
	it.peekGradient(b)
}

// peekGradient is findGradient without the count.
func (it *iterate) peekGradient(b block) {
	linalg.AddScaledTo(it.pull, it.lambda, it.rho, it.violation)
	g := b.of(it.gradient)
	copy(g, it.slope[b.first:])
	linalg.AddMulTransVec(g, 1, b.a, it.pull)
}

// addProximalTerm adds that term's gradient, μ(x − centre), to a block of g.
func (it *iterate) addProximalTerm(b block, mu float64, centre []float64) {
	offset := linalg.SubTo(b.of(it.shift), b.of(it.x), b.of(centre))
	linalg.AddScaled(b.of(it.gradient), mu, offset)
}

// aim sets a block of next to clip(x − step·g), and returns how far from x that is.
func (it *iterate) aim(b block, step float64) float64 {
	next := linalg.AddScaledTo(b.of(it.next), b.of(it.x), -step, b.of(it.gradient))
	linalg.Clip(next, next, b.of(it.lower), b.of(it.upper))
	return linalg.Distance(next, b.of(it.x))
}

// descend sets a block of x to clip(x − step·g), and returns how far it moved.
func (it *iterate) descend(b block, step float64) float64 {
	distance := it.aim(b, step)
	it.move(b)
	return distance
}

// minimiseBlock minimises the augmented Lagrangian over one block of x. The inner solver
// is our choice: projected gradient with step 1/ℓ, ℓ = L + ρ‖Aⱼ‖₂², until ℓ·‖move‖ ≤ tol.
func (it *iterate) minimiseBlock(b block, tol float64, budget *inner.Budget) {
	step := 1 / it.curvature(it.rho, 0, b.sigma2)
	budget.Repeat(func() bool {
		it.findGradient(b)
		distance := it.descend(b, step)
		return inner.Settled(distance, step*tol, linalg.Norm(it.x))
	})
}

// freshEvery limits how many moves' rounding errors can build up.
const freshEvery = 200

// move sets a block of x to next. Most entries rest on a bound, so for a
// quadratic it pays to update f, ∇f and e only for those that move.
func (it *iterate) move(b block) {
	quadratic, isQuadratic := it.f.(*smooth.Quadratic)
	it.moves++
	if !isQuadratic || it.moves == freshEvery {
		copy(b.of(it.x), it.next[b.first:])
		it.evaluate()
		return
	}
	x, next := b.of(it.x), b.of(it.next)
	clear(it.shift)
	linalg.SubTo(b.of(it.shift), next, x)
	copy(x, next)
	it.value = quadratic.Shift(it.slope, it.x, it.shift)
	linalg.AddMulTransVec(it.violation, 1, it.columns, it.shift)
}

func (it *iterate) evaluate() {
	it.value, it.moves = it.f.Eval(it.slope, it.x), 0
	linalg.MulVec(it.violation, it.a, it.x)
	floats.Sub(it.violation, it.b)
}

func (it *iterate) markBounds() {
	for i, x := range it.x {
		switch x {
		case it.lower[i]:
			it.active[i] = engine.AtLower
		case it.upper[i]:
			it.active[i] = engine.AtUpper
		default:
			it.active[i] = engine.Off
		}
	}
}

// measure ends an iteration. The residual is the gap ‖x − clip(x − g)‖ + ‖e‖;
// feasibility alone would be no test, since an orbit passes through e = 0.
func (it *iterate) measure() engine.Measures {
	it.peekGradient(it.whole())
	nonzeros := engine.MarkNonzeros(it.active, it.x)
	it.markBounds()
	stationarity := it.stationarity()
	move, feasibility := linalg.SubTo(it.next, it.x, it.oldX), linalg.Norm(it.violation)
	copy(it.oldX, it.x)
	return engine.Measures{
		Objective: it.value, Feasibility: feasibility, Step: linalg.Norm(move),
		Residual: stationarity + feasibility,
		// Δx as well as e, because x can also bounce along the constraint.
		Swing:     linalg.Probe(it.violation) + linalg.Probe(move),
		Gradients: it.gradients, Nonzeros: nonzeros,
	}
}

// stationarity returns ‖x − clip(x − g)‖. It clips g between x − upper and x − lower,
// which is the same vector, because x − g would lose g to rounding when x is huge.
func (it *iterate) stationarity() float64 {
	least := linalg.SubTo(it.next, it.x, it.upper)
	most := linalg.SubTo(it.shift, it.x, it.lower)
	projected := linalg.Clip(it.next, it.gradient, least, most)
	return linalg.Norm(projected)
}

// State implements engine.Solver.
func (it *iterate) State() engine.State {
	return engine.State{X: it.x, Multiplier: it.lambda, Pattern: it.active}
}

// Inspect implements engine.PrimalDual. The two residuals are the two terms of the gap.
func (it *iterate) Inspect(engine.Measures) engine.Inspection {
	return engine.Inspection{
		DualResidual: it.stationarity(), Lagrangian: it.lagrangian(), PrimalLimit: 1, DualLimit: 1,
	}
}

func (it *iterate) lagrangian() float64 {
	return it.value + linalg.Dot(it.lambda, it.violation) + it.rho/2*linalg.Dot(it.violation, it.violation)
}

// Keep implements engine.Keeper.
func (it *iterate) Keep(m *engine.Memory) {
	it.keepX(m)
	engine.KeepAll(m, it.lambda)
}

func (it *iterate) keepX(m *engine.Memory) {
	engine.KeepAll(m, it.x)
	engine.KeepDerived(m, it.evaluate, it.slope, it.violation, it.oldX)
	engine.Keep(m, &it.rho, &it.value, &it.gradients)
	engine.Keep(m, &it.moves)
}
