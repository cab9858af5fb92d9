// The polish: a proximal method of multipliers, whose subproblems Newton's method solves on the active set. It is
// after Hermans, Themelis and Patrinos, "QPALM: A Proximal Augmented Lagrangian Method for Nonconvex Quadratic
// Programs". If the run has found the right active set, a few solves finish it; otherwise the set is corrected.

package sparseqp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"admmlab/engine/linalg"
)

const (
	// polishWork is the multiplications allowed, which take some ten seconds.
	polishWork = 8e9
	// polishedTo is the error at which the polish is done, and trustedTo that at which its multipliers can be trusted.
	polishedTo, trustedTo = 1e-10, 1e-7

	polishRounds = 300
	// patience is the rounds that a point near the goal may go without being bettered.
	patience       = 5
	firstWeight    = 1e2
	greatestWeight = 1e11
	firstMu        = 1e-4
)

// A point is an x with multipliers.
type point struct{ x, y []float64 }

// A Polished is the outcome of a polish, in the given units.
type Polished struct {
	// X and Y are the best point that was reached. Converged says that it meets the KKT conditions closely.
	X, Y      []float64
	Converged bool
	// Proof, if not nil, shows that there is no solution.
	Proof *Proof
}

// Polish carries on from an x, and from multipliers that may be nil. It gives up once the context is done.
func (p *Problem) Polish(ctx context.Context, x, y []float64) Polished {
	polished := p.polishInEitherForm(ctx, x, y, polishedTo)
	if polished.Proof != nil && polished.Proof.Ray != nil {
		polished.Proof = p.settle(ctx, polished.Proof)
	}
	return polished
}

// PolishFully goes on until only rounding is left.
func (p *Problem) PolishFully(ctx context.Context, x, y []float64) Polished {
	return p.polishInEitherForm(ctx, x, y, 1e-13)
}

func (p *Problem) polishInEitherForm(ctx context.Context, x, y []float64, goal float64) Polished {
	if y == nil {
		y = make([]float64, p.given.A.Rows)
	}
	first := newSubproblem(p, p.balanced, polishWork)
	polished := first.polish(ctx, x, y, goal)
	if polished.Converged || polished.Proof != nil || !first.hasWorkLeft() {
		return polished
	}
	second := newSubproblem(p, p.fallback, polishWork-first.spent())
	if other := second.polish(ctx, polished.X, polished.Y, goal); other.Converged || other.Proof != nil {
		return other
	}
	return polished
}

func (s *subproblem) polish(ctx context.Context, x, y []float64, goal float64) Polished {
	f := s.form
	at := f.pointIn(x, y)
	s.active = magnitudes(at.y)
	best, least, idle := at, f.errorsAt(at, negligible).worst(), 0
	for round := 0; round < polishRounds && least > goal && s.hasWorkLeft() && ctx.Err() == nil; round++ {
		next := s.minimise(ctx, at)
		if proof := f.prove(at, next); proof != nil {
			return Polished{X: x, Y: y, Proof: proof}
		}
		s.adapt(at, next)
		at = next
		idle++
		if worst := f.errorsAt(at, negligible).worst(); worst < least {
			best, least, idle = at, worst, 0
		} else if math.IsNaN(worst) || least < 1e3*goal && idle > patience {
			break
		}
	}
	x, y = f.pointOf(best)
	return Polished{X: x, Y: y, Converged: least <= trustedTo}
}

// PolishWork is about the multiplications in a polish from a poor start.
func (p *Problem) PolishWork() float64 { return 200 * (p.pattern.Work + 5*p.StepWork()) }

// RandomStart returns the nth of some points that are of the size that x is expected to have.
func (p *Problem) RandomStart(n int) []float64 {
	random, x := rand.New(rand.NewPCG(uint64(n), 0)), slices.Clone(p.balanced.variables)
	for j := range x {
		x[j] *= random.NormFloat64()
	}
	return x
}

// adapt stiffens the rows whose violation has not fallen fast enough, and loosens the proximal term.
func (s *subproblem) adapt(last, next point) {
	violations := make([]float64, len(s.weights))
	for i, weight := range s.weights {
		violations[i] = math.Abs(next.y[i]-last.y[i]) / weight
	}
	worst, rounding := slices.Max(violations), 1e-16*linalg.Largest(next.x)
	for i, violation := range violations {
		if violation > max(s.violations[i]/4, rounding) && !s.isBlurred {
			s.weights[i] = min(s.weights[i]*max(30*violation/worst, 2), greatestWeight)
		}
	}
	s.violations = violations
	if s.isBlurred {
		s.floor, s.isBlurred = max(min(10*s.mu, 1), s.floor), false
	} else {
		s.floor = max(s.floor/1.5, leastMu)
	}
	// A μ that outweighs all of P's concavity makes for short moves. Once the active set is found, less will do.
	switch less := max(s.mu/10, s.floor); {
	case less >= s.safeMu() || s.isOnAFace && s.isConvexOnTheFace(less/1.1):
		s.mu = less
	case !s.isOnAFace || s.mu > s.safeMu():
		s.mu = s.safeMu()
	}
}

// onBounds returns 1 for each row whose bound x lies on, and otherwise 0.
func (f *form) onBounds(x []float64) []float64 {
	active, terms := f.A.Times(x), f.absA.Times(f.padded(x, negligible))
	for i, value := range active {
		active[i] = 0
		if min(value-f.Lower[i], f.Upper[i]-value) <= 1e-6*terms[i] {
			active[i] = 1
		}
	}
	return active
}

func (s *subproblem) isConvexOnTheFace(mu float64) bool {
	for _, i := range linalg.Support(s.active) {
		s.active[i] = s.weights[i]
	}
	return s.system.factor(mu, s.active)
}
