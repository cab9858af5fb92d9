package boxqp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func eachDisguise(t *testing.T, seeds uint64, test func(t *testing.T, p planted)) {
	for name, disguise := range disguises {
		for _, by := range []float64{1e-8, 1e8} {
			for seed := range seeds {
				t.Run(fmt.Sprint(name, " ", by, " seed ", seed), func(t *testing.T) {
					p := plant(seed, 4+int(seed%9), 1+int(seed%3))
					disguise(p, by)
					test(t, p)
				})
			}
		}
	}
}

func isSolvedInAnyUnits(t *testing.T, p planted) {
	o := runToEnd(t, fromArrays(t, p.data, scenarios.Setup{}))
	if !o.solved || p.errorOf(o.answer.X) > 1e-4 || o.Banner().Caveat != "" {
		t.Errorf("solved is %v with an error of %g: %s", o.solved, p.errorOf(o.answer.X), o.Banner().Text())
	}
}

// isNeverWronglySolved stops unscaled runs at points of every quality.
func isNeverWronglySolved(t *testing.T, p planted) {
	for _, set := range [][]string{{"alpha=1", "mu=0"}, {"alpha=1", "mu=0", "tol=0.1"}, {"rho=1e12"}} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: "box-qp", Data: p.data, Set: set})
		for _, iteration := range []int{1, 30, 1000} {
			if o := outcomeAt(tr, iteration); o.solved && p.errorOf(o.answer.X) > 1e-4 {
				t.Errorf("%v: solved at iteration %d, with an error of %g", set, iteration, p.errorOf(o.answer.X))
			}
		}
	}
}

func TestAUsersQPIsSolvedInAnyUnits(t *testing.T) { eachDisguise(t, 3, isSolvedInAnyUnits) }

func TestNoUnitsMakeAWrongPointSolved(t *testing.T) { eachDisguise(t, 3, isNeverWronglySolved) }

// eachOtherScenario disguises problems of the sizes that saddle-2d and two-block-qp take.
func eachOtherScenario(t *testing.T, seeds uint64) {
	for id, n := range map[string]int{"saddle-2d": 2, "two-block-qp": 6} {
		for name, disguise := range disguises {
			for i := range 2 * seeds {
				seed, by := i/2, []float64{1e-8, 1e8}[i%2]
				t.Run(fmt.Sprint(id, " ", name, " ", by, " seed ", seed), func(t *testing.T) {
					p := plant(seed, n, n/2)
					disguise(p, by)
					isRightlyJudged(t, id, p)
				})
			}
		}
	}
}

// isRightlyJudged demands that the lab's own settings solve a problem, and that no others are wrongly said to.
func isRightlyJudged(t *testing.T, id string, p planted) {
	o := runToEnd(t, fromArrays(t, p.data, scenarios.Setup{Scenario: id}))
	if !o.solved || p.errorOf(o.answer.X) > 1e-4 {
		t.Errorf("solved is %v with an error of %g", o.solved, p.errorOf(o.answer.X))
	}
	for _, set := range []string{"tol=0.1", "rho=1e12"} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: id, Data: p.data, Set: []string{set}})
		if o := outcomeAt(tr, 300); o.solved && p.errorOf(o.answer.X) > 1e-4 {
			t.Errorf("%s: solved with an error of %g", set, p.errorOf(o.answer.X))
		}
	}
}

func TestTheOtherScenariosAreRightInAnyUnits(t *testing.T) { eachOtherScenario(t, 2) }

func TestSurveyOfTheOtherScenariosUnits(t *testing.T) { eachOtherScenario(t, 30) }

func TestSurveyOfUnits(t *testing.T) {
	eachDisguise(t, 40, isSolvedInAnyUnits)
	eachDisguise(t, 40, isNeverWronglySolved)
}

func TestAFrozenRunIsNotSolved(t *testing.T) {
	for _, id := range []string{"saddle-2d", "box-qp", "two-block-qp"} {
		for _, tol := range []string{"tol=1e-8", "tol=1e12"} {
			tr := testrun.Begin(t, scenarios.Setup{Scenario: id, Set: []string{"rho=1e12", tol}})
			if o := outcomeAt(tr, 2000); o.solved || o.Banner().Headline == "Converged" {
				t.Errorf("%s with %s: %s", id, tol, o.Banner().Text())
			}
		}
	}
}

func TestPresetsThatConvergeAreSolvedAsTheyStand(t *testing.T) {
	for id, preset := range map[string]string{"saddle-2d": "edge", "box-qp": "smoothed", "two-block-qp": "penalty"} {
		o := runToEnd(t, scenarios.Setup{Scenario: id, Preset: preset})
		if !o.solved || !slices.Equal(o.answer.X, o.end.X) {
			t.Errorf("%s %s: %s", id, preset, o.Banner().Text())
		}
	}
}

