package quadprog

import (
	"math"

	"admmlab/engine/linalg"

	"gonum.org/v1/gonum/floats"
)

// AreNear reports whether two points differ by no more than a loose stopping test may leave.
func (s *Scaled) AreNear(x, other []float64) bool {
	u, v := s.ToScaled(x), s.ToScaled(other)
	return floats.Distance(u, v, math.Inf(1)) <= 1e-2*max(linalg.Largest(u), linalg.Largest(v), 1e-3)
}

// AreSame reports whether they agree to five digits of their leeway, which no offset can swell.
func (s *Scaled) AreSame(x, other []float64) bool {
	size := s.leeway(x)
	for j, value := range x {
		size[j] = (size[j] + ownRounding*math.Abs(value)) / s.Units[j]
	}
	return floats.Distance(s.ToScaled(x), s.ToScaled(other), math.Inf(1)) <= 1e-5*linalg.Largest(size)
}
