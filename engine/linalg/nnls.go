package linalg

import (
	"context"
	"math"
	"slices"
)

// NearestInCone returns weights u ≥ 0 that bring Σuⱼ·generatorⱼ nearest to the
// target, and what is left of the target. It is Lawson and Hanson's active-set
// method for nonnegative least squares. The generators should be of like length.
// It is for set-up and for checks: it allocates.
func NearestInCone(ctx context.Context, generators [][]float64, target []float64) (weights, rest []float64, err error) {
	weights, rest = make([]float64, len(generators)), slices.Clone(target)
	used := span{generators: generators}
	noise := 1e-13 * Norm(target)
	for range 3*len(generators) + 1 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		best, gain := -1, noise
		for j, g := range generators {
			if d := Dot(g, rest); d > gain && weights[j] == 0 {
				best, gain = j, d
			}
		}
		if best < 0 || !used.add(best) {
			break
		}
		used.refit(weights, target)

		before := Norm(rest)
		copy(rest, target)
		for _, j := range used.members {
			AddScaled(rest, -weights[j], generators[j])
		}
		if !(Norm(rest) < before) {
			break // only rounding is left to gain
		}
	}
	return weights, rest, nil
}

// A span is some of the generators, with their factorisation.
type span struct {
	generators [][]float64
	members    []int
	basis      Basis
}

// add reports false if the generator depends on the members.
func (s *span) add(j int) bool {
	if !s.basis.Add(slices.Clone(s.generators[j]), 1e-13*Norm(s.generators[j])) {
		s.keep(len(s.members))
		return false
	}
	s.members = append(s.members, j)
	return true
}

// keep drops all but the first members.
func (s *span) keep(count int) {
	s.members, s.basis = s.members[:count], Basis{s.basis.Q[:count], s.basis.R[:count]}
}

// refit moves the weights towards the best fit, dropping each member whose weight reaches 0 on the way.
func (s *span) refit(weights, target []float64) {
	for {
		goals, share, blocker := s.basis.Weights(s.basis.Split(slices.Clone(target))), 1.0, -1
		for i, j := range s.members {
			reach := weights[j] / max(weights[j]-goals[i], math.SmallestNonzeroFloat64)
			if goals[i] <= 0 && reach <= share {
				share, blocker = reach, i
			}
		}
		for i, j := range s.members {
			weights[j] = max(weights[j]+share*(goals[i]-weights[j]), 0)
		}
		if blocker < 0 {
			return
		}
		weights[s.members[blocker]] = 0
		later := slices.Clone(s.members[blocker+1:])
		s.keep(blocker)
		for _, j := range later {
			s.add(j)
		}
	}
}
