package bregman

import (
	"slices"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// Proximal is the commonest block: f is known by its proximal map, A is a
// multiple of the identity, and the distance is ½‖x − Old‖².
type Proximal struct {
	f prox.Map
	a float64
	n int
}

// NewProximal returns the block of n variables with term f and matrix a·I.
func NewProximal(f prox.Map, a float64, n int) *Proximal {
	return &Proximal{f: f, a: a, n: n}
}

// Len implements Block.
func (b *Proximal) Len() int { return b.n }

// AddImage implements Block.
func (b *Proximal) AddImage(dst, x []float64) { linalg.AddScaled(dst, b.a, x) }

// AddTransposed adds scale·Aᵀv to dst.
func (b *Proximal) AddTransposed(dst []float64, scale float64, v []float64) {
	linalg.AddScaled(dst, scale*b.a, v)
}

// Minimise implements Block.
func (b *Proximal) Minimise(x []float64, s Subproblem) {
	step := 1 / (s.Rho*b.a*b.a + s.Weight)
	target := slices.Grow(s.scratch[:0], b.n)[:b.n] // which allocates only for a caller's own Subproblem
	linalg.AddScaledTo(target, s.Old, -step, s.Slope)
	linalg.AddScaled(target, -step*s.Rho*b.a, s.Gap)
	b.f.Prox(x, target, step)
}

// Value implements Block.
func (b *Proximal) Value(x []float64) float64 { return b.f.Value(x) }
