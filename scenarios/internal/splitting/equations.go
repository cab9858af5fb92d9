package splitting

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/stepwise"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

// equations checks and finishes the answers of violations. It writes them as rows·(x − target) = misses, with rows
// of length 1, so that each miss is a distance.
type equations struct {
	rows           *mat.Dense
	misses, target []float64
	units          rescale.Units
	gram           func() *mat.SymDense // of the rows
	// whitener is L⁻¹, where LLᵀ is that Gram matrix. It is nil if rounding hides that the rows are independent.
	whitener func() linalg.Design
}

func newEquations(m *mat.Dense, b, target []float64) *equations {
	e := &equations{rows: mat.DenseCopyOf(m), misses: make([]float64, len(b)), target: target}
	for i := range b {
		row := e.rows.RawRowView(i)
		length := cmp.Or(floats.Norm(row, 2), 1)
		e.misses[i] = (b[i] - linalg.Dot(row, target)) / length
		floats.Scale(1/length, row)
	}
	size := cmp.Or(floats.Norm(e.misses, 2)/math.Sqrt(float64(len(b))), 1)
	e.units = rescale.Units{Origin: target, Size: size, Objective: size * size}
	e.gram = sync.OnceValue(func() *mat.SymDense {
		var gram mat.SymDense
		gram.SymOuterK(1, e.rows)
		return &gram
	})
	e.whitener = sync.OnceValue(func() linalg.Design {
		var factors mat.Cholesky
		var inverse mat.TriDense
		if !factors.Factorize(e.gram()) || inverse.InverseTri(factors.RawU()) != nil {
			return nil
		}
		return linalg.DenseDesign(mat.DenseCopyOf(inverse.T()))
	})
	return e
}

func (e *equations) rescaled(ctx context.Context) (*composite.Problem, error) {
	m, err := linalg.NewMatrix(ctx, e.rows)
	if err != nil {
		return nil, err
	}
	misses := floats.ScaleTo(slices.Clone(e.misses), 1/e.units.Size, e.misses)
	return violationsProblem(m, misses, make([]float64, len(e.target))), nil
}

// farOut counts the equations that the target misses by over three deviations of all the misses, and at least 1.
func (e *equations) farOut() int {
	limit := 3 * suggest.Deviation(slices.Clone(e.misses))
	return max(floats.Count(func(miss float64) bool { return math.Abs(miss) > limit }, e.misses), 1)
}

func (e *equations) reach([]float64) float64 { return linalg.Norm(e.misses) }

// missesOf returns the signed distance from x to each equation, or 0 for one that is broken.
func (e *equations) missesOf(x []float64, broken []int) []float64 {
	misses := linalg.Product(e.rows, linalg.SubTo(make([]float64, len(x)), x, e.target))
	linalg.SubTo(misses, e.misses, misses)
	for _, i := range broken {
		misses[i] = 0
	}
	return misses
}

// magnitude is that of the numbers whose rounding shows in a miss.
func (e *equations) magnitude(x []float64) float64 { return linalg.Norm(x) + linalg.Norm(e.target) }

// brokenBy returns the k equations that x misses most, leaving out any that it meets but for rounding.
func (e *equations) brokenBy(x []float64, s engine.Settings) []int {
	return rescale.Largest(e.missesOf(x, nil), s.Int(setting.KeyK), rescale.Rounding*e.magnitude(x))
}

// nearest returns the point nearest the target that meets all but the broken equations, or nil if rounding defeats it.
func (e *equations) nearest(broken []int) *experiment.Solution {
	// A broken equation's row and column become those of the identity, so that its multiplier is 0.
	gram := mat.NewSymDense(len(e.misses), nil)
	gram.CopySym(e.gram())
	for _, i := range broken {
		for j := range e.misses {
			gram.SetSym(i, j, 0)
		}
		gram.SetSym(i, i, 1)
	}
	x := slices.Clone(e.target)
	for range 2 { // the second pass removes what rounding left in the first
		multipliers := solveDefinite(gram, e.missesOf(x, broken))
		if multipliers == nil {
			return nil
		}
		linalg.AddMulTransVec(x, 1, e.rows, multipliers)
	}
	distance := linalg.Distance(x, e.target)
	return &experiment.Solution{X: x, Objective: distance * distance / 2, Nonzeros: len(broken)}
}

func (e *equations) project(_ context.Context, x []float64, s engine.Settings) *experiment.Solution {
	return e.nearest(e.brokenBy(x, s))
}

// check asks that x meet all but the k equations that it misses most, and be the nearest such point to the target.
// Both faults are shares of its distance from there. With an equation to spare, any distance could be lessened.
func (e *equations) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	broken, distance := e.brokenBy(x, s), linalg.Distance(x, e.target)
	removable := distance
	if point := e.nearest(broken); point != nil && len(broken) == s.Int(setting.KeyK) {
		removable = linalg.Distance(x, point.X)
	}
	return rescale.Check(linalg.Largest(e.missesOf(x, broken)), removable, distance, e.magnitude(x))
}

// improve breaks the most useful other equations, up to k, and then makes the best swap while one helps. That is
// stepwise regression: if the broken equations may be missed by t, the squared distance is ‖L⁻¹(misses − t)‖².
func (e *equations) improve(ctx context.Context, broken []int, k int) *experiment.Solution {
	whitener := e.whitener()
	if whitener == nil {
		return e.nearest(broken)
	}
	whitened := make([]float64, len(e.misses))
	whitener.Apply(whitened, e.misses)
	subset := stepwise.New(whitener, whitened, k)
	for _, i := range broken {
		subset.Add(i)
	}
	for moves := 0; moves < 11*k && ctx.Err() == nil; moves++ {
		move := subset.BestMove(0)
		if move.Saving <= 1e-14*linalg.Dot(whitened, whitened) {
			break
		}
		subset.Make(move)
	}
	return e.nearest(linalg.Support(subset.Solution()))
}

func (e *equations) refine(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	return e.improve(ctx, e.brokenBy(x, s), s.Int(setting.KeyK))
}

func (e *equations) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	k := s.Int(setting.KeyK)
	return e.improve(ctx, rand.New(rand.NewPCG(uint64(n), 0)).Perm(len(e.misses))[:k], k), ctx.Err()
}
