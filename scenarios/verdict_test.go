package scenarios_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/testrun"
)

// The saddle is stable for every β below 0.29476, however slowly.
func TestSurveyThatSlowAndDampedRunsAreNeverCalledOscillating(t *testing.T) {
	t.Parallel()
	check := func(setup scenarios.Setup, from int) {
		if at := testrun.Begin(t, setup).CalledOscillating(from, 12000); at != 0 {
			t.Errorf("%+v: oscillating at iteration %d", setup, at)
		}
	}
	// This close to the boundary, an orbit that starts on the walls grazes them
	// for 300 iterations, and until it leaves them it can pass for a limit cycle.
	check(scenarios.Setup{Scenario: "saddle-2d", Set: []string{"beta=0.2947"}}, 1)
	check(scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit", At: []string{"521:beta=0.2947"}}, 521+400)
	for _, beta := range []string{"0.001", "0.01", "0.1", "0.25", "0.28", "0.29", "0.293", "0.294", "0.2945"} {
		check(scenarios.Setup{Scenario: "saddle-2d", Set: []string{"beta=" + beta}}, 1)
		for n := range 4 {
			check(scenarios.Setup{
				Scenario: "saddle-2d",
				Set:      append(testrun.Variation("saddle-2d", n), "beta="+beta),
			}, 1)
			cure := 500 + 7*n
			check(scenarios.Setup{
				Scenario: "saddle-2d", Preset: "orbit",
				At: []string{fmt.Sprintf("%d:beta=%s", cure, beta)},
			}, cure+1)
		}
	}
	for n := 1; n <= 20; n++ {
		check(scenarios.Setup{Scenario: "l0-regression", Set: testrun.Variation("", n), At: []string{"300:beta=0.1"}},
			301)
		check(scenarios.Setup{
			Scenario: "l0-regression", Solver: "iht", Set: append(testrun.Variation("", n), "step=1.9"),
		}, 1)
		check(scenarios.Setup{Scenario: "box-qp", Set: append(testrun.Variation("", n), "beta=0.01")}, 1)
	}
}

func TestSurveyThatTheThreeOscillationsAreRecognisedOnEverySeed(t *testing.T) {
	t.Parallel()
	for n := 1; n <= 20; n++ {
		for _, setup := range []scenarios.Setup{
			{Scenario: "saddle-2d", Solver: "alm", Set: testrun.Variation("saddle-2d", n)},
			{Scenario: "l0-regression", Set: testrun.Variation("", n)},
			{Scenario: "l0-regression", Set: append(testrun.Variation("", n), "mu=0")},
			{Scenario: "l0-regression", Solver: "admm-cf", Set: append(testrun.Variation("", n), "growth=1")},
		} {
			tr := testrun.Begin(t, setup)
			for _, iteration := range []int{700, 1000, 3000} {
				if s := tr.Until(iteration); !testrun.Is(engine.Oscillating, s) {
					t.Errorf("%+v: %v at iteration %d", setup, s.Verdict.Status, iteration)
				}
			}
		}
	}
}

var survey = flag.Int("survey", 0, "survey the verdicts on this many random settings of each solver")

// TestRandomSettings is the measurement behind the table in docs/verdicts.md.
func TestRandomSettings(t *testing.T) {
	if *survey == 0 {
		t.Skip("it takes minutes; run it with -survey N")
	}
	const watched, horizon = 5000, 100_000
	var converging, falseAlarms, others, recognised int
	random := rand.New(rand.NewPCG(2026, 0))
	for _, scenario := range scenarios.All() {
		for _, solver := range scenario.Solvers {
			if slices.Contains([]string{"classic-admm", "quadratic-penalty", "qp-aipp"}, solver.ID) ||
				scenario.Solvers[0].ID == "mpec-epm" {
				continue // with an inner loop in every iteration, the horizon would take hours
			}
			for n := range *survey {
				setup := randomSetup(t, random, scenario, solver, 1000+n)
				tr := testrun.Begin(t, setup)
				alarm := tr.CalledOscillating(1, watched)
				atEnd := tr.Until(watched).Verdict.Status
				switch {
				case !testrun.Is(engine.Converged, tr.Until(horizon)):
					others++
					if atEnd == engine.Oscillating {
						recognised++
					}
				case alarm != 0:
					t.Logf("%+v: oscillating at %d, converged at %d", setup, alarm, tr.Until(0).Iteration)
					falseAlarms++
					fallthrough
				default:
					converging++
				}
			}
		}
	}
	t.Logf("%d converged, of which %d were once called oscillating; "+
		"%d did not, of which %d were called oscillating at %d",
		converging, falseAlarms, others, recognised, watched)
	if falseAlarms*100 > converging {
		t.Error("more than one converging run in a hundred was called oscillating")
	}
}

// randomSetup puts each slider at a random position that the solver allows.
func randomSetup(
	t *testing.T, random *rand.Rand, scenario *scenarios.Scenario, solver *scenarios.Solver, n int,
) scenarios.Setup {
	setup := scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID}
	if setting.Has(scenario.Problem, setting.KeySeed) {
		setup.Set = testrun.Variation(scenario.ID, n)
	}
	tr := testrun.Begin(t, setup)
	for _, p := range tr.Until(0).Settings.Params() {
		value := p.Slider.Value(random.Float64())
		if p.Integer {
			value = math.Round(value)
		}
		if p.Slider != (engine.Scale{}) && tr.Run.Change(p.Key, value, false) == nil {
			setup.Set = append(setup.Set, p.Key+"="+p.Format(value))
		}
	}
	return setup
}
