package suggest

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A Selection is what forward selection finds in a regression. The lengths of the columns do not affect it.
type Selection struct {
	Terms    int
	Variance float64 // of the noise
	Price    float64 // what a column must take off the squared residual, in variances, to be worth having
}

// Shares of ‖b‖², for a residual that is 0 or nearly so.
const (
	rounding = 1e-12 // what is left below this is not worth a term
	// Less noise than this is assumed only if a term needs it, as solvers are slow at a tiny price.
	faintNoise = 1e-5
)

// SelectForward adds the most useful column again and again, and keeps the number with
// the least extended BIC, after Chen and Chen. It overwrites b.
func SelectForward(ctx context.Context, a linalg.Design, b []float64) Selection {
	p, n := a.Dims()
	path := &forwardPath{a: a, residual: b, pulls: make([]float64, n), lengths: a.Squares()}
	path.outside = slices.Clone(path.lengths)
	if hasIntercept(a) {
		path.include(slices.Repeat([]float64{1}, p))
	}
	total := linalg.Dot(b, b)
	best := Selection{Variance: total / float64(p), Price: math.Log(float64(p)) + 2*math.Log(float64(n))}
	score := func(terms int) float64 {
		return float64(p)*math.Log(max(linalg.Dot(b, b), rounding*total)) + float64(terms)*best.Price
	}
	bestScore, weakest := score(0), total
	for terms := 1; terms <= min(n, p/3, best.Terms+15, 300) && ctx.Err() == nil; terms++ {
		gain := path.extend()
		if gain == 0 {
			break
		}
		weakest = min(weakest, gain)
		if score(terms) < bestScore {
			freedom := float64(p - terms - 1)
			least := min(faintNoise*total/freedom, weakest/(100*best.Price))
			bestScore, best.Terms = score(terms), terms
			best.Variance = max(linalg.Dot(b, b)/freedom, least)
		}
	}
	return best
}

// hasIntercept reports whether a column is constant, or all are centred. The mean of b then counts as no term.
func hasIntercept(a linalg.Design) bool {
	p, n := a.Dims()
	sums, centred := make([]float64, n), true
	a.ApplyTranspose(sums, slices.Repeat([]float64{1}, p))
	// A column is written out only if its sum and its length leave the matter open.
	for j, square := range a.Squares() {
		sum := math.Abs(sums[j])
		if sum*sum > 0.99*float64(p)*square && floats.Min(a.Column(j)) == floats.Max(a.Column(j)) {
			return true
		}
		centred = centred && (sum <= 1e-3*math.Sqrt(square) || sum <= 1e-3*floats.Norm(a.Column(j), 1))
	}
	return centred
}

// A forwardPath is a least-squares fit that grows by a column at a time.
type forwardPath struct {
	a                linalg.Design
	residual, pulls  []float64
	basis            linalg.Basis // of the columns so far
	lengths, outside []float64    // ‖aⱼ‖², and its part outside their span
}

// extend adds the best column, and returns what that takes off the squared residual, or 0 if none helps.
func (f *forwardPath) extend() float64 {
	gains := f.products(f.residual)
	for j, pull := range gains {
		gains[j] = pull * pull / f.outside[j]
		if !(f.outside[j] > 1e-9*f.lengths[j]) {
			gains[j] = 0
		}
	}
	best := floats.MaxIdx(gains)
	gain := gains[best]
	if !(gain > 0) {
		return 0
	}
	f.include(slices.Clone(f.a.Column(best)))
	return gain
}

// include adds a column to the fit, and overwrites it.
func (f *forwardPath) include(fresh []float64) {
	f.basis.Add(fresh, 0) // which leaves it of length 1, and orthogonal to the others
	linalg.AddScaled(f.residual, -linalg.Dot(f.residual, fresh), fresh)
	loads := f.products(fresh)
	floats.Sub(f.outside, floats.MulTo(loads, loads, loads))
}

// products returns Aᵀv, until the next call.
func (f *forwardPath) products(v []float64) []float64 {
	f.a.ApplyTranspose(f.pulls, v)
	return f.pulls
}
