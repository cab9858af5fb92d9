package program

import (
	"math"

	"admmlab/engine/linalg"
)

// Epigraph returns the set of the (v, t) with f(v) ≤ t, for a convex f, where t is the last entry. The nearest point
// to (u, s) is (prox of λf at u, s + λ), for the one λ ≥ 0 that puts it in the set; so any function that has a proximal
// map can be constrained. With isFixed, t is a constant of the problem, which the projection leaves alone.
func Epigraph(f Term, isFixed bool) Term {
	if isFixed {
		return &epigraph{f: f}
	}
	return &epigraph{f: f, give: 1}
}

type epigraph struct {
	f    Term
	give float64 // how far t moves for each unit of λ
}

func (*epigraph) Value([]float64) float64 { return 0 }

func (e *epigraph) Prox(v, u []float64, _ float64) { e.project(v, u) }

// leastMultiplier is a λ so small that a proximal map only projects on its function's domain.
const leastMultiplier = 1e-100

// project returns λ.
func (e *epigraph) project(whole, given []float64) float64 {
	n := len(given) - 1
	v, u, s := whole[:n], given[:n], given[n]
	value := e.f.Value(u)
	if value <= s {
		if copy(whole, given); SpectrumOf(e.f) != nil {
			e.f.Prox(v, u, 0) // which notes the spectrum
			copy(v, u)
		}
		return 0
	}
	slack := func(lambda float64) float64 {
		e.f.Prox(v, u, lambda)
		return s + e.give*lambda - e.f.Value(v)
	}
	if whole[n] = s; math.IsInf(value, 1) && slack(leastMultiplier) >= 0 {
		return leastMultiplier
	}
	guess := min(value-s, max(linalg.Largest(given), 1e-8))
	lambda := RootAbove(slack, s-value, guess, 2e-16*math.Abs(s))
	if e.give > 0 {
		whole[n] = max(s, e.f.Value(v))
	}
	return lambda
}

// Jacobian takes from f's the one direction that would leave the boundary, which is (J·∇f, −1).
func (e *epigraph) Jacobian(v, u []float64, _ float64) Jacobian {
	n := len(u) - 1
	lambda := e.project(make([]float64, n+1), u)
	if lambda == 0 {
		return Uniform(n+1, 1)
	}
	j := e.f.Jacobian(v[:n], u[:n], lambda)
	slope := linalg.Combine(make([]float64, n), 1/lambda, u[:n], -1/lambda, v[:n])
	across := j.Apply(slope)
	j.Slopes = append(j.Slopes, 1)
	if stiffness := e.give + linalg.Dot(slope, across); stiffness > 0 && lambda > leastMultiplier {
		j.Outers = append(j.Outers, Outer{Weight: -1 / stiffness, Values: append(across, -e.give)})
	}
	return j
}

// EpigraphMultiplier returns that of the inequality f(v) ≤ t, from the multipliers y of the rows (v, t).
func EpigraphMultiplier(f Term, isFixed bool, v, y []float64) float64 {
	if !isFixed {
		return max(-y[len(y)-1], 0)
	}
	e, u := epigraph{f: f}, linalg.AddScaledTo(make([]float64, len(v)), v, 1, y)
	u[len(u)-1] = v[len(v)-1]
	return e.project(make([]float64, len(v)), u)
}

// Excess returns a number that is positive just where v is outside a term's set. For an epigraph it is f(v) − t, and
// otherwise the distance. scratch is like v.
func Excess(t Term, v, scratch []float64) float64 {
	switch t := t.(type) {
	case *epigraph:
		return t.f.Value(v[:len(v)-1]) - v[len(v)-1]
	case scaled:
		return Excess(t.Term, v, scratch)
	case *groups:
		worst := math.Inf(-1)
		for j, term := range t.terms {
			worst = max(worst, Excess(term, t.gather(t.v, v, j), t.u))
		}
		return worst
	}
	t.Prox(scratch, v, 1)
	if distance := linalg.Distance(scratch, v); distance > 1e-12*linalg.Norm(v) {
		return distance
	}
	return -1
}
