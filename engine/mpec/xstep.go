// The x-step that every method here shares. With r = Bx − c, it minimises
//
//	f(x) + (μ/2)‖x − centre‖² + Σ (wᵢ|rᵢ| + ½dᵢrᵢ² − lᵢrᵢ)
//
// by over-relaxed ADMM on the splits z = Bx − c and t = Kx, with multipliers λ and
// e and penalties s and σ. The paper leaves this solver open. One sweep is
//
//	x ← argmin  f(x) − H(Kx) + (μ/2)‖x − centre‖² + (s/2)‖r − z + λ/s‖² + (σ/2)‖Kx − t + e/σ‖²
//	a = s(1.6r − 0.6z) + λ;     z ← soft(a + l, w)/(s + d);   λ ← a − sz
//	g = 1.6Kx − 0.6t + e/σ;     t ← prox of H/σ at g;         e ← σ(g − t)
//
// Everything is kept from one x-step to the next, so a round of 20 sweeps is enough
// for each. After a round, s and σ move towards ‖λ‖/‖z‖ and ‖e‖/‖t‖, so nobody has to choose them.

package mpec

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/internal/inner"
	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

const (
	sweepsPerRound = 20
	firstRounds    = 10 // the first x-step starts cold
	relaxation     = 1.6
)

type xStep struct {
	evaluator
	spring
	w, d, l []float64
	prepare func() // the method's own start of an x-step: it sets w, d and l, and calls begin

	x, oldX   []float64
	r, z      []float64
	lambda    []float64
	t, e      []float64
	s, sigma  float64
	solve     system
	budget    *inner.Budget // for solve
	fixed     []float64     // the part of the right-hand side that the sweeps do not change
	rhs, part []float64     // of the length of x; scratch, except that within a round part is Kᵀ times the target

	blocks    kernel.Blocks[*xStep]
	sweepRows func(from, to int) // for sweepByRows

	open       bool // between begin and the end of the iteration
	warm       bool
	sweepsLeft int
}

func newXStep(p *Problem, settings engine.Settings) xStep {
	_, n := p.B.Dims()
	vector := func() []float64 { return make([]float64, n) }
	xs := xStep{
		evaluator: newEvaluator(p, settings), spring: newSpring(n), w: rowsOf(p.B), d: rowsOf(p.B), l: rowsOf(p.B),
		x: vector(), oldX: vector(), r: rowsOf(p.B), z: rowsOf(p.B), lambda: rowsOf(p.B),
		t: rowsOf(p.K), e: rowsOf(p.K),
		s: 1, sigma: 1, budget: &inner.Budget{}, fixed: vector(), rhs: vector(), part: vector(),
	}
	xs.solve = newSystem([3]linalg.Operator{p.G, p.B, p.K}, n, xs.budget)
	p.residual(xs.r, xs.x)
	copy(xs.z, xs.r)
	return xs
}

// begin opens an x-step of the usual length, for the w, d and l that have been set.
func (xs *xStep) begin() {
	if xs.warm {
		xs.beginRounds(1)
	} else {
		xs.beginRounds(firstRounds)
	}
}

func (xs *xStep) beginRounds(rounds int) {
	xs.open, xs.warm, xs.sweepsLeft = true, true, rounds*sweepsPerRound
	for _, weights := range [...][]float64{xs.w, xs.d, xs.l} {
		clear(weights[len(weights)-xs.Free:])
	}
	for _, i := range xs.zeros {
		xs.w[i] = math.Inf(1) // which holds it at 0
	}
	copy(xs.oldX, xs.x)
	floats.ScaleTo(xs.fixed, xs.mu, xs.centre)
	if xs.Centre != nil {
		linalg.AddScaled(xs.fixed, xs.Ridge, xs.Centre)
	}
	if xs.Linear != nil {
		floats.Sub(xs.fixed, xs.Linear)
	}
}

// updateX completes the x-step, of which the driver may have taken some sweeps already.
func (xs *xStep) updateX() { advanceToEnd(xs.Advance) }

// Advance implements engine.Resumable. It takes a sweep, and reports whether the x-step is over.
func (xs *xStep) Advance() bool {
	if !xs.open {
		xs.prepare()
	}
	if xs.sweepsLeft == 0 {
		return true
	}
	if xs.betweenRounds() {
		xs.inBlocks((*xStep).findPull, xs.r)
		if xs.K != nil {
			xs.inBlocks((*xStep).findTarget, xs.kx)
			xs.K.ApplyTranspose(xs.part, xs.kx)
		}
	}
	xs.sweepsLeft--
	xs.solveWith(xs.s, xs.r)
	xs.sweepZ()
	xs.sweepT()
	if xs.betweenRounds() {
		xs.s, xs.sigma = rebalanced(xs.s, xs.lambda, xs.z), rebalanced(xs.sigma, xs.e, xs.t)
	}
	return xs.sweepsLeft == 0
}

