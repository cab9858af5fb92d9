// The test of optimality. For multipliers y, the objective at a feasible x exceeds the least of a convex problem by at
// most the duality gap, which has two parts:
//
//	P(g) + P*(y) − yᵀg,   which is 0 if y is a subgradient of P at g(x);
//	L(x) − min L,         for the Lagrangian L = h + yᵀg.
//
// The second is Newton's decrement of L. Where L has no curvature its slope must vanish, once each multiplier has been
// allowed to change by a tiny share of itself. Neither part depends on the units or the origin of x.

package check

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// Tolerance is the duality gap that an answer may have, as a share of its objective.
const Tolerance = 1e-5

// slack lets the change of a term's multipliers cost this many times as much. Its bound is far from tight, and the sum
// is still below a ten-thousandth.
const slack = 8

// ridge keeps a singular Hessian from failing to factor.
const ridge = 1e-14

// Certify judges an answer by its own multipliers. One that breaks a constraint by more than rounding is not optimal.
func (j *Judge) Certify(ctx context.Context, a Answer) experiment.Check {
	j.scaleAt(a.X)
	p := j.at(a.X)
	check := experiment.Check{Violation: min(p.violation(), 1), Optimality: 1}
	if !tape.IsFinite(p.objective(), floats.Sum(a.Y)) || !(check.Violation <= rounding) {
		return check
	}
	b := p.balanceOf(a.Y)
	excess := b.excess(ctx)
	if !(excess <= 1) && linalg.Largest(a.Y) > 0 { // where the true multipliers are 0, any others are all error
		if idle := p.balanceOf(make([]float64, j.Rows)); idle.gap <= idle.allowed && idle.couldBeAtRest() {
			if other := idle.excess(ctx); other <= 1 {
				b, excess = idle, other
			}
		}
	}
	if check.Optimality = figure(excess); check.Holds() {
		b.lookAround(ctx, &check)
	}
	if ctx.Err() != nil {
		check.Optimality = 1
	}
	return check
}

// figure turns a multiple of what is allowed into a figure of a check.
func figure(multiple float64) float64 {
	if math.IsNaN(multiple) {
		return 1
	}
	return min(multiple*experiment.CheckTolerance, 1)
}

// A balance is the forces at a point.
type balance struct {
	*point
	// y is a subgradient of P at v, which is near g.
	y, v []float64
	// gap is the first part of the duality gap, and allowed is the most that the whole may be.
	gap, allowed      float64
	weight            float64 // of h in the Lagrangian
	play              float64 // the share of itself by which a constraint's multiplier may change
	length, stiffness float64 // see naturalSizes
}

// locally is the penalty, in natural stiffnesses, at which a proximal map tells of its term near a point.
const locally = 1e6

func (p *point) balanceOf(y []float64) *balance {
	b := &balance{point: p, y: slices.Clone(y), v: make([]float64, p.Rows), weight: 1, play: Tolerance}
	p.At(nil, p.x)
	b.length, b.stiffness = p.naturalSizes(y)
	for k := range p.Slices {
		b.gap += b.makeSubgradient(k)
	}
	b.allow(math.Inf(1))
	return b
}

// allow sets the gap that is allowed. The rows of a set count for no more than a length, in the judge's scales.
func (b *balance) allow(length float64) {
	p, smooth := b.point, b.Smooth.Linear()
	values := magnitudes(p.Sweeper.Values)
	clear(values[:p.Unknowns]) // a linear term's size depends on the origin
	curved, priced, noise := smooth.SizesOfTerms(values)[0], 0.0, smooth.SizesOfTerms(p.slotSizes)[0]
	if p.isHeldToRounding() {
		curved, noise = 0, 0
	}
	for k, s := range p.Slices {
		noise += linalg.SizeOfTerms(s.Of(b.y), s.Of(p.rowSizes))
		switch s.Kind {
		case program.Penalty:
			priced += math.Abs(p.price(k))
			noise += b.priceOfRounding(k)
		case program.Set:
			priced += linalg.Norm(s.Of(b.y)) * min(linalg.Norm(s.Of(p.g)), length/p.scales.Rows[s.First])
		}
	}
	atStake := min(math.Abs(p.objective()), curved+priced) + 1e-3*priced
	b.allowed = max(Tolerance*atStake+rounding*noise, 1e-290)
}

// isHeldToRounding is true of a quadratic form that the polish can finish exactly. The size of xᵀPx depends on the
// origin, so it cannot say what gap is small.
func (j *Judge) isHeldToRounding() bool {
	return j.IsQuadratic() && (!j.hasGroups() || j.IsCheap()) &&
		slices.ContainsFunc(j.Operations, func(o tape.Operation) bool { return o.Kind == tape.Product })
}

