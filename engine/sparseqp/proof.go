// Proofs that a problem has no solution, from the difference of two iterates: Banjac, Goulart, Stellato and Boyd,
// "Infeasibility Detection in the Alternating Direction Method of Multipliers for Convex Optimization".

package sparseqp

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
)

// A Proof is in the given units, with a largest entry of ±1. One of its vectors is nil.
type Proof struct {
	// Weights add the rows up to 0ᵀx ≤ a negative number, taking u where they are positive and l where negative.
	Weights []float64
	// Ray is a direction that no row stops, and along which the objective falls without end.
	Ray []float64
	// Feasible says that some x is known to meet the rows. Without one, a ray does not prove the problem unbounded.
	Feasible bool
}

// cancelled is the share of its terms below which a sum counts as 0.
const cancelled = 1e-9

func (f *form) prove(last, next point) *Proof {
	if weights := cleanDifference(next.y, last.y); f.contradicts(weights) {
		return &Proof{Weights: normalised(times(weights, f.rows))}
	}
	ray := cleanDifference(next.x, last.x)
	if f.fallsAlong(ray) {
		return &Proof{Ray: normalised(times(ray, f.variables))}
	}
	return nil
}

// settle finds out whether a ray has a feasible point to begin from, by solving with no objective. The iterates that
// gave the ray cannot tell: they are so large that any violation looks small beside them.
func (p *Problem) settle(ctx context.Context, ray *Proof) *Proof {
	found, err := p.feasibility.Get(func() (*Polished, error) {
		d, n := p.given.Data, p.given.A.Cols
		d.P, d.Q, d.R = sparse.New(n, n, nil), make([]float64, n), 0
		rowsAlone, err := NewProblem(ctx, d)
		if err != nil {
			return nil, err
		}
		polished := rowsAlone.Polish(ctx, make([]float64, n), nil)
		return &polished, ctx.Err()
	})
	if err != nil {
		return ray
	}
	return cmp.Or(found.Proof, &Proof{Ray: ray.Ray, Feasible: found.Converged})
}

// cleanDifference leaves out the entries that have all but settled.
func cleanDifference(next, last []float64) []float64 {
	difference := linalg.SubTo(make([]float64, len(next)), next, last)
	return linalg.Hard(difference, difference, 1e-10*linalg.Largest(difference))
}

func normalised(v []float64) []float64 {
	floats.Scale(1/linalg.Largest(v), v)
	return v
}

func allCancel(sums, terms []float64) bool {
	for i, sum := range sums {
		if !(math.Abs(sum) <= cancelled*terms[i]) {
			return false
		}
	}
	return true
}

func (f *form) contradicts(weights []float64) bool {
	var sum, terms float64
	for i, weight := range weights {
		bound := f.Upper[i]
		if weight < 0 {
			bound = f.Lower[i]
		}
		if weight != 0 {
			sum, terms = sum+weight*bound, terms+math.Abs(weight*bound)
		}
	}
	return sum < -1e3*cancelled*terms &&
		allCancel(f.A.TransposeTimes(weights), f.absA.TransposeTimes(magnitudes(weights)))
}

func (f *form) fallsAlong(ray []float64) bool {
	sizes, blocked := magnitudes(ray), f.A.Times(ray)
	for i, rate := range blocked {
		if rate > 0 && math.IsInf(f.Upper[i], 1) || rate < 0 && math.IsInf(f.Lower[i], -1) {
			blocked[i] = 0
		}
	}
	if !allCancel(blocked, f.absA.Times(sizes)) {
		return false
	}
	bend, bendTerms := f.P.Times(ray), f.absP.Times(sizes)
	return floats.Dot(bend, ray) < -1e3*cancelled*floats.Dot(bendTerms, sizes) ||
		allCancel(bend, bendTerms) && floats.Dot(f.Q, ray) < -1e3*cancelled*floats.Dot(magnitudes(f.Q), sizes)
}
