// Package alm minimises a smooth function, convex or not, subject to Ax = b and
// bounds on x, by the augmented Lagrangian methods of Zhang and Luo, "A Proximal
// Alternating Direction Method of Multiplier for Linearly Constrained Nonconvex
// Minimization". What they find is a stationary point, not a global minimum.
package alm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// Constraints says that Ax = B and Lower ≤ x ≤ Upper. Bounds may be infinite.
type Constraints struct {
	A            *mat.Dense
	B            []float64
	Lower, Upper []float64
}

// A Problem is an objective, its constraints and a starting point.
type Problem struct {
	f            smooth.Function
	a, columns   *mat.Dense // A and Aᵀ
	b            []float64
	lower, upper []float64
	x0           []float64
	sigma2       float64   // σ² = ‖A‖₂²
	splits       *sync.Map // from a count to its blocks, whose norms are costly

	scaling func(context.Context) (*Scaling, error) // may be nil
}

// NewProblem checks and copies the constraints and the start. An f that is a
// [smooth.Quadratic] is updated entry by entry, which is much the quickest.
func NewProblem(ctx context.Context, f smooth.Function, c Constraints, x0 []float64) (*Problem, error) {
	if err := linalg.CheckSystem("A", c.A, "b", c.B); err != nil {
		return nil, err
	}
	_, n := c.A.Dims()
	if f == nil || !smooth.Takes(f, n) {
		return nil, fmt.Errorf("the objective is not a function of the %d variables that A has columns for", n)
	}
	if l := f.Lipschitz(); !(l >= 0) || math.IsInf(l, 0) {
		return nil, errors.New("the objective's Lipschitz constant must be finite, and not negative")
	}
	if err := cmp.Or(c.checkBounds(n), linalg.CheckVector("x0", x0, n)); err != nil {
		return nil, err
	}
	p := &Problem{
		f: f, a: mat.DenseCopyOf(c.A), columns: mat.DenseCopyOf(c.A.T()), b: slices.Clone(c.B),
		lower: slices.Clone(c.Lower), upper: slices.Clone(c.Upper), x0: slices.Clone(x0), splits: &sync.Map{},
	}
	var err error
	if p.sigma2, err = linalg.SquaredNorm(ctx, p.a); err != nil {
		return nil, err
	}
	return p, nil
}

func (c Constraints) checkBounds(n int) error {
	if len(c.Lower) != n || len(c.Upper) != n {
		return fmt.Errorf("lower and upper have %d and %d entries where %d are needed", len(c.Lower), len(c.Upper), n)
	}
	for i, lower := range c.Lower {
		if upper := c.Upper[i]; !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("entry %d: no number lies between lower = %g and upper = %g", i+1, lower, upper)
		}
	}
	return nil
}

// curvature returns L + μ + ρσ², which bounds the augmented Lagrangian's. Where
// that is 0 any step is safe, and it returns 1.
func (p *Problem) curvature(rho, mu, sigma2 float64) float64 {
	return cmp.Or(p.f.Lipschitz()+mu+rho*sigma2, 1)
}

// A block is the entries from its first up to its end.
type block struct {
	first, end int
	a          *mat.Dense // Aⱼ, its columns of A
	sigma2     float64    // ‖Aⱼ‖₂²
}

func (b block) of(v []float64) []float64 { return v[b.first:b.end] }

func (p *Problem) whole() block { return block{0, len(p.x0), p.a, p.sigma2} }

// split cuts x into blocks as nearly equal as can be. A method without that setting has one.
func (p *Problem) split(ctx context.Context, s engine.Settings) []block {
	count := int(s.GetOr(keyBlocks, 1))
	if count == 1 {
		return []block{p.whole()}
	}
	if known, ok := p.splits.Load(count); ok {
		return known.([]block)
	}
	n, m := p.columns.Dims()
	blocks := make([]block, count)
	for j := range blocks {
		b := block{first: j * n / count, end: (j + 1) * n / count, sigma2: p.sigma2}
		b.a = p.a.Slice(0, m, b.first, b.end).(*mat.Dense)
		// On failure ‖A‖₂² is kept, which is an upper bound.
		if sigma2, err := linalg.SquaredNorm(ctx, b.a); err == nil {
			b.sigma2 = sigma2
		}
		blocks[j] = b
	}
	if ctx.Err() == nil {
		p.splits.Store(count, blocks)
	}
	return blocks
}

// widest returns the greatest ‖Aⱼ‖₂².
func widest(blocks []block) float64 {
	return slices.MaxFunc(blocks, func(a, b block) int { return cmp.Compare(a.sigma2, b.sigma2) }).sigma2
}

func (p *Problem) checkBlocks(s engine.Settings) error {
	if blocks := s.Int(keyBlocks); blocks > len(p.x0) {
		return fmt.Errorf("x, of length %d, cannot be cut into %d blocks", len(p.x0), blocks)
	}
	return nil
}
