package composite_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine/composite"
	"admmlab/engine/linalg"
)

// leastMisfits gives the optimum for each number of jumps, by trying every start of every piece.
func leastMisfits(y []float64) (misfits []float64) {
	misfit := func(from, to int) float64 { return stat.PopVariance(y[from:to], nil) * float64(to-from) }
	cost := make([]float64, len(y)+1)
	for end := 1; end <= len(y); end++ {
		cost[end] = misfit(0, end)
	}
	for range y {
		misfits = append(misfits, cost[len(y)])
		for end := len(y); end > 0; end-- {
			for start := 1; start < end; start++ {
				cost[end] = min(cost[end], cost[start]+misfit(start, end))
			}
		}
	}
	return misfits
}

func TestPruningNeverLosesTheBestSegments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	kinds := []func(i int) float64{
		func(int) float64 { return random.NormFloat64() },
		func(int) float64 { return float64(random.IntN(3)) },
		func(int) float64 { return float64(random.IntN(8) / 7) },
		func(int) float64 { return 7 },
		func(i int) float64 { return float64(i) },
		func(i int) float64 { return float64(i / 5 % 2) },
		func(i int) float64 { return 1e8*float64(i/12) + random.NormFloat64() },
	}
	for trial := range 280 {
		y := make([]float64, 2+random.IntN(28))
		for i := range y {
			y[i] = kinds[trial%len(kinds)](i)
		}
		for k, want := range leastMisfits(y) {
			x, err := composite.BestSegments(t.Context(), y, k)
			if got := math.Pow(linalg.Distance(x, y), 2); err != nil || math.Abs(got-want) > 1e-6*want+1e-12 {
				t.Fatalf("k = %d on %v: %g, want %g (%v)", k, y, got, want, err)
			}
		}
	}
}

func TestBestSegmentsGivesUpAtItsLimit(t *testing.T) {
	y := make([]float64, 20000)
	for i := range y {
		y[i] = float64(i)
	}
	if x, err := composite.BestSegmentsWithin(t.Context(), y, 5, 1e6); x != nil || err != nil {
		t.Errorf("got %d points, and %v", len(x), err)
	}
}
