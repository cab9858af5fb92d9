package study

import (
	"math"

	"admmlab/scenarios"
)

// This file fits a study to a problem whose iterations are slow. It goes by the problem's own estimate, and not by
// the clock, so a study gives the same result every time.

// patience is the seconds of processor time that a map should take at most.
const patience = 60

// The most and the fewest values on an axis of a map that is sized by [MapSide].
const finestSide, coarsestSide = 48, 12

// affordable returns the limit on iterations, lowered if so many runs would otherwise take too long.
func affordable(instance *scenarios.Instance, runs, limit int) int {
	const fewest = 100
	return int(min(float64(limit), max(patience/(instance.StepSeconds*float64(runs)), fewest)))
}

// MapLimit returns the limit on a cell's iterations that suits a problem.
func MapLimit(e scenarios.Experiment, instance *scenarios.Instance) int {
	return affordable(instance, 2*coarsestSide*coarsestSide, min(e.Iterations, SweepIterations))
}

// MapSide returns the number of values on each axis that suits a problem, under that limit.
func MapSide(instance *scenarios.Instance, limit int) int {
	cells := patience / (instance.StepSeconds * float64(limit))
	return int(max(min(math.Sqrt(cells), finestSide), coarsestSide))
}
