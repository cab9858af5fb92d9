package splitting_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var scales = []float64{1, 1e8, 1e-8}

func seeded(seed uint64) generate.Random {
	return generate.Random{Rand: rand.New(rand.NewPCG(seed, 0))}
}

func affine(a *mat.Dense, scale, offset float64) *mat.Dense {
	var result mat.Dense
	result.Apply(func(_, _ int, value float64) float64 { return scale * (value + offset) }, a)
	return &result
}

// wantOptimum demands that the lab's own settings solve a problem, and that a frozen run is not called solved.
func wantOptimum(t *testing.T, scenario string, data scenarios.Data, want float64, set []string, frozen ...string) {
	t.Helper()
	answer, solved := testrun.OnNamedData(t, scenario, data, set...).Outcome()
	if !solved || math.Abs(answer.Objective-want) > 1e-5*math.Abs(want) {
		t.Errorf("objective %g, want %g; solved is %v", answer.Objective, want, solved)
	}
	tr := testrun.OnNamedData(t, scenario, data, slices.Concat(set, frozen)...)
	tr.Iterations = 200
	if answer, solved := tr.Outcome(); solved && math.Abs(answer.Objective-want) > 1e-5*math.Abs(want) {
		t.Errorf("with %v, %g is called solved, where the optimum is %g", frozen, answer.Objective, want)
	}
}

func TestStepsAreSolvedAtAnyScaleAndOffset(t *testing.T) {
	y := seeded(1).Normals(40, 1, 1)
	want := leastStepMisfit(y.RawMatrix().Data, 3)
	for _, scale := range scales {
		for _, offset := range []float64{0, 1e8} {
			t.Run(fmt.Sprint(scale, offset), func(t *testing.T) {
				data := scenarios.Data{"y": affine(y, scale, offset)}
				wantOptimum(t, "piecewise-constant", data, want*scale*scale, []string{"k=3"}, "rho=1e12")
			})
		}
	}
}

// leastDistance tries every way to break k equations.
func leastDistance(t *testing.T, m, b *mat.Dense, k int) float64 {
	rows, n := m.Dims()
	least := math.Inf(1)
	for broken := range uint(1) << rows {
		if bits.OnesCount(broken) != k {
			continue
		}
		var kept, right []float64
		for i := range rows {
			if broken>>i&1 == 0 {
				kept, right = append(kept, m.RawRowView(i)...), append(right, b.At(i, 0))
			}
		}
		var x mat.Dense
		if err := x.Solve(mat.NewDense(rows-k, n, kept), generate.Column(right...)); err != nil {
			t.Fatal(err)
		}
		least = min(least, math.Pow(x.Norm(2), 2)/2)
	}
	return least
}

func TestViolationsAreSolvedAtAnyScaleAndOffset(t *testing.T) {
	r := seeded(2)
	m, b := r.Normals(9, 11, 1), r.Normals(9, 1, 1)
	want := leastDistance(t, m, b, 3)
	for _, c := range []struct{ scale, row, offset float64 }{
		{1, 1, 0}, {1e8, 1, 0}, {1e-8, 1, 0}, {1, 1e8, 0}, {1, 1e-8, 0}, {1, 1, 1e8},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			rows, target := mat.DenseCopyOf(m), generate.Constant(11, c.offset)
			var right mat.Dense
			right.Mul(m, target)
			right.Add(&right, affine(b, c.scale, 0))
			floats.Scale(c.row, rows.RawRowView(0))
			floats.Scale(c.row, right.RawRowView(0))
			data := scenarios.Data{"M": rows, "b": &right, "target": target}
			wantOptimum(t, "violations", data, want*c.scale*c.scale, []string{"k=3"}, "mu=1e12", "scale=on")
		})
	}
}

func TestTheFarthestCornerIsFoundAtAnyScale(t *testing.T) {
	const n = 10
	r := seeded(3)
	a, b := r.Normals(6, n, 1), r.Normals(6, 1, 1)
	objective := func(x []float64) float64 {
		var miss mat.Dense
		miss.Mul(a, generate.Column(x...))
		miss.Sub(&miss, b)
		return -math.Pow(miss.Norm(2), 2) / 2
	}
	want := map[string]float64{}
	for corner := range 1 << n {
		cube, diamond := make([]float64, n), make([]float64, n)
		for j := range cube {
			cube[j] = float64(corner>>j&1*2 - 1)
		}
		diamond[corner/2%n] = cube[0]
		want["linf"], want["l1"] = min(want["linf"], objective(cube)), min(want["l1"], objective(diamond))
	}
	for ball, least := range want {
		for _, scale := range scales {
			t.Run(fmt.Sprint(ball, scale), func(t *testing.T) {
				data := scenarios.Data{"A": affine(a, scale, 0), "b": affine(b, scale, 0)}
				set := []string{"ball=" + ball}
				wantOptimum(t, "concave-ball", data, least*scale*scale, set, "step=1e-30", "scale=on")
			})
		}
	}
}

func TestTheTopOfTheConcaveObjectiveIsLeft(t *testing.T) {
	data := scenarios.Data{"A": testrun.MatrixOf(2, 2, 0, 0, 1), "b": generate.Column(0, 0)}
	for ball, want := range map[string]float64{"ball=linf": -2.5, "ball=l1": -2} {
		wantOptimum(t, "concave-ball", data, want, []string{ball}, "step=0.1")
	}
}

