package rescale

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
)

// Standard returns a series with mean 0 and deviation 1, and the units of a least-squares fit to it.
func Standard(y []float64) ([]float64, Units) {
	// The mean is taken about the first point, or summing a large offset would lose digits.
	mean := 0.0
	for _, value := range y {
		mean += (value - y[0]) / float64(len(y))
	}
	return About(y, slices.Repeat([]float64{y[0] + mean}, len(y)))
}

// About is [Standard] for a series less any other, its origin.
func About(y, origin []float64) ([]float64, Units) {
	rest := linalg.SubTo(make([]float64, len(y)), y, origin)
	size := cmp.Or(floats.Norm(rest, 2)/math.Sqrt(float64(len(y))), 1)
	for i := range rest {
		rest[i] /= size
	}
	return rest, Units{Origin: origin, Size: size, Objective: size * size}
}

// BlockMeans cuts a series down to at most so many points. Each is the mean of a block of the length returned.
func BlockMeans(y []float64, most int) (means []float64, length int) {
	length = (len(y) + most - 1) / most
	for block := range slices.Chunk(y, length) {
		means = append(means, stat.Mean(block, nil))
	}
	return means, length
}

// Rounding is the share of a number's size that a few operations on it may leave in doubt.
const Rounding = 0x1p-49

// Share returns a fault as a share of a size. It first forgives what rounding leaves in numbers of a magnitude.
func Share(fault, size, magnitude float64) float64 {
	if fault <= Rounding*magnitude {
		return 0
	}
	return fault / max(size, fault)
}

// Check gives both faults of a fit as a [Share] of its misfit: its violation, and the part that a refit would remove.
func Check(violation, removable, misfit, magnitude float64) experiment.Check {
	return experiment.Check{
		Violation: Share(violation, misfit, magnitude), Optimality: Share(removable, misfit, magnitude),
	}
}

// Largest returns the places of the k largest magnitudes, ascending. It leaves out any that are at most a floor.
func Largest(values []float64, k int, floor float64) (places []int) {
	kept := make([]float64, len(values))
	prox.Sparse(k).Prox(kept, values, 1)
	for i, value := range kept {
		if math.Abs(value) > floor {
			places = append(places, i)
		}
	}
	return places
}
