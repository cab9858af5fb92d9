package prox

import (
	"math"

	"admmlab/engine/linalg"

	"gonum.org/v1/gonum/floats"
)

// The functions here are convex, and finite everywhere.

// Hinge is Σ max(0, 1 − vᵢ).
type Hinge struct{}

// Prox implements Map.
func (Hinge) Prox(v, u []float64, step float64) {
	for i, value := range u {
		v[i] = max(value, min(value+step, 1))
	}
}

// Value implements Map.
func (Hinge) Value(v []float64) (sum float64) {
	for _, value := range v {
		sum += max(0, 1-value)
	}
	return sum
}

// Logistic is Σ log(1 + exp(−vᵢ)).
type Logistic struct{}

// Prox implements Map, by Newton's method on v − u = step/(1 + eᵛ). It starts
// from the point of [u, u + step] nearest 0, from which it cannot overshoot.
func (Logistic) Prox(v, u []float64, step float64) {
	for i, value := range u {
		t := Clip(0, value, value+step)
		for change := 1.0; math.Abs(change) >= 1e-5*max(1, 1e-9*math.Abs(t)); t -= change {
			miss := 1 / (1 + math.Exp(t))
			change = (t - value - step*miss) / (1 + step*miss*(1-miss))
		}
		v[i] = t
	}
}

// Value implements Map.
func (Logistic) Value(v []float64) (sum float64) {
	for _, value := range v {
		sum += max(-value, 0) + math.Log1p(math.Exp(-math.Abs(value)))
	}
	return sum
}

// PairNorms is Σ ‖(vᵢ, vₙ₊ᵢ)‖ for a v of 2n entries. Of an image's gradient, it is the total variation.
type PairNorms struct{}

// Prox implements Map.
func (PairNorms) Prox(v, u []float64, step float64) {
	linalg.ShrinkPairs(v, u, step)
}

// Value implements Map.
func (PairNorms) Value(v []float64) (sum float64) {
	n := len(v) / 2
	for i, first := range v[:n] {
		sum += math.Sqrt(first*first + v[n+i]*v[n+i])
	}
	return sum
}

// MaxNorm is ‖v‖∞.
type MaxNorm struct{}

// Prox implements Map. It is what the projection on the dual ball leaves of u.
func (MaxNorm) Prox(v, u []float64, step float64) {
	l1Ball{radius: step}.Prox(v, u, 1)
	floats.SubTo(v, u, v)
}

// Value implements Map.
func (MaxNorm) Value(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }
