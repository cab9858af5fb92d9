package quadprog

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

const (
	maxEscapes = 20  // from stationary points that are no minima
	maxSweeps  = 500 // of coordinate descent
)

// Descend returns the local minimum that is reached downhill from an inspected point, or nil if none is.
// Unlike [Scaled.Polish], it goes on past saddles and maxima.
func (s *Scaled) Descend(ctx context.Context, from *Inspection) (x []float64) {
	for range maxEscapes {
		if !s.IsConvex() && !s.HasRows() {
			from = s.Inspect(ctx, s.sweepCoordinates(ctx, s.ToScaled(from.x)))
		}
		if x = s.Polish(ctx, from); x == nil || s.IsConvex() {
			break
		}
		below := s.Leave(ctx, s.Inspect(ctx, x), 1)
		if below == nil {
			break
		}
		from = s.Inspect(ctx, below)
	}
	return x
}

// Restart is Descend from the nth of a fixed sequence of random starts.
func (s *Scaled) Restart(ctx context.Context, n int) []float64 {
	return s.Descend(ctx, s.Inspect(ctx, s.sweepCoordinates(ctx, s.randomPoint(n, 0))))
}

// Leave goes down from a stationary point, a share of the way to the first bound. It returns nil at a minimum.
func (s *Scaled) Leave(ctx context.Context, at *Inspection, part float64) []float64 {
	direction := s.wayDown(ctx, at)
	if direction == nil {
		return nil
	}
	u := s.ToScaled(at.x)
	room := math.Inf(1)
	for _, j := range linalg.Support(direction) {
		room = min(room, (boundAhead(direction[j], s.Lower[j], s.Upper[j])-u[j])/direction[j])
	}
	if math.IsInf(room, 0) {
		room = 1
	}
	linalg.AddScaled(u, part*room, direction)
	return s.toGiven(s.clip(u))
}

// sweepCoordinates moves each variable in turn to the lowest point of the augmented Lagrangian in its box, and then
// the multiplier. Where that function is concave the lowest point may be the far bound, across a ridge that no descent
// would climb. It overwrites u.
func (s *Scaled) sweepCoordinates(ctx context.Context, u []float64) (x []float64) {
	rho, alpha := 30*s.Norm, 10*s.Norm
	h, _ := s.stiffened.Get(func() (*mat.Dense, error) { // Q + ρAᵀA
		var h mat.Dense
		h.Mul(s.A.T(), s.A)
		linalg.Combine(h.RawMatrix().Data, rho, h.RawMatrix().Data, 1, s.Q.RawMatrix().Data)
		return &h, nil
	})
	g, hasMoved := s.gradient(u), true
	linalg.AddMulTransVec(g, rho, s.A, s.violation(u))
	for sweep := 0; sweep < maxSweeps && hasMoved && ctx.Err() == nil; sweep++ {
		linalg.AddMulTransVec(g, alpha, s.A, s.violation(u))
		hasMoved = false
		for j, old := range u {
			if u[j] = lowestOnLine(old, g[j], h.At(j, j), s.Lower[j], s.Upper[j]); u[j] != old {
				linalg.AddScaled(g, u[j]-old, h.RawRowView(j))
				hasMoved = true
			}
		}
	}
	return s.toGiven(u)
}

// lowestOnLine minimises a parabola, given by its slope at x and its curvature. It stays clear of infinite bounds.
func lowestOnLine(x, slope, curvature, lower, upper float64) float64 {
	if curvature > 0 {
		return prox.Clip(x-slope/curvature, lower, upper)
	}
	best, least := x, 0.0
	for _, bound := range []float64{lower, upper} {
		move := bound - x
		if change := move * (slope + curvature*move/2); !math.IsInf(bound, 0) && change < least {
			best, least = bound, change
		}
	}
	return best
}

// startingBox returns the part of a variable's range in which to start: all of it, unless that is far wider than
// the solution is expected to be.
func (s *Scaled) startingBox(j int) (low, high float64) {
	const wide, spread = 1e3, 2
	if s.Upper[j]-s.Lower[j] <= wide {
		return s.Lower[j], s.Upper[j]
	}
	return max(s.Lower[j], -spread), min(s.Upper[j], spread)
}

// randomPoint returns the nth random point of the starting box, moved a share of the way to its middle.
func (s *Scaled) randomPoint(n int, inwards float64) []float64 {
	random, u := rand.New(rand.NewPCG(uint64(n), 0)), make([]float64, len(s.R))
	for j := range u {
		low, high := s.startingBox(j)
		u[j] = low + (high-low)*random.Float64()
		u[j] += inwards * ((low+high)/2 - u[j])
	}
	return u
}

// Start returns a point from which to run. For a convex problem it is the origin. Otherwise it is near the
// middle of the box, but off it, since symmetry can hold a run on a saddle.
func (s *Scaled) Start() []float64 {
	if s.IsConvex() {
		return s.toGiven(make([]float64, len(s.R)))
	}
	return s.toGiven(s.randomPoint(0, 0.95))
}
