package l0_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

// A budget is the problem of the least Σcᵢ(xᵢ − offset)² with Σ(xᵢ − offset) ≥ 1, stated in some units.
type budget struct {
	curvatures                   []float64
	objective, row, unit, offset float64
}

func (p budget) data() scenarios.Data {
	n, c := len(p.curvatures), generate.Column(p.curvatures...)
	return scenarios.Data{
		"M": times(p.objective/p.unit/p.unit, mat.DenseCopyOf(mat.NewDiagDense(n, p.curvatures))),
		"d": times(-2*p.offset*p.objective/p.unit, c),
		"A": mat.DenseCopyOf(generate.Constant(n, p.row/p.unit).T()),
		"b": generate.Column(p.row * (1 + float64(n)*p.offset)),
	}
}

// errorOf compares x with the minimum on its support, where the budget is shared in proportion to 1/cᵢ.
func (p budget) errorOf(x []float64) (worst float64) {
	toShare, shares := 1.0, 0.0
	for i, c := range p.curvatures {
		if x[i] == 0 {
			toShare += p.offset
		} else {
			shares += 1 / c
		}
	}
	if shares == 0 {
		return math.Inf(1)
	}
	for i, c := range p.curvatures {
		if x[i] != 0 {
			worst = max(worst, math.Abs((x[i]/p.unit-p.offset)/toShare-1/c/shares))
		}
	}
	return worst
}

func (p budget) isNeverWronglySolved(t *testing.T) {
	gamma := fmt.Sprint("gamma=", 0.05*p.objective)
	for _, set := range [][]string{{gamma}, {gamma, "rho=1"}, {gamma, "tol=0.1", "polish=off"}, {gamma, "rho=1e12"}} {
		tr := testrun.OnNamedData(t, "l0-constrained", p.data(), set...)
		tr.Iterations = 500
		answer, solved := tr.Outcome()
		if solved && p.errorOf(answer.X) > 1e-3 || !solved && len(set) == 1 {
			t.Errorf("%+v with %v: solved is %v, with an error of %g", p, set, solved, p.errorOf(answer.X))
		}
	}
}

func eachBudget(t *testing.T, seeds uint64) {
	for seed := range seeds {
		r := generate.Random{Rand: rand.New(rand.NewPCG(seed, 0))}
		c := []float64{r.Uniform(1, 9), r.Uniform(1, 9), r.Uniform(1, 9), r.Uniform(1, 9)}
		for _, by := range []float64{1e-8, 1e8} {
			for _, p := range []budget{{c, by, 1, 1, 0}, {c, 1, by, 1, 0}, {c, 1, 1, by, 0}, {c, 1, 1, 1, by}} {
				p.isNeverWronglySolved(t)
			}
		}
	}
}

func TestNoUnitsOrOffsetMakeAConstrainedProblemWronglySolved(t *testing.T) { eachBudget(t, 2) }

func TestSurveyOfAConstrainedProblemsUnits(t *testing.T) { eachBudget(t, 30) }