// priceOfRounding returns how fast a convex penalty grows as each row moves by the size of its terms.
func (b *balance) priceOfRounding(k int) float64 {
	s := b.Slices[k]
	moved := linalg.AddScaledTo(make([]float64, s.Rows), s.Of(b.g), rounding, s.Of(b.rowSizes))
	if growth := math.Abs(b.Terms[k].Value(moved)-b.price(k)) / rounding; !s.Nonconvex && tape.IsFinite(growth) {
		return growth
	}
	return 0
}

// makeSubgradient changes a slice's multipliers as little as will make them a subgradient, and returns its gap.
func (b *balance) makeSubgradient(k int) (gap float64) {
	s, term := b.Slices[k], b.Terms[k]
	y, v, g := s.Of(b.y), s.Of(b.v), s.Of(b.g)
	if s.Kind == program.Intervals {
		for i := range y {
			if v[i] = s.Upper[i]; y[i] < 0 {
				v[i] = s.Lower[i]
			}
			if y[i] == 0 || math.IsInf(v[i], 0) {
				y[i], v[i] = 0, g[i]
			}
			gap += math.Abs(y[i] * (g[i] - v[i]))
		}
		return gap
	}
	penalty := b.stiffness * b.scales.Rows[s.First] * b.scales.Rows[s.First]
	size := linalg.Norm(s.Of(b.rowSizes))
	if own := cmp.Or(linalg.Norm(y), 1e-6*math.Abs(b.price(k))/size) / size; s.Nonconvex {
		penalty *= locally
	} else if own > 0 && tape.IsFinite(own) { // which is soft, so that y changes as little as may be
		penalty = own / 100
	}
	u := linalg.AddScaledTo(make([]float64, s.Rows), g, 1/penalty, y)
	term.Prox(v, u, 1/penalty)
	floats.Scale(penalty, linalg.SubTo(y, u, v))
	if s.Kind == program.Penalty {
		gap = b.price(k) - term.Value(v)
	}
	if linalg.SubTo(u, g, v); s.Nonconvex {
		return math.Abs(gap) + linalg.SizeOfTerms(y, u)
	}
	return math.Abs(gap - linalg.Dot(y, u))
}

// couldBeAtRest spares a factorisation where h plainly has a slope that nothing balances.
func (b *balance) couldBeAtRest() bool {
	slope, _ := b.slope()
	return len(b.Operations) > 0 || linalg.Largest(slope) == 0
}

// slope returns the Lagrangian's, less the forces of the bounds that x is on, and those forces.
func (b *balance) slope() (slope, ofBounds []float64) {
	b.At(nil, b.x)
	slope, ofBounds = slices.Clone(b.Gradient(b.weight, b.y)), make([]float64, len(b.x))
	for j, x := range b.x {
		if x <= b.Lower[j] && slope[j] > 0 || x >= b.Upper[j] && slope[j] < 0 {
			slope[j], ofBounds[j] = 0, -slope[j]
		}
	}
	return slope, ofBounds
}

// excess returns the duality gap, as a multiple of what is allowed.
func (b *balance) excess(ctx context.Context) float64 {
	slope, ofBounds := b.slope()
	if !tape.IsFinite(slope...) {
		return math.NaN()
	}
	derivatives := b.Sweeper.Derivatives()
	hessian := system.Matrix{Diagonal: make([]float64, len(b.x)), Blocks: derivatives.Hessian()}
	for j, bend := range hessian.Sizes() { // what the rounding of x is worth
		if bend < 1e100 {
			b.allowed += bend * (10 * rounding * b.slotSizes[j]) * (10 * rounding * b.slotSizes[j])
		}
	}
	excess := b.gap / b.allowed
	if excess > 1 || linalg.Largest(slope) == 0 {
		return excess
	}
	leeway := b.leeway(derivatives, ofBounds)
	if b.work > 1e5 && hessian.Blocks != nil && len(b.Copies(isAny)) == b.Rows { // the leeway is then a diagonal
		bare := system.Matrix{Diagonal: hessian.Diagonal}
		if rest, _ := b.secondPart(ctx, slope, bare, leeway, 0); excess+rest <= 1e-3 {
			return excess + rest
		}
	}
	rest, isIterative := b.secondPart(ctx, slope, hessian, leeway, b.allowed)
	if isIterative && !(excess+rest <= 1) && hessian.Blocks != nil {
		// Any way of dividing the slope gives a bound. One that leans on the leeway is far easier to find.
		weight := 10 * floats.Sum(leeway.Sizes()) / floats.Sum(hessian.Sizes())
		if other, _ := b.secondPart(ctx, slope, hessian, leeway, min(weight, b.allowed)); !(rest <= other) {
			rest = other
		}
	}
	return excess + rest
}

func isAny(*program.Slice) bool { return true }

