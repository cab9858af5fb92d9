package check

import (
	"context"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/typed/model"
)

// fallsNearby looks for a lower feasible point close to a stationary one. Curvature finds the narrow way down from a
// saddle, and scattered directions find those that leave several edges at once. Finding none is not a proof.
func (f *face) fallsNearby(ctx context.Context) bool {
	loose := f.withoutIdleEdges()
	directions := slices.Concat(f.flattestWays(), loose.flattestWays())
	for u := range model.Directions(len(f.x), min(4+500_000/f.Work, 60)) {
		directions = append(directions, f.project(slices.Clone(u)), loose.project(slices.Clone(u)), f.inwards(loose, u))
	}
	here, violation := f.objective(), max(f.violation(), rounding)
	noise := 1e-14*(math.Abs(here)+f.h.SizeOfTerms()) + 10*rounding*linalg.Norm(f.gradient)
	// A fall must show at every length, so that the check does not step over a ridge.
	fallsAlong := func(direction []float64, side float64) bool {
		far := f.moved(side*1e-2, direction)
		return far.objective() < here-noise && far.violation() <= violation &&
			f.moved(side*1e-3, direction).objective() <= here && f.moved(side*1e-4, direction).objective() <= here+noise
	}
	return slices.ContainsFunc(directions, func(direction []float64) bool {
		if !(linalg.Norm(direction) > 1e-9) {
			return false
		}
		direction = linalg.Unit(direction)
		return ctx.Err() != nil || fallsAlong(direction, 1) || fallsAlong(direction, -1)
	})
}

// withoutIdleEdges returns the wider face of only those edges that the gradient presses the point against.
func (f *face) withoutIdleEdges() *face {
	forces, _ := f.balance()
	loose := &face{point: f.point, gradient: f.gradient, bends: f.bends, fixed: make([]bool, len(f.x))}
	margin := 1e-7 * linalg.Norm(f.gradient)
	for k, e := range f.edges {
		if e.least+margin < forces[k] && forces[k] < e.most-margin {
			loose.edges = append(loose.edges, e)
		}
	}
	loose.findBasis()
	return loose
}

// inwards turns a direction along the looser face, so that it leaves each one-sided edge on its feasible side.
func (f *face) inwards(loose *face, u []float64) []float64 {
	const sweeps = 5
	for range sweeps {
		for _, e := range f.edges {
			if across := e.normal.Dot(u); e.most == 0 && across < 0 || e.least == 0 && across > 0 {
				e.normal.AddTo(u, -2*across)
			}
		}
		loose.project(u)
	}
	return u
}

// flattestWays returns directions along the face in which the objective curves downwards, or else least upwards.
func (f *face) flattestWays() (directions [][]float64) {
	f.h.Eval(make([]float64, len(f.x)), f.x)
	system := linalg.NewConjugateGradients(len(f.x))
	for u := range model.Directions(len(f.x), min(1+10_000/f.Work, 6)) {
		flattest := make([]float64, len(u)) // solving with the Hessian magnifies what it shrinks
		if !system.Solve(flattest, f.curveAlong(), f.project(u), 1e-9) {
			flattest = system.Direction
		}
		directions = append(directions, f.project(linalg.Unit(flattest)))
	}
	return directions
}

// slidesOn reports whether the objective still falls some way along an unknown. That shows a slope which is far too
// gentle to register beside the curvature of the others, as in exp(−a) + b².
func (f *face) slidesOn() bool {
	for j := range min(len(f.x), 1+200_000/f.Work) {
		axis := make([]float64, len(f.x))
		axis[j] = 1
		if linalg.Norm(f.project(axis)) < 1e-6 {
			continue
		}
		slope := f.slopeAlong(axis)
		further := f.moved(-math.Copysign(reach, slope), linalg.Unit(axis))
		if slope != 0 && further.violation() <= rounding && further.objective() <= f.objective() &&
			faceOf(further, rounding).slopeAlong(axis)/slope > 0 {
			return true
		}
	}
	return false
}

// slopeAlong is 0 where the slope's terms cancel to within rounding.
func (f *face) slopeAlong(direction []float64) float64 {
	slope, terms := 0.0, 0.0
	for j, entry := range direction {
		slope, terms = slope+f.gradient[j]*entry, terms+(math.Abs(f.gradient[j])+f.pulls[j])*math.Abs(entry)
	}
	if math.Abs(slope) <= 1e-9*terms {
		return 0
	}
	return slope
}
