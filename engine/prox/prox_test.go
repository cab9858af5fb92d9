package prox

import (
	"math/rand/v2"
	"testing"
)

func TestHardBeatsAGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for range 500 {
		u, weight := 2*random.NormFloat64(), 2*random.Float64()
		cost := func(w float64) float64 {
			if w == 0 {
				return u * u / 2
			}
			return weight + (w-u)*(w-u)/2
		}
		for i := -800; i <= 800; i++ {
			if w := float64(i) / 100; cost(w) < cost(Hard(u, weight)) {
				t.Fatalf("Hard(%g, %g) = %g, but %g is cheaper", u, weight, Hard(u, weight), w)
			}
		}
	}
}
