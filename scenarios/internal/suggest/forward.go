package suggest

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A Selection is what forward selection finds in a standardised table.
type Selection struct {
	Terms    int
	Variance float64 // of the noise
	Price    float64 // what a column must take off the squared residual, in variances, to be worth having
}

// SelectForward adds the most useful column again and again, and keeps the number with
// the least extended BIC, after Chen and Chen.
func SelectForward(ctx context.Context, a *mat.Dense, b []float64) Selection {
	p, n := a.Dims()
	floats.AddConst(-floats.Sum(b)/float64(p), b)
	lengths, pulls, least := make([]float64, n), make([]float64, n), 1e-5*linalg.Dot(b, b)
	for i := range p {
		for j, value := range a.RawRowView(i) {
			lengths[j] += value * value
		}
	}
	best := Selection{Variance: linalg.Dot(b, b) / float64(p), Price: math.Log(float64(p)) + 2*math.Log(float64(n))}
	score := func(terms int) float64 {
		return float64(p)*math.Log(max(linalg.Dot(b, b), least)) + float64(terms)*best.Price
	}
	var basis [][]float64
	outside, bestScore := slices.Clone(lengths), score(0)
	for len(basis) < min(n, p/3, best.Terms+15, 300) && ctx.Err() == nil {
		clear(pulls)
		linalg.AddMulTransVec(pulls, 1, a, b)
		for j, pull := range pulls {
			pulls[j] = pull * pull / outside[j]
			if !(outside[j] > 1e-9*lengths[j]) {
				pulls[j] = 0
			}
		}
		if floats.Max(pulls) == 0 {
			break
		}
		fresh := mat.Col(nil, floats.MaxIdx(pulls), a)
		for _, q := range basis {
			linalg.AddScaled(fresh, -linalg.Dot(fresh, q), q)
		}
		fresh = linalg.Unit(fresh)
		basis = append(basis, fresh)
		linalg.AddScaled(b, -linalg.Dot(b, fresh), fresh)
		clear(pulls)
		linalg.AddMulTransVec(pulls, 1, a, fresh)
		floats.Sub(outside, floats.MulTo(pulls, pulls, pulls))
		if terms := len(basis); score(terms) < bestScore {
			bestScore, best.Terms = score(terms), terms
			best.Variance = max(linalg.Dot(b, b), least) / float64(p-terms-1)
		}
	}
	return best
}
