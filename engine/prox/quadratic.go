package prox

import "admmlab/engine/linalg"

// Quadratic is (Weight/2)‖v − Centre‖².
type Quadratic struct {
	Centre []float64
	Weight float64
}

// Prox implements Map.
func (q Quadratic) Prox(v, u []float64, step float64) {
	share := 1 / (1 + step*q.Weight)
	offset := linalg.SubTo(v, u, q.Centre)
	linalg.AddScaledTo(v, q.Centre, share, offset)
}

// Value implements Map.
func (q Quadratic) Value(v []float64) float64 {
	distance := linalg.Distance(v, q.Centre)
	return q.Weight / 2 * distance * distance
}
