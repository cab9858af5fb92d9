package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Basis is the QR factorisation of some vectors, grown one at a time by Gram and Schmidt's method. gonum's would
// start afresh for each. The zero value has no vectors.
type Basis struct {
	// Q is orthonormal, and has a vector for each one that was added and did not depend on the earlier ones.
	Q [][]float64
	// R has the coordinates of every vector that was added.
	R [][]float64
}

// BasisOf adds copies of some vectors. Each must have more than a share of its length outside the span so far.
func BasisOf(vectors [][]float64, share float64) (b Basis) {
	for _, v := range vectors {
		b.Add(slices.Clone(v), share*Norm(v))
	}
	return b
}

// Add takes over v, and reports whether what that has outside the span is longer than least, and so has widened it.
func (b *Basis) Add(v []float64, least float64) bool {
	along, length := b.Split(v), Norm(v)
	isNew := length > least && !math.IsInf(length, 1)
	if isNew {
		floats.Scale(1/length, v)
		b.Q, along = append(b.Q, v), append(along, length)
	}
	b.R = append(b.R, along)
	return isNew
}

// Split removes from v its part in the span, and returns that part's coordinates.
func (b Basis) Split(v []float64) []float64 {
	along := make([]float64, len(b.Q))
	for range 2 { // the second pass removes what rounding left in the first
		for i, q := range b.Q {
			part := Dot(q, v)
			along[i] += part
			AddScaled(v, -part, q)
		}
	}
	return along
}

// Weights returns those of the added vectors whose sum has some coordinates, which it overwrites. A vector that
// depends on the earlier ones gets 0.
func (b Basis) Weights(along []float64) []float64 {
	weights := make([]float64, len(b.R))
	for j, r := range slices.Backward(b.R) {
		if last := len(r) - 1; last >= 0 && (j == 0 || len(b.R[j-1]) == last) {
			weights[j] = along[last] / r[last]
			AddScaled(along[:last], -weights[j], r[:last])
		}
	}
	return weights
}
