// Package prox holds proximal maps and projections.
package prox

import "math"

// Clip returns the point of [lower, upper] nearest to u.
func Clip(u, lower, upper float64) float64 { return min(max(u, lower), upper) }

// Hard returns the minimiser of weight·[w ≠ 0] + ½(w − u)²: u if it is worth
// its price, and otherwise 0. A tie goes to 0.
func Hard(u, weight float64) float64 {
	if math.Abs(u) <= math.Sqrt(2*weight) {
		return 0
	}
	return u
}
