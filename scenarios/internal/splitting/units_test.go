package splitting_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func TestNoOffsetOrFrozenRunMakesAQPWronglySolved(t *testing.T) {
	for seed := range uint64(10) {
		data, optimum := plantedQP(seeded(seed).Rand)
		for _, offset := range []float64{0, 1e8} {
			data["r"] = generate.Column(offset)
			for _, set := range [][]string{nil, {"polish=off", "tol=0.1"}, {"polish=off", "rho=1e12", "balance=off"}} {
				tr := testrun.OnNamedData(t, "qp", data, set...)
				tr.Iterations = 300
				answer, solved := tr.Outcome()
				reached := answer.Objective - offset
				if solved && math.Abs(reached/optimum-1) > 1e-3 || !solved && set == nil {
					t.Errorf("seed %d, %v: %g, not %g; solved is %v", seed, set, reached, optimum, solved)
				}
			}
		}
	}
}

// isTopOfACorner reports whether x is a corner of the cube from which ‖Ax − b‖ falls along every edge.
func isTopOfACorner(a, b *mat.Dense, x []float64) bool {
	var miss, slope mat.Dense
	miss.Mul(a, generate.Column(x...))
	miss.Sub(&miss, b)
	slope.Mul(a.T(), &miss)
	for j, value := range x {
		if math.Abs(value-math.Copysign(1, slope.At(j, 0))) > 1e-3 {
			return false
		}
	}
	return true
}

func TestNoOffsetOrRowMakesAWrongCornerSolved(t *testing.T) {
	for seed := range uint64(5) {
		for _, c := range []struct{ row, offset float64 }{{1e8, 0}, {1e-8, 0}, {1, 1e8}} {
			r := seeded(seed)
			a, b := r.Normals(6, 10, 1), affine(r.Normals(6, 1, 1), 1, c.offset)
			floats.Scale(c.row, a.RawRowView(0))
			floats.Scale(c.row, b.RawRowView(0))
			for _, set := range [][]string{{"ball=linf"}, {"ball=linf", "step=1e-30"}} {
				tr := testrun.OnNamedData(t, "concave-ball", scenarios.Data{"A": a, "b": b}, set...)
				tr.Iterations = 300
				answer, solved := tr.Outcome()
				if solved && !isTopOfACorner(a, b, answer.X) || !solved && len(set) == 1 {
					t.Errorf("seed %d, %+v, %v: solved is %v at %.3g", seed, c, set, solved, answer.X)
				}
			}
		}
	}
}

func TestAFlatCycleIsNotSolved(t *testing.T) {
	for _, eta := range []string{"eta=1", "eta=1e-4", "eta=1e-8"} {
		for from, want := range map[string]bool{"from=cycle": false, "from=near": true} {
			setup := scenarios.Setup{Scenario: "limit-cycle", Set: []string{eta, from}}
			answer, solved := testrun.Begin(t, setup).Outcome()
			if solved != want || solved && floats.Norm(answer.X, 2) > 1e-4 {
				t.Errorf("%s, %s: solved is %v at %g", eta, from, solved, answer.X)
			}
		}
	}
}

// The solvers iterate on an equilibrated problem, but report in the units given.
func TestAQPsDualResidualIsInItsOwnUnits(t *testing.T) {
	random := seeded(1).Rand
	data, _ := plantedQP(random)
	rescale(data, random)
	for _, solver := range []string{"admm", "smoothed-alm"} {
		s := testrun.Begin(t, testrun.FromArrays(t, scenarios.Setup{
			Scenario: "qp", Solver: solver, Data: data,
		})).Until(5)
		var unmet, pull mat.Dense
		unmet.Mul(data["P"], generate.Column(s.X...))
		pull.Mul(data["A"].T(), generate.Column(s.Multiplier...))
		unmet.Add(&unmet, &pull)
		unmet.Add(&unmet, data["q"])
		if want := unmet.Norm(2); !(math.Abs(s.DualResidual/want-1) < 1e-9) {
			t.Errorf("%s: %g, want %g", solver, s.DualResidual, want)
		}
	}
}
