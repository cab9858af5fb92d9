package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// These are for setting up and for checks, since most of them allocate.

// Unit returns v scaled to length 1, or a copy of v if that is 0.
func Unit(v []float64) []float64 {
	v = slices.Clone(v)
	if length := Norm(v); length > 0 {
		floats.Scale(1/length, v)
	}
	return v
}

// Largest returns ‖v‖∞.
func Largest(v []float64) float64 {
	var largest uint64 // without its sign, a number's bits are in its own order, with NaN last; they compare quickly
	for _, value := range v {
		largest = max(largest, math.Float64bits(value)&^(1<<63))
	}
	return math.Float64frombits(largest)
}

// CountNonzeros returns ‖v‖₀.
func CountNonzeros(v []float64) int {
	return floats.Count(func(value float64) bool { return value != 0 }, v)
}

// Support returns the places of v's nonzeros.
func Support(v []float64) (places []int) {
	for j, value := range v {
		if value != 0 {
			places = append(places, j)
		}
	}
	return places
}

// Places returns all those of a vector of n entries: 0, 1, …, n − 1.
func Places(n int) []int {
	places := make([]int, n)
	for i := range places {
		places[i] = i
	}
	return places
}

// Pick returns the entries of v at some places.
func Pick(v []float64, places []int) []float64 {
	part := make([]float64, len(places))
	for i, j := range places {
		part[i] = v[j]
	}
	return part
}

// SizeOfTerms returns Σ|uᵢvᵢ|, against which the rounding in uᵀv is measured.
func SizeOfTerms(u, v []float64) (size float64) {
	for i, value := range v {
		size += math.Abs(u[i] * value)
	}
	return size
}

// Product returns Ax.
func Product(a *mat.Dense, x []float64) []float64 {
	image := make([]float64, a.RawMatrix().Rows)
	MulVec(image, a, x)
	return image
}
