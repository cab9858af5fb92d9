package linalg

import (
	"cmp"
	"context"
	"math"

	"admmlab/engine/parallel"

	"gonum.org/v1/gonum/blas"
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
	eigen *Eigen     // e, with B for its vectors
	left  *mat.Dense // Uᵀ, or nil for a tall A
	wide  bool
}

// NewGram decomposes A, which must not change afterwards.
func NewGram(ctx context.Context, a *mat.Dense) (*Gram, error) {
	if !parallel.IsSharing(ctx) {
		return newGram(ctx, a)
	}
	rows, _ := a.Dims()
	entries := append(mat.DenseCopyOf(a).RawMatrix().Data, float64(rows))
	return parallel.Shared(ctx, entries, func() (*Gram, error) { return newGram(ctx, a) })
}

func newGram(ctx context.Context, a *mat.Dense) (*Gram, error) {
	return abandonable(ctx, func() (*Gram, error) {
		eigen, err := decompose(smallerGram(a))
		if err != nil || ctx.Err() != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		for i, e := range eigen.values {
			eigen.values[i] = max(e, 0) // rounding can take a zero eigenvalue below 0
		}
		g := &Gram{eigen: eigen, wide: isWide(a)}
		if g.wide {
			g.left = eigen.vectors
			eigen.vectors = matrixProduct(g.left, a)
		}
		return g, nil
	})
}

// SquaredNorm returns ‖A‖₂².
func (g *Gram) SquaredNorm() float64 { return g.eigen.values[0] }

// Rank returns the number of A's singular values that stand clear of rounding.
func (g *Gram) Rank() int {
	return floats.Count(func(e float64) bool { return e > 1e-13*g.SquaredNorm() }, g.eigen.values)
}

// Solve sets x to (c·I + s·AᵀA)⁻¹h, for c > 0 and s ≥ 0. x must not overlap h.
func (g *Gram) Solve(x []float64, c, s float64, h []float64) { g.solve(x, c, s, h, false) }

// solveSquared sets x to (c·I + s·(AᵀA)²)⁻¹h.
func (g *Gram) solveSquared(x []float64, c, s float64, h []float64) { g.solve(x, c, s, h, true) }

func (g *Gram) solve(x []float64, c, s float64, h []float64, squared bool) {
	scale := 1.0
	if g.wide {
		floats.ScaleTo(x, 1/c, h)
		scale = -s / c
	} else {
		clear(x)
	}
	weigh := weighing{e: g.eigen.values, c: c, s: s, squared: squared, raised: squared && g.wide}
	pass{a: g.eigen.vectors.RawMatrix(), x: h, weigh: weigh, scale: scale, dst: x}.run()
}

// Root returns a square R with RᵀR = AᵀA. For a tall A, it stands in for A at a fraction of the cost.
func Root(ctx context.Context, a *mat.Dense) (*mat.Dense, error) {
	return abandonable(ctx, func() (*mat.Dense, error) {
		eigen, err := decompose(gramMatrix(blas.Trans, a))
		if err != nil {
			return nil, err
		}
		for i, value := range eigen.values {
			floats.Scale(math.Sqrt(max(value, 0)), eigen.vectors.RawRowView(i))
		}
		return eigen.vectors, nil
	})
}
