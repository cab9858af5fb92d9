package quadprog

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// An activeSet minimises ½dᵀHd + gᵀd over the moves d that keep a point in its box, by an inertia-controlling
// active-set method. H may be indefinite: it is kept positive definite on the face, and a variable that would spoil
// that is moved until it or a member meets a bound. Bounds alone cannot be degenerate, so it does not cycle.
type activeSet struct {
	h *mat.Dense
	face
	budget *budget

	move, least, most []float64 // d and its bounds
	slope             []float64 // Hd + g
	skipped           []bool    // the variables not to be released: members, and those whose slope is only noise
}

// A budget is the multiplications that are left.
type budget float64

func (b *budget) isSpent(ctx context.Context) bool { return *b <= 0 || ctx.Err() != nil }

// minimise moves x to a point at which no slope above the tolerance leads into the box, and returns the move.
// It fails if the objective falls without end, or the budget does not last. The face is kept for the next call.
func (a *activeSet) minimise(ctx context.Context, x, lower, upper, g []float64, tolerance float64) ([]float64, bool) {
	n := len(x)
	a.move, a.slope, a.skipped = make([]float64, n), slices.Clone(g), make([]bool, n)
	a.least, a.most = linalg.SubTo(make([]float64, n), lower, x), linalg.SubTo(make([]float64, n), upper, x)
	a.admitInterior(ctx)
	a.settle(ctx)
	for j := a.steepest(tolerance); j >= 0; j = a.steepest(tolerance) {
		if a.budget.isSpent(ctx) || !a.release(j) {
			return nil, false
		}
	}
	floats.Add(x, a.move)
	landOnBounds(x, lower, upper, a.move, a.least, a.most)
	return a.move, ctx.Err() == nil
}

// isCurved reports whether a curvature along variable j is positive beyond rounding.
func (a *activeSet) isCurved(j int, curvature float64) bool {
	return curvature > 1e-15*math.Abs(a.h.At(j, j))
}

// admitInterior adds to the face the variables that are off their bounds, as far as H stays positive definite.
func (a *activeSet) admitInterior(ctx context.Context) {
	for _, j := range a.members {
		a.skipped[j] = true
	}
	for j := range a.move {
		if a.skipped[j] || a.least[j] == 0 || a.most[j] == 0 || ctx.Err() != nil {
			continue
		}
		if border, curvature := a.border(j, a.h.RawRowView(j)); a.isCurved(j, curvature) {
			a.add(j, border, curvature)
			a.skipped[j] = true
		}
	}
}

// settle takes Newton steps to the minimum on the face, which loses each member that meets a bound on the way.
func (a *activeSet) settle(ctx context.Context) {
	for len(a.members) > 0 && !a.budget.isSpent(ctx) {
		direction := a.spread(-1, a.backward(a.forward(linalg.Pick(a.slope, a.members))))
		if blocker, _ := a.advance(direction, 1); blocker < 0 {
			return
		}
	}
}

// steepest returns the variable whose slope into the box is the steepest beyond the tolerance, or −1.
func (a *activeSet) steepest(tolerance float64) int {
	best := -1
	for j, slope := range a.slope {
		hasRoom := slope > 0 && a.move[j] > a.least[j] || slope < 0 && a.move[j] < a.most[j]
		if hasRoom && !a.skipped[j] && math.Abs(slope) > tolerance {
			best, tolerance = j, math.Abs(slope)
		}
	}
	return best
}

// release moves variable j downhill, with the members following, until it meets a bound or joins them.
// It reports false if nothing stops it.
func (a *activeSet) release(j int) bool {
	sign := -math.Copysign(1, a.slope[j])
	for {
		border, curvature := a.border(j, a.h.RawRowView(j))
		direction := a.spread(-sign, a.backward(slices.Clone(border)))
		direction[j] = sign
		descent, limit := -linalg.Dot(direction, a.slope), math.Inf(1)
		if !(descent > 0) {
			a.skipped[j] = true
			return true
		}
		if a.isCurved(j, curvature) {
			limit = descent / curvature
		}
		blocker, isFinite := a.advance(direction, limit)
		switch {
		case !isFinite || blocker == j:
			return isFinite
		case blocker < 0:
			a.add(j, border, curvature)
			a.skipped[j] = true
			return true
		}
	}
}

// spread returns a vector that is a multiple of v on the face, and 0 elsewhere.
func (a *activeSet) spread(scale float64, v []float64) []float64 {
	direction := make([]float64, len(a.move))
	for k, j := range a.members {
		direction[j] = scale * v[k]
	}
	return direction
}

// advance moves along a direction by a length, or as far as the box allows. It returns the variable that has met
// its bound and so left the face, or −1.
func (a *activeSet) advance(direction []float64, length float64) (blocker int, isFinite bool) {
	*a.budget -= budget((len(a.members) + 10) * (len(a.move) + len(a.members) + 100))
	room, blocker := roomAlong(a.move, direction, a.least, a.most)
	if room > length {
		blocker = -1
	}
	if length = min(length, room); math.IsInf(length, 0) {
		return -1, false
	}
	linalg.AddScaled(a.move, length, direction)
	linalg.Clip(a.move, a.move, a.least, a.most)
	linalg.AddMulTransVec(a.slope, length, a.h, direction)
	if blocker < 0 {
		return -1, true
	}
	a.move[blocker], a.skipped[blocker] = boundAhead(direction[blocker], a.least[blocker], a.most[blocker]), false
	if position := slices.Index(a.members, blocker); position >= 0 {
		a.remove(position)
	}
	return blocker, true
}

// roomAlong returns how far x can move along a direction within its box, and the entry that stops it, or −1.
func roomAlong(x, direction, lower, upper []float64) (room float64, blocker int) {
	room, blocker = math.Inf(1), -1
	for j, rate := range direction {
		if rate == 0 {
			continue
		}
		if reach := (boundAhead(rate, lower[j], upper[j]) - x[j]) / rate; reach < room {
			room, blocker = reach, j
		}
	}
	return room, blocker
}

func boundAhead(rate, lower, upper float64) float64 {
	if rate > 0 {
		return upper
	}
	return lower
}
