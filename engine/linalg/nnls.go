package linalg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// A span is some of the generators with their QR factorisation, which grows a
// column at a time. gonum's would start afresh for each, at n times the cost.
type span struct {
	generators [][]float64
	members    []int
	q, r       [][]float64 // by column
}

// add reports false if the generator depends on the members.
func (s *span) add(j int) bool {
	q, r := slices.Clone(s.generators[j]), make([]float64, len(s.members)+1)
	for range 2 { // the second pass removes what rounding left in the first
		for i, earlier := range s.q {
			along := Dot(earlier, q)
			r[i] += along
			AddScaled(q, -along, earlier)
		}
	}
	r[len(r)-1] = Norm(q)
	if r[len(r)-1] <= 1e-13*Norm(s.generators[j]) {
		return false
	}
	s.members, s.q, s.r = append(s.members, j), append(s.q, Unit(q)), append(s.r, r)
	return true
}

// fit returns the least-squares weights of the members.
func (s *span) fit(target []float64) []float64 {
	weights := make([]float64, len(s.members))
	for i, q := range s.q {
		weights[i] = Dot(q, target)
	}
	for i, r := range slices.Backward(s.r) {
		weights[i] /= r[i]
		AddScaled(weights[:i], -weights[i], r[:i])
	}
	return weights
}

// refit moves the weights towards the best fit, dropping each member whose weight reaches 0 on the way.
func (s *span) refit(weights, target []float64) {
	for {
		goals, share, blocker := s.fit(target), 1.0, -1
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
		s.members, s.q, s.r = s.members[:blocker], s.q[:blocker], s.r[:blocker]
		for _, j := range later {
			s.add(j)
		}
	}
}

// Unit returns v scaled to length 1, or a copy of v if that is 0.
func Unit(v []float64) []float64 {
	v = slices.Clone(v)
	if length := Norm(v); length > 0 {
		floats.Scale(1/length, v)
	}
	return v
}
