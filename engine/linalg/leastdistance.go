package linalg

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Shortest is the outcome of [LeastDistance].
type Shortest struct {
	// Point is the sum of the normals times their Multipliers. Both are nil if no point meets the constraints.
	Point, Multipliers []float64
	// Weights, in that case, add the constraints up to a contradiction, once each is scaled to length 1.
	Weights []float64
}

// LeastDistance finds the shortest z of n entries with normalⱼᵀz ≥ floorⱼ, by Lawson and Hanson's least distance
// programming. A z that is over 1/margin times as far off as the furthest half-space counts as none.
func LeastDistance(
	ctx context.Context, normals [][]float64, floors []float64, n int, margin float64,
) (Shortest, error) {
	unit := 1e-300 // of z: the distance to the furthest half-space
	for j, normal := range normals {
		if length := Norm(normal); length > 0 {
			unit = max(unit, floors[j]/length)
		}
	}
	if !slices.ContainsFunc(floors, func(floor float64) bool { return floor > 0 }) {
		return Shortest{Point: make([]float64, n), Multipliers: make([]float64, len(floors))}, nil
	}
	generators, lengths := make([][]float64, len(normals)), make([]float64, len(normals))
	for j, normal := range normals {
		generators[j] = append(slices.Clip(normal), min(max(floors[j]/unit, -1e150), 1e150))
		lengths[j] = max(Norm(generators[j]), 1e-300)
		floats.Scale(1/lengths[j], generators[j])
	}
	weights, rest, err := NearestInCone(ctx, generators, append(make([]float64, n), 1))
	if err != nil || !(Norm(rest) > margin) {
		return Shortest{Weights: weights}, err
	}
	floats.Scale(unit/rest[n], weights)
	floats.Div(weights, lengths)
	return Shortest{Point: floats.ScaleTo(rest[:n], -unit/rest[n], rest[:n]), Multipliers: weights}, nil
}
