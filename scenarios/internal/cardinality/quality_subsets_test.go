package cardinality_test

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat/combin"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func pickColumns(m *mat.Dense, places []int) *mat.Dense {
	rows, _ := m.Dims()
	picked := mat.NewDense(rows, len(places), nil)
	picked.Apply(func(i, j int, _ float64) float64 { return m.At(i, places[j]) }, picked)
	return picked
}

// leastLogistic fits a ridge logistic regression by iteratively reweighted least squares.
func leastLogistic(a *mat.Dense, labels []float64, gamma float64) (objective float64) {
	p, n := a.Dims()
	x := mat.NewVecDense(n, nil)
	for range 25 {
		var scores, step mat.VecDense
		scores.MulVec(a, x)
		gradient, hessian := mat.NewVecDense(n, nil), mat.NewSymDense(n, nil)
		gradient.ScaleVec(gamma, x)
		objective = gamma / 2 * mat.Dot(x, x)
		for j := range n {
			hessian.SetSym(j, j, gamma)
		}
		for i := range p {
			wrong := 1 / (1 + math.Exp(labels[i]*scores.AtVec(i)))
			objective -= math.Log1p(-wrong)
			gradient.AddScaledVec(gradient, -wrong*labels[i], a.RowView(i))
			hessian.SymRankOne(hessian, wrong*(1-wrong), a.RowView(i))
		}
		if step.SolveVec(hessian, gradient) != nil || mat.Dot(&step, gradient) < 1e-11 {
			break
		}
		x.SubVec(x, &step)
	}
	return objective
}

// leastCorrelation minimises ‖Kx − c‖∞ by the simplex method on its dual: the most cᵀy with Kᵀy = 0 and ‖y‖₁ ≤ 1.
func leastCorrelation(k *mat.Dense, c []float64) float64 {
	n, terms := k.Dims()
	rows, costs, sums := mat.NewDense(terms+1, 2*n, nil), make([]float64, 2*n), make([]float64, terms+1)
	for i := range 2 * n {
		sign := float64(1 - 2*(i/n))
		for j := range terms {
			rows.Set(j, i, sign*k.At(i%n, j))
		}
		rows.Set(terms, i, 1)
		costs[i] = sign * c[i%n]
	}
	sums[terms] = 1
	least, _, err := lp.Simplex(costs, rows, sums, 1e-10, nil)
	if err != nil {
		return math.Inf(1)
	}
	return -least
}

// bestSubset tries every set of k columns.
func bestSubset(scenario string, data scenarios.Data, k int, gamma float64, intercept bool) float64 {
	a, b := data["A"], data.Vector("b")
	p, n := a.Dims()
	var normal, atb, widened mat.Dense
	normal.Mul(a.T(), a)
	atb.Mul(a.T(), data["b"])
	widened.Augment(a, generate.Constant(p, experiment.InterceptColumn))
	least := math.Inf(1)
	for _, subset := range combin.Combinations(n, k) {
		if scenario == "segmented-regression" {
			least = min(least, leastCorrelation(pickColumns(&normal, subset), atb.RawMatrix().Data))
			continue
		}
		if intercept {
			subset = append(subset, n)
		}
		least = min(least, leastLogistic(pickColumns(&widened, subset), b, gamma))
	}
	return least
}

func compareWithEverySubset(t *testing.T, scenario, folder string) {
	const mostSubsets = 20_000
	eachPublicFile(t, folder, func(t *testing.T, path string) {
		began := time.Now()
		setup := testrun.Imported(t, scenarios.Request{Sources: []string{path}}, scenarios.Setup{Scenario: scenario})
		tr := testrun.Begin(t, setup)
		a := answered(tr)
		took, k, gamma := time.Since(began), tr.Settings.Int("k"), 0.0
		if _, has := tr.Settings.Param("gamma"); has {
			gamma = tr.Settings.Get("gamma")
		}
		best := math.NaN()
		if _, n := setup.Data["A"].Dims(); combin.GeneralizedBinomial(float64(n), float64(k)) <= mostSubsets {
			best = bestSubset(scenario, setup.Data, k, gamma, setup.Origin.Scaling != nil)
		}
		above := func(objective float64) float64 { return 100 * (objective/best - 1) }
		t.Logf("%s, k = %d: %.6g; every subset %.6g; gap %.3f%%, and the run's own %.1f%%; solved %t; %.1f s",
			filepath.Base(path), k, a.Finished.Objective, best, above(a.Finished.Objective),
			above(tr.Run.Snapshot().Objective), tr.IsSolved(a), took.Seconds())
		if !tr.IsSolved(a) || above(a.Finished.Objective) > 6 {
			t.Error("over 6% above the best subset, or not solved")
		}
	})
}

func TestQualityOfFeatureSelection(t *testing.T) {
	compareWithEverySubset(t, "feature-selection", "two-classes")
}

func TestQualityOfSegmentedRegression(t *testing.T) {
	compareWithEverySubset(t, "segmented-regression", "small-regressions")
}
