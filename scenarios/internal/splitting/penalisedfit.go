package splitting

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/rescale"
)

// A penalisedFit checks and finishes the answers of sparse-recovery.
type penalisedFit struct{ columns }

// typicalLength is the root mean square of the columns' lengths.
func (f penalisedFit) typicalLength() float64 {
	return cmp.Or(math.Sqrt(floats.Sum(f.squares)/float64(len(f.squares))), 1)
}

// units bring b, and a typical column, to length 1.
func (f penalisedFit) units() rescale.Units {
	length := cmp.Or(linalg.Norm(f.b), 1)
	return rescale.Units{Size: length / f.typicalLength(), Objective: length * length}
}

// A candidate is an x that is being checked or improved, with its residual b − Ax.
type candidate struct {
	columns
	penalty prox.Penalty
	x, r    []float64
}

func (f penalisedFit) at(x []float64, s engine.Settings) candidate {
	penalty, _ := penaltyOf(s) // a run's settings have been checked
	return candidate{f.columns, penalty.Penalty, slices.Clone(x), f.residual(x)}
}

func (c candidate) objective() float64 {
	return linalg.Dot(c.r, c.r)/2 + prox.Sum{Penalty: c.penalty}.Value(c.x)
}

func (c candidate) solution() *experiment.Solution {
	return &experiment.Solution{X: c.x, Objective: c.objective(), Nonzeros: linalg.CountNonzeros(c.x)}
}

// downhill returns minus the objective's slope in xⱼ; at 0, by how much the pull outweighs the penalty.
func (c candidate) downhill(j int, pull float64) float64 {
	own := slopeOf(c.penalty, math.Abs(c.x[j]))
	if c.x[j] == 0 {
		return max(math.Abs(pull)-own, 0)
	}
	return pull - math.Copysign(own, c.x[j])
}

// bestEntry returns the xⱼ that is best with the others held, under a multiple of the penalty, given aⱼᵀr.
func (c candidate) bestEntry(j int, pull, weight float64) float64 {
	if c.squares[j] == 0 {
		return 0
	}
	free := c.x[j] + pull/c.squares[j]
	if size := c.penalty.Shrink(math.Abs(free), weight/c.squares[j]); size != 0 {
		return math.Copysign(size, free)
	}
	return 0
}

// check measures each slope against the steepest that the penalty can have, or that the misfit can at this
// objective, whichever is less. Since small slopes can hide a long way down between like columns, it also measures
// Newton's step. A steep penalty holds the start, x = 0, against any slope, so there no one entry may pay its way.
func (f penalisedFit) check(_ context.Context, x []float64, s engine.Settings) (check experiment.Check) {
	c := f.at(x, s)
	size, steepest := math.Sqrt(2*c.objective()), slopeOf(c.penalty, 0)
	isZero := linalg.Support(c.x) == nil
	for j, pull := range c.pulls(c.r) {
		fault := math.Abs(c.downhill(j, pull))
		if isZero {
			fault = max(fault, c.squares[j]*math.Abs(c.bestEntry(j, pull, 1)))
		}
		check.Optimality = max(check.Optimality, rescale.Share(fault, min(steepest, size*math.Sqrt(c.squares[j])), 0))
		check.NoMinimum = check.NoMinimum || c.concavity(j) > 1.001
	}
	if check.Holds() {
		_, _, fall := c.newtonStep()
		check.Optimality = max(check.Optimality, rescale.Share(math.Sqrt(max(fall, 0)), size, 0))
		check.NoMinimum = c.isSaddle()
	}
	return check
}

// checkAnswer puts a point that passes the quick check to the lab's one check as well, if A is small enough to copy.
func (f penalisedFit) checkAnswer(ctx context.Context, x, _ []float64, s engine.Settings) experiment.Check {
	const mostEntries = 250_000
	quick, c := f.check(ctx, x, s), f.at(x, s)
	if !quick.Holds() || len(f.b)*len(x) > mostEntries {
		return quick
	}
	a := mat.NewDense(len(f.b), len(x), nil)
	for j := range x {
		a.SetCol(j, f.a.Column(j))
	}
	_, isConvex := c.penalty.(prox.L1)
	fit := program.OfFit(a, f.b, program.OfPenalty(c.penalty, c.bend), isConvex)
	return check.NewJudge(fit).Check(ctx, check.Answer{X: x, Y: c.pulls(c.r)})
}

// bend returns the penalty's second derivative at a size above 0.
func (c candidate) bend(w float64) float64 {
	const nudge = 1e-6
	return (slopeOf(c.penalty, (1+nudge)*w) - slopeOf(c.penalty, w)) / (nudge * w)
}

// concavity returns the penalty's in xⱼ, as a share of the misfit's curvature there.
func (c candidate) concavity(j int) float64 {
	if c.x[j] == 0 {
		return 0
	}
	return rescale.Share(-c.bend(math.Abs(c.x[j])), c.squares[j], 0)
}

// isSaddle reports whether the penalty's concavity outweighs the misfit's curvature along some mix of the support.
func (c candidate) isSaddle() bool {
	if !slices.ContainsFunc(linalg.Support(c.x), func(j int) bool { return c.concavity(j) > 0 }) {
		return false
	}
	places, gram, _ := c.onTheSupport(maxCurvatures)
	for a, j := range places {
		gram.SetSym(a, a, 1+1e-10-0.9999*c.concavity(j))
	}
	return places != nil && !new(mat.Cholesky).Factorize(gram)
}

