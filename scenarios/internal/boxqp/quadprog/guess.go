package quadprog

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// This file guesses where the solution lies, and how far away.

// origin returns the point of the box nearest 0, with each slack variable taking up what it can of its row.
// A loose inequality then has no say in the problem's size.
func (p *Problem) origin() []float64 {
	x, column := p.clip(make([]float64, len(p.R))), make([]float64, len(p.B))
	for j := range x {
		rows := linalg.Support(mat.Col(column, j, p.A))
		if len(rows) == 1 && p.R[j] == 0 && linalg.Largest(p.Q.RawRowView(j)) == 0 {
			i := rows[0]
			excess := linalg.Dot(p.A.RawRowView(i), x) - p.B[i]
			x[j] = prox.Clip(x[j]-excess/column[i], p.Lower[j], p.Upper[j])
		}
	}
	return x
}

// expectedSize guesses how far the solution is from the origin: as far as the rows force it, or else as far as
// the linear term pulls and the bounds allow. It errs on the near side, which makes a stopping test stricter.
func (s *Scaled) expectedSize() float64 {
	forced, pull := linalg.Largest(s.B), share(linalg.Largest(s.R), s.Norm)
	allowed := s.typicalBound(forced > 0)
	if pull > 0 && (s.IsConvex() || math.IsInf(allowed, 0)) {
		allowed = min(allowed, pull)
	}
	switch {
	case math.IsInf(allowed, 0):
		return cmp.Or(forced, 1)
	case forced == 0:
		return allowed
	}
	return max(forced, 1e-6*allowed) // since b may be mere rounding
}

// typicalBound returns the median distance of the bounds from the origin, or +Inf if there is none. It can leave
// out those so large that they may stand for no bound.
func (s *Scaled) typicalBound(mistrustsLarge bool) float64 {
	const large = 1e7
	var distances []float64
	given := slices.Concat(s.given.Lower, s.given.Upper)
	for k, bound := range slices.Concat(s.Lower, s.Upper) {
		if bound != 0 && !math.IsInf(bound, 0) && (!mistrustsLarge || math.Abs(given[k]) < large) {
			distances = append(distances, math.Abs(bound))
		}
	}
	if distances == nil {
		return math.Inf(1)
	}
	slices.Sort(distances)
	return distances[(len(distances)-1)/2]
}
