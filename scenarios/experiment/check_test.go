package experiment_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

// wells is (x² − 1)² + x/4, which has a local minimum near 1, a lower one near −1, and a maximum between.
func wells(x float64) (value, slope, curvature float64) {
	return (x*x-1)*(x*x-1) + x/4, 4*x*(x*x-1) + 0.25, 12*x*x - 4
}

// descent takes gradient steps of length 1/ρ, and stops when they are short.
type descent struct {
	x   []float64
	rho float64
}

func (d *descent) Tune(s engine.Settings, _ string) { d.rho = s.Get(engine.Rho) }
func (d *descent) State() engine.State              { return engine.State{X: d.x} }

func (d *descent) Step() engine.Measures {
	_, slope, _ := wells(d.x[0])
	d.x[0] -= slope / d.rho
	value, _, _ := wells(d.x[0])
	return engine.Measures{Objective: value, Step: math.Abs(slope / d.rho), Residual: math.Abs(slope / d.rho)}
}

func stationaryNear(x float64) *experiment.Solution {
	for range 50 {
		_, slope, curvature := wells(x)
		x -= slope / curvature
	}
	value, _, _ := wells(x)
	return &experiment.Solution{X: []float64{x}, Objective: value}
}

func descendFrom(t *testing.T, start float64, set ...string) testrun.Trial {
	rho := engine.Param{Key: engine.Rho, Symbol: "ρ", Default: 20, Valid: engine.Positive()}
	method := engine.Method[float64]{
		Info: engine.Info{
			ID: "descent", Params: []engine.Param{rho, experiment.Starts, experiment.Exact, engine.Tolerance(1e-8, "")},
		},
		New: func(_ context.Context, x float64, s engine.Settings) engine.Solver {
			return &descent{[]float64{x}, s.Get(engine.Rho)}
		},
	}
	analysis := experiment.Analysis{
		Check: func(_ context.Context, x []float64, _ engine.Settings) experiment.Check {
			_, slope, curvature := wells(x[0])
			return experiment.Check{Optimality: math.Abs(slope), NoMinimum: curvature < 0}
		},
		Restart: func(_ context.Context, _ engine.Settings, n int) (*experiment.Solution, error) {
			return stationaryNear(float64(n%3 - 1)), nil
		},
		Optimum: func(context.Context, engine.Settings) (*experiment.Solution, error) {
			return stationaryNear(-1), nil
		},
	}
	scenario := experiment.Define(experiment.Scenario{},
		func(context.Context, experiment.Given) (float64, experiment.Description, error) {
			return start, experiment.Description{Analysis: analysis}, nil
		}, experiment.SolverOf[float64]{Method: method})
	settings, err := method.Settings(set...)
	if err != nil {
		t.Fatal(err)
	}
	started, err := scenarios.Experiment{
		Scenario: scenario, Solver: scenario.Solvers[0],
		Settings: settings,
	}.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	tr := testrun.Trial{T: t, Started: started}
	tr.Until(5000)
	return tr
}

func TestOnlyTheProblemsOwnCheckMakesARunSolved(t *testing.T) {
	maximum, lowest := stationaryNear(0).X[0], stationaryNear(-1).Objective
	for _, c := range []struct {
		start               float64
		set, headline, text string
		solved, isLowest    bool
	}{
		{1.5, "", "Converged", "A local solution", true, false},
		{1.5, "rho=1e10", "Stopped short", "fails the check of optimality", false, false},
		{maximum, "", "Stationary, but no minimum", "a saddle or a maximum", false, false},
		{maximum, "starts=7", "Converged", "is the best of 6 other starts", true, true},
		{-1.5, "starts=7", "Converged", "The exact optimum,", true, true},
		{
			1.5, "exact=on", "Converged", "(from the exact method): The exact optimum, with objective −0.2538",
			true, true,
		},
	} {
		tr := descendFrom(t, c.start, strings.Fields(c.set)...)
		a, report := tr.Assessment(), tr.Banner()
		isLowest := math.Abs(a.Answer(tr.Until(0)).Objective-lowest) < 1e-9
		if report.Headline != c.headline || !strings.Contains(report.Text(), c.text) ||
			tr.IsSolved(a) != c.solved || isLowest != c.isLowest {
			t.Errorf("%+v: %s: %s", c, report.Headline, report.Text())
		}
	}
}

func TestOtherStartsCountOnlyIfTheyPassTheCheck(t *testing.T) {
	low, high := stationaryNear(-1).Objective, stationaryNear(1).Objective
	if got := descendFrom(t, 1.5, "starts=7").Assessment().Search.Minima; !slices.Equal(got,
		[]float64{low, low, high, high}) {
		t.Errorf("the minima are %v", got)
	}
}

func TestAFrozenRunIsOfferedACureThatPassesTheCheck(t *testing.T) {
	tr := descendFrom(t, 1.5, "rho=1e10")
	cure, err := tr.FindCure(t.Context(), tr.Experiment, tr.Run)
	if err != nil || cure.Offer == nil || cure.Offer.Label != "lower ρ to 20" {
		t.Fatalf("%+v, %v", cure, err)
	}
	if err := tr.Run.Retune(cure.Offer.Settings); err != nil {
		t.Fatal(err)
	}
	tr.Until(10_000)
	if !tr.IsSolved(tr.Assessment()) {
		t.Errorf("after the cure: %s", tr.Banner().Text())
	}
}

func TestAnOffsetDoesNotMakeAWorseObjectiveOptimal(t *testing.T) {
	for _, offset := range []float64{0, 1e3} {
		a := experiment.Assessment{Optimum: &experiment.Solution{X: []float64{offset, offset + 1e-5}, Objective: 1e-12}}
		if !a.IsOptimal(1e-12) || a.IsOptimal(2e-12) {
			t.Errorf("at the offset %g, twice the optimum is not told from the optimum", offset)
		}
	}
}

func TestARunUnderWaySaysWhenItsAnswerWillBeFinished(t *testing.T) {
	for setting, want := range map[string]bool{"polish=off": false, "polish=on": true, "starts=2": true} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: "l0-regression", Set: []string{setting}})
		underWay := tr.Report(tr.Solver, tr.Until(5), experiment.Assessment{}).Text()
		if strings.Contains(underWay, "or is paused") != want || strings.Contains(tr.Banner().Text(), "paused") {
			t.Errorf("%s: %s", setting, underWay)
		}
	}
}

func TestAFinishedPointOfARunCutShortSaysThatItFails(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "segmentation"})
	tr.Until(2)
	if text := tr.Banner().Text(); !strings.Contains(text, "Not a solution") {
		t.Error(text)
	}
}