func TestEveryPenaltyFindsTheTrueEntriesAtAnyScale(t *testing.T) {
	r, truth := seeded(4), generate.Column(1, 0, 0, -2, 0, 0, 0, 0, 1.5, 0, 0, 0)
	a := r.Normals(40, 12, 1/math.Sqrt(40))
	b := r.Measure(a, truth, 0.01)
	for _, penalty := range []string{"l1", "l0", "l-half", "mcp", "scad", "capped-l1"} {
		for _, c := range [][2]float64{{1, 1}, {1e8, 1e8}, {1e-8, 1e-8}, {1, 1e8}, {1, 1e-8}, {1e8, 1}, {1e-8, 1}} {
			data := scenarios.Data{"A": affine(a, c[0], 0), "b": affine(b, c[1], 0)}
			isRight := func(answer scenarios.Solution) bool {
				return floats.Distance(answer.X, affine(truth, c[1]/c[0], 0).RawMatrix().Data, 2) < 0.2*c[1]/c[0]
			}
			tr := testrun.OnNamedData(t, "sparse-recovery", data, "penalty="+penalty)
			if answer, solved := tr.Outcome(); !solved || !isRight(answer) {
				t.Errorf("%s at the scales %g: x = %.3g; solved is %v", penalty, c, answer.X, solved)
			}
			set := append(tr.Settings.Assignments(), "rho=1e12", "balance=off", "start=zero", "polish=off", "starts=1")
			frozen := testrun.OnNamedData(t, "sparse-recovery", data, set...)
			frozen.Iterations = 50
			if _, solved := frozen.Outcome(); solved {
				t.Errorf("%s at the scales %g: a frozen run is called solved", penalty, c)
			}
		}
	}
}

func TestAnOffsetInTheColumnsHidesNoWrongFit(t *testing.T) {
	r := seeded(5)
	a := r.Normals(30, 3, 1)
	data := scenarios.Data{"A": affine(a, 1, 1e6), "b": affine(r.Measure(a, generate.Column(2, -2, 1), 0.01), 1, 1e6)}
	for _, penalty := range []string{"penalty=l1", "penalty=l0", "penalty=mcp"} {
		tr := testrun.OnNamedData(t, "sparse-recovery", data, penalty, "gamma=0.01", "rho=1e12")
		if answer, solved := tr.Outcome(); solved && math.Abs(answer.X[0]-2) > 0.1 {
			t.Errorf("%s: x = %g is called solved", penalty, answer.X)
		}
	}
}

func TestThreeBlocksAreSolvedWhateverTheRowsScales(t *testing.T) {
	for _, scale := range scales {
		data := scenarios.Data{"A": testrun.MatrixOf(3, scale, scale, scale, 1, 1, 2, 1, 2, 2)}
		if answer, solved := testrun.OnNamedData(t, "three-block", data).Outcome(); !solved ||
			floats.Norm(answer.X, 2) > 1e-4 {
			t.Errorf("at %g: x = %g; solved is %v", scale, answer.X, solved)
		}
		for _, set := range [][]string{{"rho=1e-12", "mu=1e12"}, {"rho=1", "mu=3"}} {
			if answer, solved := testrun.OnNamedData(t, "three-block", data, set...).Outcome(); solved &&
				floats.Norm(answer.X, 2) > 1e-4 {
				t.Errorf("at %g with %v: x = %g is called solved", scale, set, answer.X)
			}
		}
	}
}

func TestAFrozenRunIsNotSolved(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{Scenario: "sparse-recovery", Set: []string{"rho=1e12"}},
		{Scenario: "piecewise-constant", Set: []string{"rho=1e12"}},
		{Scenario: "violations", Set: []string{"rho=1e12"}},
		{Scenario: "concave-ball", Solver: "linearized-admm", Set: []string{"rho=1e12"}},
		{Scenario: "limit-cycle", Set: []string{"rho=1e12", "eta=1e-9"}},
		{Scenario: "three-block", Set: []string{"mu=1e12"}},
	} {
		if _, solved := testrun.Begin(t, setup).Outcome(); solved {
			t.Errorf("%+v is called solved", setup)
		}
	}
}

func TestPresetsThatConvergeAreSolved(t *testing.T) {
	setups := []scenarios.Setup{
		{Scenario: "piecewise-constant", Set: []string{"noise=0"}},
		{Scenario: "sparse-recovery", Set: []string{"noise=0", "gamma=1e-5", "balance=on"}},
	}
	for id := range stories {
		for _, preset := range testrun.Begin(t, scenarios.Setup{Scenario: id}).Scenario.Presets {
			setups = append(setups, scenarios.Setup{Scenario: id, Preset: preset.ID})
		}
	}
	for _, setup := range setups {
		tr := testrun.Begin(t, setup)
		if _, solved := tr.Outcome(); testrun.Is(engine.Converged, tr.Until(0)) && !solved {
			t.Errorf("%+v: %+v", setup, *tr.Assessment().Check)
		}
	}
}
