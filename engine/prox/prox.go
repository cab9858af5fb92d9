// Package prox holds proximal maps and projections.
package prox

import "admmlab/engine/internal/kernel"

// A Map is a function P, not necessarily convex, that is known by its proximal
// map. For a set, P is 0 on it and the map is the projection. A Map may keep
// scratch memory, so it is for the use of one goroutine.
type Map interface {
	// Prox sets v to a minimiser of step·P(v) + ½‖v − u‖². v does not overlap u.
	// On entry it holds the previous result, which may serve to break ties.
	Prox(v, u []float64, step float64)
	// Value returns P(v), for a v that Prox has produced.
	Value(v []float64) float64
}

// A Marker is a Map whose pattern is something other than the nonzeros of v.
type Marker interface {
	Map
	// Marks reports whether entry i, with this value, is on in the pattern.
	Marks(i int, value float64) bool
}

// Clip returns the point of [lower, upper] nearest to u.
func Clip(u, lower, upper float64) float64 { return kernel.Between(u, lower, upper) }
