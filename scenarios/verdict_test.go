package scenarios

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"admmlab/engine"
)

// calledOscillating returns the first iteration, up to a limit, at which the run is called that, or 0.
func (tr trial) calledOscillating(from, limit int) int {
	for iteration := from; iteration <= limit && !tr.Run.Finished(); iteration += 10 + iteration/100 {
		if err := tr.Run.Solve(tr.t.Context(), iteration, nil); err != nil {
			tr.t.Fatal(err)
		}
		if tr.Run.Verdict().Status == engine.Oscillating {
			return iteration
		}
	}
	return 0
}

// The saddle is stable for every β below 0.29476, however slowly.
func TestSlowAndDampedRunsAreNeverCalledOscillating(t *testing.T) {
	t.Parallel()
	check := func(setup Setup, from int) {
		if at := begin(t, setup).calledOscillating(from, 12000); at != 0 {
			t.Errorf("%+v: oscillating at iteration %d", setup, at)
		}
	}
	// This close to the boundary, an orbit that starts on the walls grazes them
	// for 300 iterations, and until it leaves them it can pass for a limit cycle.
	check(Setup{Scenario: "saddle-2d", Set: []string{"beta=0.2947"}}, 1)
	check(Setup{Scenario: "saddle-2d", Preset: "orbit", At: []string{"521:beta=0.2947"}}, 521+400)
	for _, beta := range []string{"0.001", "0.01", "0.1", "0.25", "0.28", "0.29", "0.293", "0.294", "0.2945"} {
		check(Setup{Scenario: "saddle-2d", Set: []string{"beta=" + beta}}, 1)
		for n := range 4 {
			check(Setup{Scenario: "saddle-2d", Set: append(variation("saddle-2d", n), "beta="+beta)}, 1)
			cure := 500 + 7*n
			check(Setup{Scenario: "saddle-2d", Preset: "orbit", At: []string{fmt.Sprintf("%d:beta=%s", cure, beta)}}, cure+1)
		}
	}
	for n := 1; n <= 20; n++ {
		check(Setup{Scenario: "l0-regression", Set: variation("", n), At: []string{"300:beta=0.1"}}, 301)
		check(Setup{Scenario: "l0-regression", Solver: "iht", Set: append(variation("", n), "step=1.9")}, 1)
		check(Setup{Scenario: "box-qp", Set: append(variation("", n), "beta=0.01")}, 1)
	}
}

func TestTheThreeOscillationsAreRecognisedOnEverySeed(t *testing.T) {
	t.Parallel()
	for n := 1; n <= 20; n++ {
		for _, setup := range []Setup{
			{Scenario: "saddle-2d", Solver: "alm", Set: variation("saddle-2d", n)},
			{Scenario: "l0-regression", Set: variation("", n)},
			{Scenario: "l0-regression", Set: append(variation("", n), "mu=0")},
			{Scenario: "l0-regression", Solver: "admm-cf", Set: append(variation("", n), "growth=1")},
		} {
			tr := begin(t, setup)
			for _, iteration := range []int{700, 1000, 3000} {
				if s := tr.until(iteration); !is(engine.Oscillating, s) {
					t.Errorf("%+v: %v at iteration %d", setup, s.Verdict.Status, iteration)
				}
			}
		}
	}
}

func TestReportsExplainWhatIsHidden(t *testing.T) {
	for preset, wanted := range map[string][]string{
		"damped":       {"Converged, not feasible", "is left", "α > 0", "α‖λ‖"},
		"hidden-cycle": {"Oscillating", "period 2", "looks flat"},
		"smoothed":     {"local solution", "5 nonzeros, exactly the true ones"},
	} {
		tr := begin(t, Setup{Scenario: "l0-regression", Preset: preset})
		tr.until(2000)
		report := tr.report()
		for _, want := range wanted {
			if text := report.Headline + " " + report.Text(); !strings.Contains(text, want) {
				t.Errorf("%s: %q lacks %q", preset, text, want)
			}
		}
	}
}

func TestNoOfferIsIdleOrForbidden(t *testing.T) {
	// At μ = 0 lowering β would do nothing, so the offer is the next remedy.
	tr := begin(t, Setup{Scenario: "l0-regression", Preset: "hidden-cycle"})
	tr.until(1000)
	if offer := tr.offer(); offer == nil || offer.Label != "raise ρ to 1" {
		t.Errorf("the offer is %v", offer)
	}
	tr = begin(t, Setup{Scenario: "l0-regression", Set: []string{"alpha=2"}})
	if offer := offerOf(tr.Task(tr.Solver), tr.Settings, raise(engine.Rho, 1)); offer != nil {
		t.Errorf("%v would make ρα = 2", offer)
	}
}

var survey = flag.Int("survey", 0, "survey the verdicts on this many random settings of each solver")

// TestSurvey is the measurement behind the table in docs/verdicts.md.
func TestSurvey(t *testing.T) {
	if *survey == 0 {
		t.Skip("it takes minutes; run it with -survey N")
	}
	const watched, horizon = 5000, 100_000
	var converging, falseAlarms, others, recognised int
	random := rand.New(rand.NewPCG(2026, 0))
	for _, scenario := range All() {
		for _, solver := range scenario.Solvers {
			if solver.ID == "classic-admm" || solver.ID == "quadratic-penalty" || scenario.Iterations == mpecIterations {
				continue // with an inner loop in every iteration, the horizon would take hours
			}
			for n := range *survey {
				setup := randomSetup(t, random, scenario, solver, 1000+n)
				tr := begin(t, setup)
				alarm := tr.calledOscillating(1, watched)
				atEnd := tr.until(watched).Verdict.Status
				switch {
				case !is(engine.Converged, tr.until(horizon)):
					others++
					if atEnd == engine.Oscillating {
						recognised++
					}
				case alarm != 0:
					t.Logf("%+v: oscillating at %d, converged at %d", setup, alarm, tr.until(0).Iteration)
					falseAlarms++
					fallthrough
				default:
					converging++
				}
			}
		}
	}
	t.Logf("%d converged, of which %d were once called oscillating; %d did not, of which %d were called oscillating at %d",
		converging, falseAlarms, others, recognised, watched)
	if falseAlarms*100 > converging {
		t.Error("more than one converging run in a hundred was called oscillating")
	}
}

// randomSetup puts each slider at a random position that the solver allows.
func randomSetup(t *testing.T, random *rand.Rand, scenario *Scenario, solver *Solver, n int) Setup {
	setup := Setup{Scenario: scenario.ID, Solver: solver.ID}
	if declares(scenario.Problem, keySeed) {
		setup.Set = variation(scenario.ID, n)
	}
	tr := begin(t, setup)
	for _, p := range tr.until(0).Settings.Params() {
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
