package linalg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// NearestInCone returns weights u ≥ 0 that bring Σuⱼ·generatorⱼ nearest to the
// target, and what is left of the target. It is Lawson and Hanson's active-set
// method for nonnegative least squares. The generators should be of like length.
// It is for set-up and for checks: it allocates.
func NearestInCone(ctx context.Context, generators [][]float64, target []float64) (weights, rest []float64, err error) {
	weights, rest = make([]float64, len(generators)), slices.Clone(target)
	var used []int
	noise := 1e-13 * Norm(target)
	for range 3*len(generators) + 1 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		best, gain := -1, noise
		for j, g := range generators {
			if d := floats.Dot(g, rest); d > gain && weights[j] == 0 {
				best, gain = j, d
			}
		}
		if best < 0 || len(used) == len(target) {
			break
		}
		used = refit(generators, target, weights, append(used, best))

		before := Norm(rest)
		copy(rest, target)
		for _, j := range used {
			floats.AddScaled(rest, -weights[j], generators[j])
		}
		if !(Norm(rest) < before) {
			break // only rounding is left to gain
		}
	}
	return weights, rest, nil
}

// refit moves the weights towards the best fit by the used generators, dropping
// each that reaches 0 on the way, and returns those that remain.
func refit(generators [][]float64, target, weights []float64, used []int) []int {
	for len(used) > 0 {
		columns := mat.NewDense(len(target), len(used), nil)
		for i, j := range used {
			columns.SetCol(i, generators[j])
		}
		var fit mat.VecDense
		if fit.SolveVec(columns, mat.NewVecDense(len(target), target)) != nil {
			break // the newcomer depends on the others
		}
		share, blocker := 1.0, -1
		for i, j := range used {
			if goal := fit.AtVec(i); goal <= 0 {
				if reach := weights[j] / math.Max(weights[j]-goal, math.SmallestNonzeroFloat64); reach <= share {
					share, blocker = reach, j
				}
			}
		}
		for i, j := range used {
			weights[j] = max(weights[j]+share*(fit.AtVec(i)-weights[j]), 0)
		}
		if blocker < 0 {
			break
		}
		weights[blocker] = 0
		used = slices.DeleteFunc(used, func(j int) bool { return weights[j] == 0 })
	}
	return slices.DeleteFunc(used, func(j int) bool { return weights[j] == 0 })
}

// Unit returns v scaled to length 1, or a copy of v if that is 0.
func Unit(v []float64) []float64 {
	v = slices.Clone(v)
	if length := Norm(v); length > 0 {
		floats.Scale(1/length, v)
	}
	return v
}
