package system

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A Way is how a system is solved, in words that can follow "by".
type Way string

// The ways.
const (
	ByDivision  Way = "a division, since the matrix is diagonal"
	ByTransform Way = "a fast cosine transform"
	ByDense     Way = "a cached dense factorisation"
	ByShortSide Way = "a cached dense factorisation of the short side (the matrix inversion lemma)"
	BySparse    Way = "a cached sparse factorisation"
	ByIteration Way = "warm-started conjugate gradients"
)

// The limits on a factorisation. Beyond them, conjugate gradients take over.
const (
	mostWritten  = 12_000_000 // entries of the maps
	mostWork     = 2e10       // multiplications of dense kernels, which take about a second
	largestDense = 4000
	// slowerIfSparse is the cost of a multiplication in a sparse factorisation, in those of a dense one.
	slowerIfSparse = 12
	// largestFactoredGrid is the picture beyond which the transform makes conjugate gradients the quicker.
	largestFactoredGrid = 5000
)

// A Solver solves systems with the matrix that it was last given. It is for one goroutine. The zero value is ready.
type Solver struct {
	Way Way
	// Work is about the multiplications in factoring the matrix, and SolveWork those in solving with it.
	Work, SolveWork float64
	// Ridge is what was added to the diagonal.
	Ridge []float64
	// Conditioning is at least the least eigenvalue, as a share of the greatest. It is often far more.
	Conditioning float64

	matrix  Matrix
	sizes   []float64
	solve   func(x, b []float64) // exactly, or as a preconditioner
	grid    gridSolver
	dense   denseFactor
	sparse  sparseFactor
	iterate *iteration
}

// Factor takes a matrix, and adds to its diagonal a share of that diagonal's size, so that a singular one can be
// solved too. It reports whether the sum is positive definite, as far as its way can tell.
func (s *Solver) Factor(ctx context.Context, m Matrix, ridge float64) bool {
	switch s.Choose(ctx, m, ridge) {
	case ByTransform:
		return s.grid.c > 0 && s.grid.s >= 0
	case ByDivision:
		return slices.Min(s.matrix.Diagonal) > 0
	case ByShortSide:
		return s.dense.factorShortSide(s.matrix)
	case BySparse:
		return s.sparse.factor()
	case ByDense:
		isPositive := s.dense.factor(s.matrix)
		s.Conditioning = min(s.Conditioning, s.dense.leastPivot()/slices.Max(s.sizes))
		return isPositive
	}
	return true
}

// Choose is the first half of Factor, which finds the way.
func (s *Solver) Choose(ctx context.Context, m Matrix, ridge float64) Way {
	s.matrix = m.Folded()
	s.sizes = s.matrix.Sizes()
	largest := cmp.Or(slices.Max(s.sizes), 1)
	s.Conditioning, s.Ridge = slices.Min(s.sizes)/largest, make([]float64, len(s.sizes))
	for j, size := range s.sizes {
		if size == 0 { // nothing holds this unknown
			s.sizes[j] = largest
		}
		s.Ridge[j] = ridge * s.sizes[j]
	}
	isGrid := s.grid.take(s.matrix, s.Ridge)
	floats.Add(s.matrix.Diagonal, s.Ridge)
	switch {
	case isGrid && s.grid.isExact:
		s.use(ByTransform, s.grid.solve, 0, 40*float64(len(s.sizes)))
	case len(s.matrix.Blocks) == 0:
		s.use(ByDivision, s.divide, 0, float64(len(s.sizes)))
	case !s.chooseFactor(ctx):
		s.prepareIteration()
	}
	return s.Way
}

func (s *Solver) use(way Way, solve func(x, b []float64), work, solveWork float64) {
	s.Way, s.solve, s.Work, s.SolveWork = way, solve, work+10*float64(len(s.sizes)), solveWork
}

func (s *Solver) divide(x, b []float64) { floats.DivTo(x, b, s.matrix.Diagonal) }

// census is what decides between the factorisations.
type census struct {
	rows, entries float64
	// pairs are the products of two entries of a row. Those of the long rows are left out of shortPairs.
	pairs, shortPairs float64
	areSquares        bool // with no negative weight
}