// secondPart divides the slope between the Hessian, with a weight, and the leeway. It returns what that costs of the
// gap that is allowed, or NaN; and whether it had to use conjugate gradients.
func (b *balance) secondPart(
	ctx context.Context, slope []float64, hessian, leeway system.Matrix, weight float64,
) (float64, bool) {
	solver := &b.certifier
	factor := func(ridge float64) bool {
		blocks := slices.Concat(system.Scaled(hessian.Blocks, weight), leeway.Blocks)
		return solver.Factor(ctx, system.Matrix{Diagonal: leeway.Diagonal, Blocks: blocks}, ridge)
	}
	if !factor(ridge) && !factor(100*ridge) {
		if hessian.Blocks = convexified(hessian.Blocks); !factor(100 * ridge) {
			return math.NaN(), false
		}
	}
	step, mostSteps := make([]float64, len(b.x)), 300
	if weight == b.allowed && hessian.Blocks != nil && b.work > 1e6 {
		mostSteps = 20
	}
	if !solver.Solve(ctx, step, slope, 1e-3, mostSteps) {
		return math.NaN(), true
	}
	curved := weight * hessian.Form(step)
	flat := math.Sqrt(max(linalg.Dot(slope, step)-curved, 0))
	if floats.Scale(weight, step); b.isNegligible(step, curved*weight) {
		curved = 0
	}
	return math.Abs(curved)*weight/b.allowed/2 + flat, solver.Way == system.ByIteration
}

// isNegligible is for a minimum of 0 with no curvature, as that of x⁴, beside which no gap is small. Newton's step
// and what it gains must both be tiny.
func (b *balance) isNegligible(step []float64, gain float64) bool {
	const least = 1e-14
	return b.isTiny(step) && math.Abs(gain) <= least*math.Abs(b.At(nil, b.Start)-b.h)
}

// isTiny reports whether a step is, beside 1 and beside x or its start.
func (p *point) isTiny(step []float64) bool {
	return linalg.Largest(step) <= 1e-7*min(max(linalg.Largest(p.x), linalg.Largest(p.Start)), 1)
}

// leeway returns Σ δᵢ²∇gᵢ∇gᵢᵀ, where δᵢ is the change that multiplier i is allowed, and a diagonal for the bounds and
// for the rounding of the slope.
func (b *balance) leeway(derivatives tape.Derivatives, ofBounds []float64) (m system.Matrix) {
	// An error in one multiplier leaves a far smaller one in all the others.
	leak := 1e-4 * max(largestScaled(b.y, b.scales.Rows, true), largestScaled(ofBounds, b.scales.Columns, false))
	sizes := make([]float64, b.Slots())
	b.Smooth.AddSizesOfTransposed(sizes, []float64{b.weight})
	for _, s := range b.Slices {
		y := s.Of(b.y)
		s.AddSizesOfTransposed(sizes, magnitudes(y))
		block := system.Block{A: derivatives.Jacobian(s.Affine), Scale: b.play * b.play}
		if s.Kind != program.Intervals {
			affordable := b.allowed / linalg.Norm(s.Of(b.v))
			change := min(b.play*linalg.Norm(y), affordable)
			if s.Curved && tape.IsFinite(affordable) { // whose own minimum has a multiplier of 0
				change = max(change, 1e-7*affordable)
			}
			block.Scale = slack * change * slack * change
		} else {
			block.Weights = make([]float64, s.Rows)
			for i, scale := range s.Of(b.scales.Rows) {
				if y[i] != 0 || s.Lower[i] == s.Upper[i] {
					block.Weights[i] = (math.Abs(y[i]) + leak*scale) * (math.Abs(y[i]) + leak*scale)
				}
			}
		}
		m.Blocks = append(m.Blocks, block)
	}
	m.Diagonal = b.Sweeper.SizesOfGradient(sizes)
	ofSlope := 10 * rounding * min(farthest/b.drift, 1)
	if b.isHeldToRounding() {
		ofSlope = rounding / 30 / max(b.drift/10, 1)
	}
	for j, size := range m.Diagonal {
		change := ofSlope * size
		if ofBounds[j] != 0 {
			change += b.play * (math.Abs(ofBounds[j]) + leak/b.scales.Columns[j])
		}
		m.Diagonal[j] = change * change
	}
	return m
}

// convexified returns the blocks of a Hessian with every curvature taken as positive.
func convexified(blocks []system.Block) (positive []system.Block) {
	for _, b := range blocks {
		weights := magnitudes(b.Weights)
		positive = append(positive, system.Block{A: b.A, Weights: weights, Scale: 1})
		if b.B.Rows > 0 {
			positive = append(positive, system.Block{A: b.B, Weights: weights, Scale: 1})
		}
	}
	return positive
}
