// Package check judges and finishes a point of a typed problem, and looks for proofs that it has no solution.
// It sees nothing of the solver that found the point.
package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// strictness multiplies both figures of a check. A finished point is exact, so it can be held to more than an iterate.
const strictness = 100

// Point checks x. Its optimality is the length of the step that would balance the forces there, as a share of the
// size of x. A small slope would not do: exp(−x) has one wherever x is large.
func Point(ctx context.Context, m *model.Model, x []float64, gamma float64) experiment.Check {
	p := pointOf(m, m.H.NewEvaluator(gamma), x)
	f := faceOf(p, rounding)
	check := experiment.Check{Violation: min(strictness*p.violation(), 1), Optimality: 1}
	if !tape.IsFinite(f.gradient...) || !tape.IsFinite(p.objective()) {
		return check
	}
	step, isConvex := f.newtonStep()
	distance := max(floats.Norm(step, infinity), f.stepOffTheFace(isConvex))
	if tape.IsFinite(distance) && !p.gainsByAFlip() {
		check.Optimality = min(strictness*distance, 1)
	}
	if check.Holds() && !m.IsPlainlyConvex() {
		check.NoMinimum = f.fallsNearby(ctx)
	}
	if check.Holds() && !m.IsPlainlyConvex() && f.slidesOn() {
		check.Optimality = 1
	}
	return check
}

// stepOffTheFace returns the length of the best step against the part of the gradient that no edge pushes back.
func (f *face) stepOffTheFace(isConvex bool) float64 {
	_, rest := f.balance()
	if isConvex { // Newton's step has measured the part along the face
		floats.Sub(rest, f.project(slices.Clone(rest)))
	}
	slope := linalg.Norm(rest)
	if slope == 0 {
		return 0
	}
	direction, product := linalg.Unit(rest), make([]float64, len(f.x))
	f.curve(product, direction)
	curvature := math.Abs(linalg.Dot(direction, product))
	if !tape.IsFinite(curvature) {
		curvature = 0
	}
	return slope / (curvature + 1e-2*linalg.Norm(f.gradient))
}

// gainsByAFlip reports whether changing one binary unknown gives a lower feasible point. Without that, every feasible
// point of a binary problem would pass, since each is alone in its neighbourhood.
func (p *point) gainsByAFlip() bool {
	here := p.objective()
	return slices.ContainsFunc(p.Rows, func(row model.Row) bool {
		if row.Kind != model.Binary {
			return false
		}
		flipped, j := *p, row.Terms[0].Slot
		flipped.x = slices.Clone(p.x)
		flipped.x[j] = 1 - math.Round(p.x[j])
		return flipped.violation() <= rounding && flipped.objective() < here-1e-9*math.Abs(here)
	})
}

// Objective returns what is minimised at x.
func Objective(m *model.Model, x []float64, gamma float64) float64 {
	return pointOf(m, m.H.NewEvaluator(gamma), x).objective()
}
