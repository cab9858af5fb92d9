package quadprog

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// The polish is the proximal method of multipliers, with each subproblem solved exactly:
//
//	u ← argmin f(u) + yᵀ(Au − b) + (ρ/2)‖Au − b‖² + (μ/2)‖u − u_old‖², in the box
//	y ← y + ρ(Au − b)
//
// ρ is so large and μ so small that a few rounds leave only rounding errors. Unlike an active-set method on the rows
// themselves, it needs no feasible start, and is not troubled by degenerate vertices.
const (
	firstPenalty, lastPenalty = 1e3, 1e11
	// proximity is μ/ρ. It keeps flat directions clear of the rounding errors in ρAᵀA.
	proximity = 1e-13
	maxRounds = 60
	// maxWork bounds the multiplications of a polish, and of a check.
	maxWork = 2e10
)

type polisher struct {
	*Scaled
	activeSet
	u, y []float64
	rho  float64
}

// Polish returns the stationary point that is reached downhill from an inspected one, or nil if none is.
func (s *Scaled) Polish(ctx context.Context, from *Inspection) []float64 {
	work := budget(maxWork)
	return s.polish(ctx, s.ToScaled(from.x), from.multiplier, &work)
}

func (s *Scaled) polish(ctx context.Context, u, multiplier []float64, work *budget) []float64 {
	p := &polisher{Scaled: s, activeSet: activeSet{budget: work}, u: s.clip(u), y: make([]float64, len(s.B))}
	copy(p.y, multiplier)
	p.setPenalty(firstPenalty)
	lastViolation := math.Inf(1)
	for round := 0; round < maxRounds && !work.isSpent(ctx); round++ {
		move, isBounded := p.round(ctx)
		violation, size := linalg.Largest(s.violation(p.u)), max(linalg.Largest(p.u), 1e-3)
		isFeasible := violation <= 1e-15*size || violation <= 1e-13*size && violation > lastViolation/2
		switch {
		case isBounded && isFeasible && p.isAtRest(move, size):
			return s.toGiven(withoutNoise(p.u))
		case isBounded && (violation <= lastViolation/10 || violation <= 1e-13*size):
		case p.rho < lastPenalty:
			p.setPenalty(100 * p.rho)
		case !isBounded || violation > 0.9*lastViolation:
			return p.lastResort(violation / size)
		}
		lastViolation = violation
	}
	return p.lastResort(lastViolation / max(linalg.Largest(p.u), 1e-3))
}

// isAtRest reports whether the last move was so short that the proximal term held nothing back.
func (p *polisher) isAtRest(move, size float64) bool {
	return move <= 1e-6*size && proximity*p.rho*move <= 1e-15*max(p.Norm*size, 1e-3)
}

// lastResort returns a point that rounding has kept from settling, for the check to judge; or nil if it is far from
// feasible or has run away.
func (p *polisher) lastResort(violation float64) []float64 {
	if !(violation <= 1e-9 && linalg.Largest(p.u) <= 1e9) {
		return nil
	}
	return p.toGiven(p.u)
}

func (p *polisher) setPenalty(rho float64) {
	p.rho, p.h, p.face = rho, &mat.Dense{}, face{}
	p.h.Mul(p.A.T(), p.A)
	p.h.Scale(rho, p.h)
	p.h.Add(p.h, p.Q)
	addToDiagonal(p.h, proximity*rho)
}

// round updates u and y, and returns how far u moved. It leaves both alone if the subproblem has no minimum.
func (p *polisher) round(ctx context.Context) (distance float64, isBounded bool) {
	y, g := slices.Clone(p.y), p.gradient(p.u)
	tolerance := 1e-15 * linalg.Largest(g)
	linalg.AddScaled(y, p.rho, p.violation(p.u))
	linalg.AddMulTransVec(g, 1, p.A, y)
	move, isBounded := p.minimise(ctx, p.u, p.Lower, p.Upper, g, max(tolerance, 1e-15*linalg.Largest(y)))
	if !isBounded {
		return 0, false
	}
	// From the move, since ρ would magnify the rounding in the new u.
	linalg.AddScaledTo(p.y, y, p.rho, linalg.Product(p.A, move))
	return linalg.Largest(move), true
}

// withoutNoise sets to 0, which is always in the scaled box, the entries that are rounding beside the largest; and
// all of them if that is rounding beside 1, since no point near a solution of 0 has a small relative error.
func withoutNoise(u []float64) []float64 {
	if linalg.Largest(u) <= 1e-14 {
		clear(u)
	}
	return linalg.Hard(u, u, 1e-16*linalg.Largest(u))
}
