package quadprog

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A residual is measured against the terms that make it up, with each variable counted by its leeway: its distance
// from 0 or from its nearest bound, whichever is less. An offset, which would swell the terms themselves and hide
// any error, leaves that alone. The terms themselves count only by these shares, which allow for their rounding.
const (
	ownRounding   = 1e-8  // of the residual's own terms
	otherRounding = 1e-10 // of the terms that it would have if every variable were as large as the largest
)

// An Inspection is what the problem's data say of a point. Its figures do not depend on the units.
type Inspection struct {
	// Violation is the worst of the rows and the bounds.
	Violation float64
	// Optimality is the most that is left of the gradient by the best multipliers, of the right signs, for the rows
	// and for the bounds that the point is on.
	Optimality float64

	x           []float64
	multipliers []float64 // of the bounds, and then of the given rows, in the scaled units
	// sides is 1 for a variable on its lower bound, −1 on its upper and 0 on neither.
	sides []float64
	// held marks those that are fixed, or that a multiplier presses against a bound.
	held []bool
}

// Inspect measures how far a point is from meeting the first-order conditions.
func (s *Scaled) Inspect(ctx context.Context, x []float64) *Inspection {
	leeway, widest := s.leeway(x), s.widest(x)
	in := &Inspection{x: x, Violation: s.worstViolation(x, leeway, widest), sides: s.sidesOf(x, widest)}

	rest, size := s.given.gradient(x), 0.0
	for j, unit := range s.Units {
		if s.Lower[j] == s.Upper[j] {
			rest[j] = 0
			continue
		}
		rest[j] *= s.Weight * unit
		size = max(size, s.Weight*unit*sizeOf(s.given.Q.RawRowView(j), s.given.R[j], x, leeway, widest))
	}
	pressure := s.pressureOnBounds(ctx, rest, in.sides)
	floats.Sub(rest, pressure)
	in.multipliers = slices.Concat(pressure, s.rows.Weights(s.rows.Split(rest)))
	floats.Scale(-1, in.multipliers)
	in.Optimality = share(linalg.Largest(rest), size)
	for j, force := range pressure {
		in.held = append(in.held, s.Lower[j] == s.Upper[j] || math.Abs(force) > 1e-6*size)
	}
	if math.IsNaN(floats.Sum(rest) + size - size) {
		in.Optimality = math.NaN()
	}
	return in
}

// Multipliers returns the y of Ax = b at a point, for which Qx + r + Aᵀy is 0 off the bounds.
func (s *Scaled) Multipliers(ctx context.Context, x []float64) []float64 {
	y := s.Inspect(ctx, x).multipliers[len(x):]
	return floats.ScaleTo(y, 1/s.Weight, y)
}

// leeway is 0 for a variable with no bound, since nothing then tells its offset from its size.
func (s *Scaled) leeway(x []float64) []float64 {
	leeway := make([]float64, len(x))
	for j, value := range x {
		if room := min(value-s.given.Lower[j], s.given.Upper[j]-value); !math.IsInf(room, 0) {
			leeway[j] = max(min(room, math.Abs(value)), 0)
		}
	}
	return leeway
}

// widest returns a point whose every entry is, in its own unit, as large as the largest of x that can move.
func (s *Scaled) widest(x []float64) []float64 {
	size := 0.0
	for j, unit := range s.Units {
		if s.Lower[j] < s.Upper[j] {
			size = max(size, math.Abs(x[j])/unit)
		}
	}
	return floats.ScaleTo(make([]float64, len(x)), size, s.Units)
}

// sizeOf returns what the residual aᵀx ± constant is measured against.
func sizeOf(a []float64, constant float64, x, leeway, widest []float64) float64 {
	own := linalg.SizeOfTerms(a, x) + math.Abs(constant)
	return linalg.SizeOfTerms(a, leeway) + ownRounding*own + otherRounding*linalg.SizeOfTerms(a, widest)
}

func (s *Scaled) worstViolation(x, leeway, widest []float64) (worst float64) {
	p := s.given
	for i, e := range p.violation(x) {
		size := sizeOf(p.A.RawRowView(i), p.B[i], x, leeway, widest)
		worst = max(worst, share(math.Abs(e), math.Abs(e)+size))
	}
	for j, inside := range p.clip(x) {
		excess := math.Abs(x[j] - inside)
		worst = max(worst, share(excess, excess+ownRounding*math.Abs(inside)+otherRounding*widest[j]))
	}
	return worst
}

// sidesOf counts a variable as on a bound if only rounding parts them.
func (s *Scaled) sidesOf(x, widest []float64) []float64 {
	sides := make([]float64, len(x))
	for j, value := range x {
		below, above := value-s.given.Lower[j], s.given.Upper[j]-value
		if s.Lower[j] < s.Upper[j] && min(below, above) <= 1e-14*widest[j] {
			sides[j] = math.Copysign(1, above-below)
		}
	}
	return sides
}

// pressureOnBounds returns the bounds' multipliers z, of the signs that the sides give, that minimise ‖P(g − z)‖,
// where P projects off the rows. If that is cut short they are still valid, and merely leave more of g.
func (s *Scaled) pressureOnBounds(ctx context.Context, g, sides []float64) []float64 {
	pressure := make([]float64, len(g))
	if !s.HasRows() {
		for j, side := range sides {
			pressure[j] = side * max(side*g[j], 0)
		}
		return pressure
	}
	active, target := linalg.Support(sides), slices.Clone(g)
	s.rows.Split(target)
	pushes := make([][]float64, len(active))
	for k, j := range active {
		pushes[k] = make([]float64, len(g))
		pushes[k][j] = sides[j]
		s.rows.Split(pushes[k])
	}
	forces, _, _ := linalg.NearestInCone(ctx, pushes, target)
	for k, force := range forces {
		pressure[active[k]] = sides[active[k]] * force
	}
	return pressure
}

// AreNear reports whether two points differ by no more than a loose stopping test may leave.
func (s *Scaled) AreNear(x, other []float64) bool {
	u, v := s.ToScaled(x), s.ToScaled(other)
	return floats.Distance(u, v, math.Inf(1)) <= 1e-2*max(linalg.Largest(u), linalg.Largest(v), 1e-3)
}

// AreSame reports whether they agree to five digits of their leeway, which no offset can swell.
func (s *Scaled) AreSame(x, other []float64) bool {
	size := s.leeway(x)
	for j, value := range x {
		size[j] = (size[j] + ownRounding*math.Abs(value)) / s.Units[j]
	}
	return floats.Distance(s.ToScaled(x), s.ToScaled(other), math.Inf(1)) <= 1e-5*linalg.Largest(size)
}
