package mpec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"admmlab/engine/linalg"
)

func refitted(y []float64, kinks ...int) float64 {
	kept := make([]float64, len(y)-2)
	for _, point := range kinks {
		kept[point-1] = 1
	}
	return math.Pow(linalg.Distance(BrokenLine(y)(nil, kept), y), 2)
}

func randomWalk(random *rand.Rand, n int) []float64 {
	y := make([]float64, n)
	for i := 1; i < n; i++ {
		y[i] = y[i-1] + random.NormFloat64()
	}
	return y
}

func TestTheGainAndTheWorthOfAKinkAreThoseOfARefit(t *testing.T) {
	y, kinks := randomWalk(rand.New(rand.NewPCG(1, 0)), 40), []int{1, 9, 10, 25, 38}
	l, misfit := newBrokenLine(y, kinks, new(int)), refitted(y, kinks...)
	agree := func(what string, at int, got, want float64) {
		if !(math.Abs(got-want) < 1e-10*misfit) {
			t.Errorf("the %s at %d is %g, want %g", what, at, got, want)
		}
	}
	for point := 1; point < len(y)-1; point++ {
		_, gain := l.bestAmong(0, len(l.spans), point)
		agree("gain", point, gain, misfit-refitted(y, append([]int{point}, kinks...)...))
	}
	for j, point := range kinks {
		without := refitted(y, slices.Delete(slices.Clone(kinks), j, j+1)...)
		agree("worth", point, l.worth(j+1), without-misfit)
		l.remove(j + 1)
		agree("misfit", point, l.misfit(), without)
		l.insert(point)
	}
}

func TestExploringFindsTheBestThreeKinks(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 20 {
		y, least := randomWalk(random, 24), math.Inf(1)
		for i := range 22 * 22 * 22 {
			least = min(least, refitted(y, 1+i%22, 1+i/22%22, 1+i/22/22))
		}
		search := KinkSearch{Y: y, Work: 1e7}
		if got := refitted(y, search.Explore(t.Context(), random, 3, 200)...); got > least*(1+1e-9) {
			t.Errorf("%g, where enumeration gives %g", got, least)
		}
	}
}
