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
	// Each Newton step waits for the last, so several entries take theirs in turn.
	const together = 8
	for first := 0; first < len(u); first += together {
		var given, change [together]float64 // v may be u
		t := v[first:][:copy(given[:], u[first:])]
		for i := range t {
			t[i], change[i] = Clip(0, given[i], given[i]+step), 1
		}
		for moving := true; moving; {
			moving = false
			for i := range t {
				if math.Abs(change[i]) >= 1e-5*max(1, 1e-9*math.Abs(t[i])) {
					miss := 1 / (1 + math.Exp(t[i]))
					change[i] = (t[i] - given[i] - step*miss) / (1 + step*miss*(1-miss))
					t[i], moving = t[i]-change[i], true
				}
			}
		}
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
func (PairNorms) Prox(v, u []float64, step float64) { linalg.ShrinkPairs(v, u, step) }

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
func (MaxNorm) Value(v []float64) float64 { return linalg.Largest(v) }
