package splitting_test

import (
	"math"
	"slices"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func TestAnOffsetOfABillionDoesNotStopTheSteps(t *testing.T) {
	request := scenarios.Request{Sources: []string{"y=testdata/steps-offset-1e9.npy"}}
	tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{Scenario: "piecewise-constant"}))
	answer, solved := tr.Outcome()
	var jumps []int
	for i := 1; i < len(answer.X); i++ {
		if answer.X[i] != answer.X[i-1] {
			jumps = append(jumps, i)
		}
	}
	if !solved || !slices.Equal(jumps, []int{50, 120, 150}) || math.Abs(answer.Objective-9.449) > 1e-3 {
		t.Errorf("jumps at %v, with objective %g; solved is %v", jumps, answer.Objective, solved)
	}
	if end := tr.Until(0); !testrun.Is(engine.Converged, end) || end.Objective > 1.1*answer.Objective {
		t.Errorf("the run itself is %v at iteration %d, with %g", end.Verdict.Status, end.Iteration, end.Objective)
	}
}

func TestTheNumberOfStepsComesFromTheData(t *testing.T) {
	for _, want := range []int{2, 45} {
		r, point := seeded(6), 0
		y := generate.Filled(30*(want+1), 1, func() float64 {
			point++
			return float64((point-1)/30%3) + 0.05*r.NormFloat64()
		})
		if k := testrun.OnNamedData(t, "piecewise-constant", scenarios.Data{"y": y}).Settings.Int("k"); k != want {
			t.Errorf("k = %d, want %d", k, want)
		}
	}
}

// On a ramp, pruning drops few starts, and the best pieces are of equal length.
func TestSurveyOfStepsBeyondTheExactMethod(t *testing.T) {
	const pieces, length = 10, 20000
	height := 0.0
	ramp := generate.Filled(pieces*length, 1, func() float64 {
		height++
		return height
	})
	answer, solved := testrun.OnNamedData(t, "piecewise-constant", scenarios.Data{"y": ramp}, "k=9").Outcome()
	if want := pieces * length * (length*length - 1.0) / 24; !solved || answer.Objective > 1.001*want {
		t.Errorf("objective %g, want %g; solved is %v", answer.Objective, want, solved)
	}
}

func TestQualityOfSteps(t *testing.T) {
	testrun.EachPublicSeries(t, "piecewise-constant", func(t *testing.T, tr testrun.Trial) {
		answer, solved := tr.Outcome()
		k := tr.Settings.Int("k")
		exact := leastStepMisfit(tr.Data.Vector("y"), k)
		t.Logf("k = %d: %.5g, against the exact %.5g: %+.2f%%; the run itself, %+.1f%%",
			k, answer.Objective, exact, 100*(answer.Objective/exact-1), 100*(tr.Until(0).Objective/exact-1))
		if !solved || math.Abs(answer.Objective-exact) > 1e-8*(exact+1) {
			t.Errorf("not the optimum, or not solved (%v)", solved)
		}
	})
}

// leastStepMisfit is the textbook recursion, which tries every start of every piece.
func leastStepMisfit(y []float64, k int) float64 {
	cost := slices.Repeat([]float64{math.Inf(1)}, len(y)+1)
	cost[0] = 0
	for range k + 1 {
		for end := len(y); end > 0; end-- {
			var sum, squares float64
			for start := end - 1; start >= 0; start-- {
				sum, squares = sum+y[start], squares+y[start]*y[start]
				cost[end] = min(cost[end], cost[start]+squares-sum*sum/float64(end-start))
			}
		}
	}
	return cost[len(y)] / 2
}