// These are the largest supports on which Newton's step is worked out, and on which the curvature is tested.
const maxNewton, maxCurvatures = 500, 3000

// onTheSupport returns the misfit's Hessian, and minus the objective's slopes, for columns scaled to length 1.
func (c candidate) onTheSupport(most int) (places []int, gram *mat.SymDense, slopes []float64) {
	places = slices.DeleteFunc(linalg.Support(c.x), func(j int) bool { return c.squares[j] == 0 })
	n := len(places)
	if n == 0 || n > most {
		return nil, nil, nil
	}
	gram, slopes = mat.NewSymDense(n, nil), make([]float64, n)
	held := make([][]float64, n)
	for a, i := range places {
		held[a] = c.a.Column(i)
		slopes[a] = c.downhill(i, linalg.Dot(held[a], c.r)) / math.Sqrt(c.squares[i])
		for b, j := range places[:a] {
			gram.SetSym(a, b, linalg.Dot(held[a], held[b])/math.Sqrt(c.squares[i]*c.squares[j]))
		}
		gram.SetSym(a, a, 1+1e-13) // columns may repeat
	}
	return places, gram, slopes
}

// newtonStep minimises over the support, with the penalty replaced by its tangent, which lies above it. The
// objective falls by at least half of fall, if no sign changes.
func (c candidate) newtonStep() (places []int, step []float64, fall float64) {
	places, gram, slopes := c.onTheSupport(maxNewton)
	if places == nil {
		return nil, nil, 0
	}
	step = solveDefinite(gram, slopes)
	if step == nil {
		return nil, nil, 0
	}
	fall = linalg.Dot(step, slopes)
	for a, j := range places {
		step[a] /= math.Sqrt(c.squares[j])
	}
	return places, step, fall
}

// solveDefinite returns nil if the matrix is not positive definite.
func solveDefinite(matrix *mat.SymDense, right []float64) []float64 {
	var factors mat.Cholesky
	if !factors.Factorize(matrix) {
		return nil
	}
	x := make([]float64, len(right))
	_ = factors.SolveVecTo(mat.NewVecDense(len(x), x), mat.NewVecDense(len(x), right)) // it only warns of conditioning
	return x
}

// takeNewtonStep stops where an entry reaches 0, if the penalty has a corner there, and reports whether it did.
func (c candidate) takeNewtonStep() (blocked bool) {
	places, step, _ := c.newtonStep()
	_, isFlat := c.penalty.(prox.L0)
	share, first := 1.0, -1
	for a, j := range places {
		if toZero := -c.x[j] / step[a]; !isFlat && toZero > 0 && toZero < share {
			share, first = toZero, j
		}
	}
	for a, j := range places {
		c.x[j] += share * step[a]
	}
	if first >= 0 {
		c.x[first] = 0
	}
	copy(c.r, c.residual(c.x))
	return first >= 0
}

func (f penalisedFit) polish(_ context.Context, x []float64, s engine.Settings) *experiment.Solution {
	c := f.at(x, s)
	for range 5 {
		c.takeNewtonStep()
	}
	return c.solution()
}

// sweep gives each entry in turn its best value.
func (c candidate) sweep(order []int, weight float64) {
	residual := c.a.Track(c.r)
	defer residual.Release()
	for _, j := range order {
		if best := c.bestEntry(j, residual.Dot(j), weight); best != c.x[j] {
			residual.Add(c.x[j]-best, j)
			c.x[j] = best
		}
	}
}

// maxDescentWork bounds the multiplications of one descent.
const maxDescentWork = 2e9

// descend alternates sweeps, which choose the support, with Newton's steps on it, until the objective rests.
func (c candidate) descend(ctx context.Context, order []int) {
	p, work := len(c.r), 0
	for round := 0; round < 500 && work < maxDescentWork && ctx.Err() == nil; round++ {
		before := c.objective()
		c.sweep(order, 1)
		for blocked := true; blocked && work < maxDescentWork && ctx.Err() == nil; {
			size := min(linalg.CountNonzeros(c.x), maxNewton)
			work += 3*c.a.Work() + size*size*(p+size)
			blocked = c.takeNewtonStep()
		}
		if c.objective() >= before*(1-1e-14) {
			return
		}
	}
}

func (f penalisedFit) refine(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	c := f.at(x, s)
	c.descend(ctx, linalg.Support(f.squares))
	return c.solution()
}

// restart brings entries in from 0 in a random order, while a random multiple of the penalty falls to 1.
func (f penalisedFit) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	random := rand.New(rand.NewPCG(uint64(n), 0))
	c, order := f.at(make([]float64, len(f.squares)), s), random.Perm(len(f.squares))
	for weight := math.Pow(1e4, random.Float64()); weight > 1 && ctx.Err() == nil; weight /= 1.5 {
		c.sweep(order, weight)
		c.takeNewtonStep()
	}
	c.descend(ctx, order)
	return c.solution(), ctx.Err()
}

// describe gives a description its check and its finishing.
func (f penalisedFit) describe(d *experiment.Description) {
	d.Analysis.Check, d.Analysis.CheckIsQuick, d.Analysis.CheckAnswer = f.check, true, f.checkAnswer
	d.Analysis.Multipliers = rescaledMultipliers(f.units())
	finishWith(d, f.polish, linalg.Norm)
	d.Analysis.Finisher.Search, d.Analysis.Finisher.Searched = f.refine, "After changing one entry at a time"
}
