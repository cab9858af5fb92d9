package program

import (
	"iter"
	"math/rand/v2"

	"admmlab/engine/linalg"
)

// Directions yields scattered unit vectors of n entries, the same ones every time.
func Directions(n, count int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		random := rand.New(rand.NewPCG(1, 1))
		for range count {
			u := make([]float64, n)
			for j := range u {
				u[j] = random.NormFloat64()
			}
			if !yield(linalg.Unit(u)) {
				return
			}
		}
	}
}
