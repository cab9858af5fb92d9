package sparseqp

import (
	"math"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"

	"gonum.org/v1/gonum/floats"
)

// This file measures how far a point is from the KKT conditions.

// kktErrors are each a share of the terms that make them up.
type kktErrors struct {
	violation    float64 // of the worst row
	stationarity float64 // of the worst variable
	gap          float64 // what the two may be worth of the objective
}

func (e kktErrors) worst() float64 { return max(e.violation, e.stationarity, e.gap) }

// Each entry of a vector counts for at least a share of the largest. Without that, the error in an entry that should
// be 0 would be the whole of its terms. The polish holds itself to a far smaller share than it asks of an answer.
const negligible, minor = 1e-6, 1e-2

func (f *form) padded(x []float64, floor float64) []float64 {
	sizes := magnitudes(x)
	floats.AddConst(floor*max(linalg.Largest(x), f.least), sizes)
	return sizes
}

func (f *form) errorsAt(at point, floor float64) (e kktErrors) {
	sizes, px := f.padded(at.x, floor), f.P.Times(at.x)
	rowTerms, atStake := f.absA.Times(sizes), 0.0
	for i, value := range f.A.Times(at.x) {
		nearest := prox.Clip(value, f.Lower[i], f.Upper[i])
		e.violation = max(e.violation, share(math.Abs(value-nearest), max(rowTerms[i], math.Abs(nearest))))
		switch y := at.y[i]; {
		case y > 0:
			atStake += y * math.Abs(f.Upper[i]-value)
		case y < 0:
			atStake -= y * math.Abs(f.Lower[i]-value)
		}
	}
	slopes, terms := f.A.TransposeTimes(at.y), f.absP.Times(sizes)
	floats.Add(terms, magnitudes(f.Q))
	objectiveTerms := floats.Dot(terms, f.padded(at.x, negligible))
	floats.Add(terms, f.absA.TransposeTimes(magnitudes(at.y)))
	floats.AddConst(floor*linalg.Largest(terms), terms)
	for j, x := range at.x {
		slope := math.Abs(slopes[j] + px[j] + f.Q[j])
		e.stationarity = max(e.stationarity, share(slope, terms[j]))
		atStake += slope * math.Abs(x)
	}
	// The objective may be a small difference of large terms, r among them.
	e.gap = share(atStake, min(math.Abs(f.objective(at.x, px))*f.cost, objectiveTerms)+1e-4*objectiveTerms)
	if objectiveTerms == 0 { // any feasible point is a solution, with multipliers of 0
		e.stationarity, e.gap = 0, 0
	}
	return e
}

// CountActive returns how many inequalities an x in the given units lies on.
func (p *Problem) CountActive(x []float64) (count int) {
	f := p.balanced
	for row, active := range f.onBounds(over(x, f.variables)) {
		if active > 0 && !f.isEquality(row) {
			count++
		}
	}
	return count
}
