package linalg

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Gram solves (c·I + s·AᵀA)x = h for any c and s from one eigendecomposition
// of the smaller side of A, so that no slider forces a new factorisation.
//
//	wide A:  AAᵀ = U·diag(e)·Uᵀ,  B = UᵀA,  x = (h − s·Bᵀ[Bh/(c + s·e)])/c
//	tall A:  AᵀA = V·diag(e)·Vᵀ,  B = Vᵀ,   x = Bᵀ[Bh/(c + s·e)]
//
// It is safe for concurrent use.
type Gram struct {
	basis  *mat.Dense // B
	values []float64  // e, ascending
	wide   bool
}

// NewGram decomposes A, which must not change while this runs.
func NewGram(ctx context.Context, a *mat.Dense) (*Gram, error) {
	return abandonable(ctx, func() (*Gram, error) {
		var eigen mat.EigenSym
		if !eigen.Factorize(smallerGram(a), true) {
			return nil, errNoEigenvalues
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g := &Gram{basis: mat.DenseCopyOf(eigen.RawQ().T()), values: eigen.Values(nil), wide: isWide(a)}
		for i, e := range g.values {
			g.values[i] = max(e, 0) // rounding can take a zero eigenvalue below 0
		}
		if g.wide {
			var rotated mat.Dense
			rotated.Mul(g.basis, a)
			g.basis = &rotated
		}
		return g, nil
	})
}

// SquaredNorm returns ‖A‖₂².
func (g *Gram) SquaredNorm() float64 { return g.values[len(g.values)-1] }

// Solve sets x to (c·I + s·AᵀA)⁻¹h, for c > 0 and s ≥ 0. x must not overlap h.
func (g *Gram) Solve(x []float64, c, s float64, h []float64) {
	if g.wide {
		floats.ScaleTo(x, 1/c, h)
	} else {
		clear(x)
	}
	// One pass over B serves both products.
	for i, e := range g.values {
		row := g.basis.RawRowView(i)
		weight := floats.Dot(row, h) / (c + s*e)
		if g.wide {
			weight *= -s / c
		}
		floats.AddScaled(x, weight, row)
	}
}
