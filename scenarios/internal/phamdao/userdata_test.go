package phamdao_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/trial"
)

// answerOf runs to the end.
func onMatrix(t *testing.T, m *mat.Dense, set ...string) trial.Trial {
	setup := scenarios.Setup{Scenario: "robust-pca", Data: scenarios.Data{"M": m}, Set: set}
	return trial.Begin(t, trial.FromArrays(t, setup))
}

// errorOf compares the L of an answer, less an offset, with the truth.
func errorOf(x []float64, offset float64, low *mat.Dense) float64 {
	want := low.RawMatrix().Data
	got := append([]float64{}, x[:len(want)]...)
	floats.AddConst(-offset, got)
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

func TestAnOffsetHidesNoSpike(t *testing.T) {
	var low *mat.Dense
	for _, c := range []struct {
		file   string
		offset float64
	}{{"rpca-offset-0.npy", 0}, {"rpca-offset-1000.npy", 1000}} {
		request := scenarios.Request{Sources: []string{"testdata/" + c.file}}
		tr := trial.Begin(t, trial.Imported(t, request, scenarios.Setup{}))
		if low == nil {
			low = pursue(tr.Data["M"]) // which is exact here
		}
		answer, solved := tr.Outcome()
		if miss := errorOf(answer.X, c.offset, low); !solved || answer.Nonzeros != 137 || miss > 0.01 {
			t.Errorf("%s: L is off by %g: %s", c.file, miss, tr.Banner().Text())
		}
	}
}

func TestASplitIsSolvedInAnyUnits(t *testing.T) {
	for _, c := range []struct{ unit, offset float64 }{{1, 0}, {1e8, 0}, {1e-8, 0}, {1, 1e6}} {
		r, low, m := generate.Random{Rand: rand.New(rand.NewPCG(1, 0))}, &mat.Dense{}, &mat.Dense{}
		low.Mul(r.Normals(30, 1, c.unit), r.Normals(1, 24, 1))
		m.Apply(func(_, _ int, value float64) float64 {
			if r.IntN(30) == 0 {
				value += r.Signed(8 * c.unit)
			}
			return value + c.offset
		}, low)
		answer, solved := onMatrix(t, m).Outcome()
		if miss := errorOf(answer.X, c.offset, low); !solved || miss > 0.01 {
			t.Errorf("%+v: solved is %v, and L is off by %g", c, solved, miss)
		}
		// The same problem, with a stopping test and a ρ that ignore the units.
		tr := onMatrix(t, m, fmt.Sprint("gamma=", 100/c.unit), "rho=2")
		end := tr.Until(200)
		a := tr.Assessment()
		if miss := errorOf(a.Answer(end).X, c.offset, low); tr.IsSolved(a) && miss > 0.01 {
			t.Errorf("%+v: an L that is off by %g is called solved", c, miss)
		}
	}
}

func TestAFrozenSplitIsNotSolvedUnlessItIsPolished(t *testing.T) {
	tr := trial.Begin(t, scenarios.Setup{Scenario: "robust-pca", Set: []string{"m=30", "d=20", "r=2", "rho=1e9"}})
	if _, solved := tr.Outcome(); solved || tr.Banner().Headline != "Stopped short" {
		t.Errorf("%+v", tr.Banner())
	}
	polished, solved := tr.With("polish=on").Outcome()
	if usual, _ := tr.With("rho=2").Outcome(); !solved || polished.Objective > usual.Objective*(1+1e-4) {
		t.Errorf("solved is %v at %g, where the usual run ends at %g", solved, polished.Objective, usual.Objective)
	}
}