func (s *Solver) takeCensus() (c census) {
	c.areSquares = true
	for i := range s.matrix.Blocks {
		b := &s.matrix.Blocks[i]
		if dense, _, _ := asDense(b.A); dense.Dense == nil || !b.isSquare() {
			b.A, b.B = b.A.Linear().WrittenOut(), b.B.Linear().WrittenOut()
		}
		c.rows, c.entries = c.rows+float64(b.A.Rows), c.entries+float64(b.A.Count()+b.B.Count())
		c.areSquares = c.areSquares && b.isSquare() && b.Scale > 0 && (b.Weights == nil || slices.Min(b.Weights) >= 0)
		for row := range b.A.Rows {
			left, right := b.lengths(row)
			if c.pairs += float64(left * right); !b.isSquare() || left <= longRow(len(s.sizes)) {
				c.shortPairs += float64(left * right)
			}
		}
	}
	return c
}

func (b *Block) lengths(row int) (left, right int) {
	if b.A.Sparse == nil {
		return b.A.Count() / b.A.Rows, b.A.Count() / b.A.Rows
	}
	columns, _ := b.A.Sparse.Row(row)
	others := columns
	if b.B.Sparse != nil {
		others, _ = b.B.Sparse.Row(row)
	}
	return len(columns), len(others)
}

// chooseFactor reports whether any is affordable.
func (s *Solver) chooseFactor(ctx context.Context) bool {
	n, count := float64(len(s.sizes)), 0
	for _, b := range s.matrix.Blocks {
		count += b.A.Count() + b.B.Count()
	}
	if count > mostWritten || s.grid.inverse != nil && n > largestFactoredGrid {
		return false
	}
	c := s.takeCensus()
	dense := n*n*n/6 + min(c.rows*n*n/2, slowerIfSparse*c.pairs/2)
	if short := c.rows * c.rows * (n/2 + c.rows/6); c.areSquares && short < min(dense/2, mostWork) &&
		c.entries > c.rows*n/8 && s.hasFirmDiagonal() {
		s.use(ByShortSide, s.dense.solveShortSide, short, 2*c.rows*n+c.rows*c.rows)
		return true
	}
	budget := min(dense, mostWork) / slowerIfSparse
	if n > 60 && c.shortPairs < min(budget, 4*mostWritten) && c.entries < n*n/4 &&
		s.sparse.take(ctx, s.matrix, budget) {
		s.use(BySparse, s.sparse.solve, slowerIfSparse*(s.sparse.work()+5*c.shortPairs), 8*s.sparse.fill())
		return true
	}
	if n > largestDense || dense > 2*mostWork {
		return false
	}
	s.use(ByDense, s.dense.solve, dense, n*n)
	return true
}

// hasFirmDiagonal reports whether the diagonal is large enough to be eliminated first without losing many digits.
func (s *Solver) hasFirmDiagonal() bool {
	for j, value := range s.matrix.Diagonal {
		if !(value > 1e-8*s.sizes[j]) {
			return false
		}
	}
	return true
}

// Solve sets x to the solution for a right side, which it must not overlap. Conjugate gradients start from x, and
// stop once they have left only a share of their first residual. It reports false if they did not get there.
func (s *Solver) Solve(ctx context.Context, x, b []float64, share float64, mostSteps int) bool {
	if s.Way != ByIteration {
		s.solve(x, b)
		return true
	}
	return s.iterate.run(ctx, x, b, share, mostSteps)
}

// IsSingular reports whether some direction is held by little more than the ridge. It finds that by the power method.
func (s *Solver) IsSingular() bool {
	if s.Way == ByIteration {
		return false
	}
	x, pull, kept := make([]float64, len(s.sizes)), make([]float64, len(s.sizes)), 0.0
	for j, size := range s.sizes {
		x[j] = math.Sin(float64(j*j+1)) / math.Sqrt(size)
	}
	for range 2 {
		before := linalg.Dot(floats.MulTo(pull, x, s.Ridge), x)
		s.solve(x, pull)
		kept = linalg.Dot(x, pull) / before
	}
	return kept > 0.5
}

// Steps returns how many the conjugate gradients last took, or 1 for any other way.
func (s *Solver) Steps() int {
	if s.Way != ByIteration {
		return 1
	}
	return s.iterate.steps
}

