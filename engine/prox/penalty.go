package prox

import (
	"math"

	"admmlab/engine/linalg"
)

// A Penalty is an even function p of one number. Where two points tie as its
// proximal map, the one nearer 0 is chosen.
type Penalty interface {
	// At returns p(w), for w ≥ 0.
	At(w float64) float64
	// Shrink returns the minimiser of step·p(w) + ½(w − a)², for a ≥ 0.
	Shrink(a, step float64) float64
}

// Sum is the Map P(v) = Σ p(vᵢ).
type Sum struct{ Penalty }

// Prox implements Map.
func (s Sum) Prox(v, u []float64, step float64) {
	if l1, ok := s.Penalty.(L1); ok { // the commonest, by the vector kernels
		linalg.Soft(v, u, step*l1.Gamma)
		return
	}
	for i, value := range u {
		v[i] = s.Shrink(math.Abs(value), step)
		if value < 0 && v[i] != 0 {
			v[i] = -v[i]
		}
	}
}

// Value implements Map.
func (s Sum) Value(v []float64) (sum float64) {
	for _, value := range v {
		if value != 0 {
			sum += s.At(math.Abs(value))
		}
	}
	return sum
}

// cheaper returns whichever of two candidates, the smaller first, costs less.
func cheaper[P Penalty](p P, a, step, small, large float64) float64 {
	cost := func(w float64) float64 { return step*p.At(w) + (w-a)*(w-a)/2 }
	if cost(large) < cost(small) {
		return large
	}
	return small
}

// L1 is γ|w|, the lasso's penalty, and the only convex one here.
type L1 struct{ Gamma float64 }

// At implements Penalty.
func (p L1) At(w float64) float64 { return p.Gamma * w }

// Shrink implements Penalty.
func (p L1) Shrink(a, step float64) float64 { return max(a-step*p.Gamma, 0) }

// L0 is γ for every w but 0.
type L0 struct{ Gamma float64 }

// At implements Penalty.
func (p L0) At(w float64) float64 {
	if w == 0 {
		return 0
	}
	return p.Gamma
}

// Shrink implements Penalty.
func (p L0) Shrink(a, step float64) float64 { return Hard(a, step*p.Gamma) }

// Hard returns the minimiser of weight·[w ≠ 0] + ½(w − u)²: u if it is worth
// its price, and otherwise 0.
func Hard(u, weight float64) float64 {
	if math.Abs(u) <= math.Sqrt(2*weight) {
		return 0
	}
	return u
}

// LHalf is γ√|w|.
type LHalf struct{ Gamma float64 }

// At implements Penalty.
func (p LHalf) At(w float64) float64 { return p.Gamma * math.Sqrt(w) }

// Shrink implements Penalty. Above the threshold it is the largest root of a cubic in √w.
func (p LHalf) Shrink(a, step float64) float64 {
	weight := step * p.Gamma
	if a*a*a <= 1.5*1.5*1.5*weight*weight {
		return 0
	}
	angle := math.Acos(weight / 4 * (3 / a) * math.Sqrt(3/a))
	return 2 * a / 3 * (1 + math.Cos(2*(math.Pi-angle)/3))
}

// CappedL1 is γ·min(|w|, θ), for θ > 0.
type CappedL1 struct{ Gamma, Theta float64 }

// At implements Penalty.
func (p CappedL1) At(w float64) float64 { return p.Gamma * min(w, p.Theta) }

// Shrink implements Penalty.
func (p CappedL1) Shrink(a, step float64) float64 {
	return cheaper(p, a, step, min(L1{p.Gamma}.Shrink(a, step), p.Theta), max(a, p.Theta))
}

// MCP is the minimax concave penalty, for θ > 1: its slope falls from γ at 0 to nothing at θγ.
type MCP struct{ Gamma, Theta float64 }

// At implements Penalty.
func (p MCP) At(w float64) float64 {
	w = min(w, p.Theta*p.Gamma)
	return p.Gamma*w - w*w/(2*p.Theta)
}

// Shrink implements Penalty.
func (p MCP) Shrink(a, step float64) float64 {
	if step >= p.Theta { // the subproblem is no longer convex, which the usual formula overlooks
		return Hard(a, step*p.At(math.Inf(1)))
	}
	return min(L1{p.Gamma}.Shrink(a, step)/(1-step/p.Theta), a)
}

// SCAD is the smoothly clipped absolute deviation, for θ > 2: its slope is γ up
// to γ, and then falls to nothing at θγ.
type SCAD struct{ Gamma, Theta float64 }

// At implements Penalty.
func (p SCAD) At(w float64) float64 {
	w = min(w, p.Theta*p.Gamma)
	beyond := max(w-p.Gamma, 0)
	return p.Gamma*w - beyond*beyond/(2*(p.Theta-1))
}

// Shrink implements Penalty.
func (p SCAD) Shrink(a, step float64) float64 {
	soft := L1{p.Gamma}.Shrink(a, step)
	switch {
	case step >= p.Theta-1: // as for MCP
		return cheaper(p, a, step, min(soft, p.Gamma), max(a, p.Theta*p.Gamma))
	case a <= p.Gamma*(1+step):
		return soft
	}
	return min(((p.Theta-1)*a-p.Theta*step*p.Gamma)/(p.Theta-1-step), a)
}
