package l0_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

// Each table in the folder regression has its target last. The other answer is simulated annealing's, at the same γ.
func TestQualityOfSparseRegression(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testrun.PublicData(t, "regression"), "*.csv"))
	if paths == nil {
		t.Skip("the folder regression holds no CSV file")
	}
	for _, path := range paths {
		began := time.Now()
		tr := onTable(t, path)
		answer, solved := tr.Outcome()
		taken, gamma := time.Since(began), tr.Settings.Get(engine.Gamma)

		a, b := tr.Data["A"], tr.Data["b"]
		support := newAnnealer(a, b, gamma).search()
		_, misfit := leastSquares(a, b, support)
		other := misfit + gamma*float64(len(support))
		gap := answer.Objective/other - 1
		t.Logf("%-22s %9.4g with %2d terms in %4.1f s; annealing %9.4g with %2d; gap %+.2f%%",
			filepath.Base(path), answer.Objective, answer.Nonzeros, taken.Seconds(), other, len(support), 100*gap)
		if !solved || gap > 0.06 {
			t.Errorf("%s: solved is %v, with a gap of %.1f%%", path, solved, 100*gap)
		}
	}
}

// leastSquares fits b by some columns of A, and returns their weights and ‖Ax − b‖².
func leastSquares(a, b *mat.Dense, support []int) (weights []float64, misfit float64) {
	if len(support) == 0 {
		return nil, math.Pow(mat.Norm(b, 2), 2)
	}
	columns := mat.NewDense(a.RawMatrix().Rows, len(support), nil)
	for i, j := range support {
		columns.SetCol(i, mat.Col(nil, j, a))
	}
	var x, residual mat.Dense
	_ = x.Solve(columns, b) // which only warns of a large condition number
	residual.Mul(columns, &x)
	residual.Sub(&residual, b)
	return x.RawMatrix().Data, math.Pow(mat.Norm(&residual, 2), 2)
}

// An annealer shares no code with the lab's search: it factorises each support afresh.
type annealer struct {
	gram   mat.Dense // of A's n columns, and then b
	n      int
	gamma  float64
	random *rand.Rand
	factor []float64
}

func newAnnealer(a, b *mat.Dense, gamma float64) *annealer {
	an := &annealer{n: a.RawMatrix().Cols, gamma: gamma, random: rand.New(rand.NewPCG(1, 1))}
	var both mat.Dense
	both.Augment(a, b)
	an.gram.Mul(both.T(), &both)
	return an
}

// objective finds ‖Ax − b‖² as the last pivot of a Cholesky factorisation.
func (an *annealer) objective(support []int) float64 {
	columns := append(slices.Clip(support), an.n)
	k, pivot := len(columns), 0.0
	an.factor = slices.Grow(an.factor[:0], k*k)[:k*k]
	for i, row := range columns {
		for j, column := range columns[:i+1] {
			pivot = an.gram.At(row, column)
			for l := range j {
				pivot -= an.factor[i*k+l] * an.factor[j*k+l]
			}
			an.factor[i*k+j] = pivot / an.factor[j*k+j]
		}
		if row != an.n && pivot < 1e-10*an.gram.At(row, row) {
			return math.Inf(1)
		}
		an.factor[i*k+i] = math.Sqrt(pivot)
	}
	return pivot + an.gamma*float64(len(support))
}

// neighbour adds a column, drops one, swaps one, or moves one a few places.
func (an *annealer) neighbour(support []int) []int {
	next, move := slices.Clone(support), an.random.IntN(4)
	if move == 0 || len(next) == 0 {
		return append(next, an.random.IntN(an.n))
	}
	i := an.random.IntN(len(next))
	switch move {
	case 1:
		return slices.Delete(next, i, i+1)
	case 2:
		next[i] = an.random.IntN(an.n)
	default:
		next[i] = min(max(next[i]+an.random.IntN(7)-3, 0), an.n-1)
	}
	return next
}

func (an *annealer) search() (best []int) {
	const coolings, steps = 20, 100_000
	least := an.objective(nil)
	for range coolings {
		var support []int
		objective := an.objective(support)
		for step := range steps {
			next, temperature := an.neighbour(support), an.gamma*math.Pow(0.02, float64(step)/steps)/2
			if value := an.objective(next); value < objective+temperature*an.random.ExpFloat64() {
				support, objective = next, value
			}
			if objective < least {
				best, least = support, objective
			}
		}
	}
	return best
}