func (s *Solver) prepareIteration() {
	precondition, work := func(x, b []float64) { floats.DivTo(x, b, s.sizes) }, 10*float64(len(s.sizes))
	if s.grid.inverse != nil && s.grid.s > 0 {
		precondition, work = s.grid.solve, 50*float64(len(s.sizes))
	}
	for _, b := range s.matrix.Blocks {
		work += 2 * float64(b.A.Work()+b.B.Work())
	}
	if s.use(ByIteration, precondition, 0, work); s.iterate == nil {
		vector := func() []float64 { return make([]float64, len(s.sizes)) }
		s.iterate = &iteration{
			Solver: s, residual: vector(), weighted: vector(), direction: vector(),
			product: vector(),
		}
	}
	s.iterate.scratch = s.matrix.newScratch()
}

// An iteration is the method of conjugate gradients, with the solver's preconditioner.
type iteration struct {
	*Solver
	residual, weighted, direction, product, scratch []float64
	steps                                           int
}

func (c *iteration) run(ctx context.Context, x, b []float64, share float64, mostSteps int) bool {
	c.matrix.apply(c.product, x, c.scratch)
	linalg.SubTo(c.residual, b, c.product)
	clear(c.direction)
	last, enough := 1.0, 0.0
	for c.steps = 0; ctx.Err() == nil; c.steps++ {
		c.solve(c.weighted, c.residual)
		left := linalg.Dot(c.residual, c.weighted)
		if c.steps == 0 {
			enough = share * share * left
		}
		if left <= enough || c.steps == mostSteps {
			return left <= enough
		}
		c.matrix.apply(c.product, linalg.AddScaledTo(c.direction, c.weighted, left/last, c.direction), c.scratch)
		curvature := linalg.Dot(c.direction, c.product)
		if !(curvature > 0) {
			return false
		}
		linalg.AddScaled(x, left/curvature, c.direction)
		linalg.AddScaled(c.residual, -left/curvature, c.product)
		last = left
	}
	return false
}

// A gridSolver solves with cI + s∇ᵀ∇, where ∇ is a picture's differences. That is the matrix itself if it is exact.
type gridSolver struct {
	grid    linalg.Gradient
	inverse linalg.Solve // nil unless the matrix has such a block
	c, s    float64
	isExact bool
}

// take reports whether the matrix has a block of differences. Its other parts are replaced by the mean of their
// diagonal.
func (g *gridSolver) take(m Matrix, ridge []float64) bool {
	rest, grid := Matrix{Diagonal: m.Diagonal}, linalg.Gradient{}
	g.s = 0
	for _, b := range m.Blocks {
		if own, weight, isGrid := b.asGradient(len(m.Diagonal)); isGrid && (g.s == 0 || own == grid) {
			grid, g.s = own, g.s+weight
		} else {
			rest.Blocks = append(rest.Blocks, b)
		}
	}
	if grid.Rows == 0 {
		g.inverse = nil
		return false
	}
	if g.inverse == nil || g.grid != grid {
		g.grid, g.inverse = grid, grid.NewSolve()
	}
	g.isExact = rest.Blocks == nil && slices.Max(m.Diagonal)-slices.Min(m.Diagonal) <= ridge[0]
	if g.c = m.Diagonal[0]; !g.isExact {
		g.c = floats.Sum(rest.Sizes()) / float64(len(ridge))
	}
	g.c += math.Abs(ridge[0])
	return true
}

func (g *gridSolver) solve(x, b []float64) { g.inverse(x, g.c, g.s, b) }

// IsSemidefinite reports whether a factorisation shows the matrix to be positive semidefinite, to within rounding.
func (m Matrix) IsSemidefinite(ctx context.Context) bool {
	const rounding = 1e-12
	sizes, shifted := m.Sizes(), Matrix{Diagonal: slices.Clone(m.Diagonal), Blocks: m.Blocks}
	for j, size := range sizes { // whatever stands beside a 0 on the diagonal makes a saddle
		if size == 0 {
			shifted.Diagonal[j] = 1e-250
		}
	}
	var s Solver
	return s.Factor(ctx, shifted, rounding) && s.Way != ByIteration
}
