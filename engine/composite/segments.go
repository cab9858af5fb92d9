package composite

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// BestSegments returns the x nearest to y among those with at most k jumps: the
// exact optimum of the piecewise-constant problem, in O(kn²) time.
//
// A piece's best level is its mean, which takes (its sum)²/(its length) off ‖y‖².
// gain[j] is the most that can be taken off the first j points with the pieces so far.
func BestSegments(ctx context.Context, y []float64, k int) ([]float64, error) {
	n := len(y)
	k = min(max(k, 0), n-1)
	// The sums are of y less its mean, so that a large offset does not drown the gains.
	mean, sums := stat.Mean(y, nil), make([]float64, n+1)
	for i, value := range y {
		sums[i+1] = sums[i] + value - mean
	}
	gain := make([]float64, n+1)
	floats.AddConst(math.Inf(-1), gain[1:])

	starts := make([][]int32, k+1) // of the last piece, for each number of pieces and each end
	for piece := range starts {
		starts[piece] = make([]int32, n+1)
		for end := n; end > piece; end-- { // downwards, so that gain[:end] is still the last round's
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			gain[end] = math.Inf(-1)
			for start := piece; start < end; start++ {
				sum := sums[end] - sums[start]
				if total := gain[start] + sum*sum/float64(end-start); total > gain[end] {
					gain[end], starts[piece][end] = total, int32(start)
				}
			}
		}
	}

	x := make([]float64, n)
	for piece, end := k, n; piece >= 0; piece-- {
		start := int(starts[piece][end])
		floats.AddConst(stat.Mean(y[start:end], nil), x[start:end])
		end = start
	}
	return x, nil
}