// betweenRounds reports whether the next sweep begins a round, and so may have a new s and σ. Every other sweep is
// left its pull and target by the one before, which finds them while their operands are still in the cache.
func (xs *xStep) betweenRounds() bool { return xs.sweepsLeft%sweepsPerRound == 0 }

// inBlocks takes some entrywise work through vectors that are as long as the given one.
func (xs *xStep) inBlocks(work func(*xStep, kernel.Block), like []float64) {
	xs.blocks.Run(xs, work, len(like), len(xs.x))
}

// findPull sets r, which is free until the next sweepZ, to s(z + c) − λ.
func (xs *xStep) findPull(b kernel.Block) {
	pull := linalg.Combine(b.Of(xs.r), xs.s, b.Of(xs.z), -1, b.Of(xs.lambda))
	if xs.C != nil {
		b.AddScaled(pull, xs.s, b.Of(xs.C))
	}
}

// solveFor sets x to the minimiser of the smooth terms plus (weight/2)‖Bx − c‖² − pullᵀBx,
// and then r to Bx − c. It overwrites pull.
func (xs *xStep) solveFor(weight float64, pull []float64) {
	if xs.C != nil {
		linalg.AddScaled(pull, weight, xs.C)
	}
	xs.solveWith(weight, pull)
	xs.residual(xs.r, xs.x)
}

// solveWith sets x to the minimiser of the smooth terms plus (weight/2)‖Bx‖² − pullᵀBx. If there is a K, part
// holds Kᵀ times its target.
func (xs *xStep) solveWith(weight float64, pull []float64) {
	xs.B.ApplyTranspose(xs.rhs, pull)
	xs.inBlocks((*xStep).completeRightSide, xs.rhs)
	xs.solve(xs.x, xs.Ridge+xs.mu, [3]float64{xs.Roughness, weight, xs.sigma}, xs.rhs)
}

func (xs *xStep) completeRightSide(b kernel.Block) {
	b.AddScaled(b.Of(xs.rhs), 1, b.Of(xs.fixed))
	if xs.K != nil {
		b.AddScaled(b.Of(xs.rhs), xs.sigma, b.Of(xs.part))
	}
}

func (xs *xStep) sweepZ() {
	xs.B.Apply(xs.r, xs.x)
	xs.inBlocks((*xStep).shrink, xs.r)
}

// shrink completes r, and updates z and λ.
func (xs *xStep) shrink(b kernel.Block) {
	r, z, lambda := b.Of(xs.r), b.Of(xs.z), b.Of(xs.lambda)
	if xs.C != nil {
		linalg.SubTo(r, r, b.Of(xs.C))
	}
	a := linalg.AddScaledTo(lambda, lambda, xs.s*relaxation, r)
	b.AddScaled(a, xs.s*(1-relaxation), z)
	linalg.Shrink(z, a, b.Of(xs.l), b.Of(xs.w), xs.s, b.Of(xs.d))
	linalg.AddScaledTo(lambda, a, -xs.s, z)
	if !xs.betweenRounds() {
		xs.findPull(b)
	}
}

func rebalanced(penalty float64, multiplier, split []float64) float64 {
	ratio := linalg.Norm(multiplier) / (penalty*linalg.Norm(split) + 1e-300)
	if ratio >= 0.5 && ratio <= 2 {
		return penalty
	}
	return prox.Clip(penalty*prox.Clip(ratio, 0.25, 4), 1e-3, 1e4)
}

// measure ends an iteration at x. The gap is its violation of the sparsity constraint.
// The residual is the larger of the relative gap and the relative step.
func (xs *xStep) measure(x, oldX []float64, gap float64) engine.Measures {
	xs.open = false
	move := linalg.SubTo(xs.part, x, oldX)
	m := measureMove(move, x)
	m.Objective, m.Feasibility = xs.value(x), max(gap, 0)
	m.Residual = max(m.Residual, gap/(1+floats.Norm(xs.r, 1)))
	return m
}

func measureMove(move, x []float64) engine.Measures {
	return engine.Measures{
		Step: linalg.Norm(move), Swing: linalg.Probe(move),
		Residual: kernel.MaxNorm(move) / (1 + kernel.MaxNorm(x)),
	}
}

// Keep implements engine.Keeper. The splits and their multipliers are only where the next sweeps start.
func (xs *xStep) Keep(m *engine.Memory) {
	engine.KeepAll(m, xs.x, xs.centre)
	engine.KeepDerived(m, nil, xs.z, xs.lambda, xs.t, xs.e)
	engine.Keep(m, &xs.s, &xs.sigma)
	engine.Keep(m, &xs.warm)
	engine.Keep(m, xs.budget)
}