func TestAStationaryPointThatIsNoMinimumIsNamedAndLeft(t *testing.T) {
	zero, one := generate.Constant(2, 0), generate.Constant(2, 1)
	for name, data := range map[string]scenarios.Data{
		"maximum":            {"Q": diagonal(-1, -1), "lower": generate.Constant(2, -1)},
		"saddle in a corner": {"Q": testrun.MatrixOf(2, 0, -1, -1, 0), "lower": zero},
		"maximum on a line": {
			"Q": diagonal(1, -3), "A": testrun.MatrixOf(1, 1, -1), "b": generate.Column(0), "lower": zero,
		},
	} {
		data["upper"], data["x0"] = one, zero
		stuck := runToEnd(t, fromArrays(t, data, scenarios.Setup{Set: []string{"rho=1"}}))
		if stuck.solved || stuck.Banner().Headline != "Stationary, but no minimum" {
			t.Errorf("%s, with ρ given: %s", name, stuck.Banner().Headline)
		}
		finished := runToEnd(t, fromArrays(t, data, scenarios.Setup{Set: []string{"rho=1", "polish=on"}}))
		left := runToEnd(t, fromArrays(t, data, scenarios.Setup{}))
		reached := []float64{finished.answer.Objective, left.end.Objective}
		if !finished.solved || !left.solved || !isNear(reached, []float64{-1, -1}, 1e-7) {
			t.Errorf("%s: finished at %v, and ran to %v", name, finished.answer.X, left.end.X)
		}
	}
}

func TestNegativeCurvatureThatIsBarredIsNoFault(t *testing.T) {
	// x₁x₂ curves downwards only out of the box.
	o := runToEnd(t, fromArrays(t, scenarios.Data{
		"Q": testrun.MatrixOf(2, 0, 1, 1, 0), "lower": generate.Column(0), "upper": generate.Column(1),
		"x0": generate.Column(0, 0),
	}, scenarios.Setup{Set: []string{"rho=1"}}))
	if !o.solved {
		t.Error(o.Banner().Text())
	}
}

func TestAProblemWithNoSolutionIsNotSolved(t *testing.T) {
	for name, data := range map[string]scenarios.Data{
		"out of the box": {"A": testrun.MatrixOf(1, 1, 1), "b": generate.Column(2.001), "upper": generate.Column(1)},
		"rows at odds":   {"A": testrun.MatrixOf(2, 1, 1, 2, 2), "b": generate.Column(1, 2.001)},
		"unbounded":      {"r": generate.Column(1, -1e-3), "lower": generate.Column(0)},
	} {
		data["Q"] = diagonal(1, 0)
		if o := runToEnd(t, fromArrays(t, data, scenarios.Setup{})); o.solved || o.Banner().Headline == "Converged" {
			t.Errorf("%s: %s", name, o.Banner().Text())
		}
	}
}

func TestAnIllConditionedQPIsFinished(t *testing.T) {
	const n = 6
	hilbert, want := generate.Filled(n, n, func() float64 { return 0 }), []float64{1, -1, 1, -1, 1, -1}
	hilbert.Apply(func(i, j int, _ float64) float64 { return 1 / float64(i+j+1) }, hilbert)
	r := generate.Column(times(hilbert, want)...)
	r.Scale(-1, r)
	data := scenarios.Data{"Q": hilbert, "r": r, "lower": generate.Column(-5), "upper": generate.Column(5)}
	for _, set := range [][]string{nil, {"mu=0", "tol=1e-5"}} {
		o := runToEnd(t, fromArrays(t, data, scenarios.Setup{Set: set}))
		if isRight := isNear(o.answer.X, want, 1e-5); o.solved != isRight || set == nil && !isRight {
			t.Errorf("%v: solved is %v at %v", set, o.solved, o.answer.X)
		}
	}
}

func TestOtherStartsFindTheLowestCorner(t *testing.T) {
	const n = 12
	for seed := range uint64(4) {
		data := plant(seed, n, 1).data
		data["Q"].Scale(-1, data["Q"])
		data = scenarios.Data{"Q": data["Q"], "r": data["r"], "lower": generate.Column(-1), "upper": generate.Column(1)}
		least := inf
		for corner := range 1 << n {
			x := make([]float64, n)
			for j := range x {
				x[j] = float64(2*(corner>>j&1) - 1)
			}
			least = min(least, objectiveOf(data, x))
		}
		o := runToEnd(t, fromArrays(t, data, scenarios.Setup{}))
		if !o.solved || math.Abs(o.answer.Objective/least-1) > 1e-9 || !strings.Contains(o.Banner().Detail, "starts") {
			t.Errorf("seed %d: the lowest corner has %g: %s", seed, least, o.Banner().Text())
		}
	}
}

func TestAnAssessmentCanBeCancelledAndRepeated(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "box-qp", Set: []string{"polish=on", "starts=5"}})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := tr.Assess(ctx, tr.Until(10), true); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	o, again := outcomeAt(tr, 10), outcomeAt(tr.With(), 10)
	if !o.solved || testrun.Is(engine.Converged, o.end) || !slices.Equal(o.answer.X, again.answer.X) {
		t.Error(o.Banner().Text())
	}
}
