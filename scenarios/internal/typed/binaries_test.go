package typed_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

func column(random *rand.Rand, n int) *mat.Dense {
	m := mat.NewDense(n, 1, nil)
	m.Apply(func(int, int, float64) float64 { return float64(1 + random.IntN(30)) }, m)
	return m
}

// Thirty items have too many choices to try, so this takes branch and bound.
func TestAKnapsackAgreesWithDynamicProgramming(t *testing.T) {
	const items, room = 30, 150
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 0))
		worth, weight, best := column(random, items), column(random, items), make([]float64, room+1)
		for i := range items {
			for left, own := room, int(weight.At(i, 0)); left >= own; left-- {
				best[left] = max(best[left], best[left-own]+worth.At(i, 0))
			}
		}
		a := solve(t, scenarios.Setup{
			Text: "variable x(30) binary\nmaximise worth'*x\nsubject to weight'*x <= 150",
			Data: scenarios.Data{"worth": worth, "weight": weight},
		})
		if !a.solved || a.Objective != best[room] {
			t.Errorf("want %g: %s", best[room], a.report.Text())
		}
	}
}

func TestFixedChargesAreDecidedOneByOne(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 0)), 0.0
	need, charge := column(random, 6), column(random, 6)
	for i := range 6 {
		want += min(10*charge.At(i, 0), need.At(i, 0)*need.At(i, 0))
	}
	a := solve(t, scenarios.Setup{
		Text: "variable x(6)\nvariable on(6) binary\nminimise 10*charge'*on + sum_square(x - need)\n" +
			"subject to 0 <= x <= 1e7*on",
		Data: scenarios.Data{"need": need, "charge": charge},
	})
	if !a.solved || math.Abs(a.Objective-want) > 1e-8*want {
		t.Errorf("want %g: %s", want, a.report.Text())
	}
}

func TestBinariesThatNoChoiceSuitsAreInfeasible(t *testing.T) {
	a := solve(t, scenarios.Setup{Text: "variable x(4) binary\nminimise sum(x)\nsubject to [2 4 6 8]*x == 7"})
	if proof := a.Assessment().Proof; a.solved || proof == nil || proof.Kind != experiment.Infeasible {
		t.Error(a.report.Text())
	}
}
