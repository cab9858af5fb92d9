package program

import (
	"math"

	"admmlab/engine/prox"
	"admmlab/scenarios/internal/program/tape"
)

// Entrywise is the term Σ At(vᵢ). Shrink is the proximal map of one entry, and Slope its derivative.
type Entrywise struct {
	At     func(v float64) float64
	Shrink func(u, step float64) float64
	Slope  func(v, u, step float64) float64
}

// Value implements Term.
func (e Entrywise) Value(v []float64) (sum float64) {
	for _, value := range v {
		sum += e.At(value)
	}
	return sum
}

// Prox implements Term.
func (e Entrywise) Prox(v, u []float64, step float64) {
	for i, value := range u {
		v[i] = e.Shrink(value, step)
	}
}

// Jacobian implements Term.
func (e Entrywise) Jacobian(v, u []float64, step float64) Jacobian {
	j := Uniform(len(v), 0)
	for i, value := range v {
		j.Slopes[i] = e.Slope(value, u[i], step)
	}
	return j
}

// Repeated implements Repeatable.
func (e Entrywise) Repeated(int) Term { return e }

// OfPenalty returns the term of a penalty with a corner at 0. bend is its second derivative at a size above 0.
func OfPenalty(p prox.Penalty, bend func(size float64) float64) Entrywise {
	return Entrywise{
		At:     func(v float64) float64 { return p.At(math.Abs(v)) },
		Shrink: func(u, step float64) float64 { return math.Copysign(p.Shrink(math.Abs(u), step), u) + 0 },
		Slope: func(v, _, step float64) float64 {
			if v == 0 {
				return 0
			}
			return 1 / (1 + step*bend(math.Abs(v)))
		},
	}
}

// OfCurve returns the term of sign·curve, which must be convex. With isPositive, its domain is v ≥ 0.
func OfCurve(curve tape.Curve, sign float64, isPositive bool) Entrywise {
	c := convexCurve{curve, sign, isPositive}
	return Entrywise{c.at, c.shrink, c.slope}
}

type convexCurve struct {
	curve      tape.Curve
	sign       float64
	isPositive bool
}

func (c convexCurve) at(v float64) float64 {
	value, _, _ := c.curve(v)
	if c.isPositive && v < 0 || math.IsNaN(value) {
		return math.Inf(1)
	}
	return c.sign * value
}

// shrink solves v + step·f′(v) = u by Newton's method, within a bracket that it halves when that strays.
func (c convexCurve) shrink(u, step float64) float64 {
	low, high, v := math.Inf(-1), math.Inf(1), u
	if c.isPositive {
		if _, slope, _ := c.curve(0); step*c.sign*slope >= u || step == 0 && u <= 0 {
			return 0
		}
		low, v = 0, max(u, math.Sqrt(step))
	}
	for last, count := math.Inf(1), 0; count < 200; count++ {
		_, slope, bend := c.curve(v)
		excess := v - u + step*c.sign*slope
		if excess < 0 {
			low = v
		} else {
			high = v
		}
		next := v - excess/(1+step*c.sign*bend)
		if math.Abs(next-v) <= 4e-16*math.Abs(v) {
			return next
		}
		if !(low < next && next < high) || math.Abs(next-v) > last/2 && count%2 == 1 {
			next = between(low, high)
		}
		if next == low || next == high {
			break
		}
		v, last = next, math.Abs(next-v)
	}
	return v
}

// between is middle for any two numbers, one of which may be infinite.
func between(low, high float64) float64 {
	switch {
	case low < 0 && high > 0:
		return 0
	case low < 0:
		return -between(-high, -low)
	case math.IsInf(high, 1):
		return 4*low + 1
	}
	return middle(low, high)
}

func (c convexCurve) slope(v, _, step float64) float64 {
	if c.isPositive && v == 0 {
		return 0
	}
	_, _, bend := c.curve(v)
	return 1 / (1 + step*c.sign*bend)
}
