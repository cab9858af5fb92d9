package l0_test

import (
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var l0RegressionStories = []testrun.Story{
	{Preset: "flicker", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(600)
		if !testrun.Is(engine.Oscillating, s) || s.Verdict.Period != 0 || s.Nonzeros < 10 ||
			!tr.Accept() || !testrun.FindsTheTruth(tr) {
			return false
		}
		tr.Change(engine.Beta, 1)
		return testrun.Is(engine.Oscillating, tr.Until(tr.Until(0).Iteration+1500))
	}},
	{Preset: "smoothed", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		if !testrun.FindsTheTruth(tr) {
			return false
		}
		tr.Change(engine.Mu, 0)
		return testrun.Is(engine.Oscillating, tr.Until(4000))
	}},
	{Preset: "stiff", AtLeast: 28, Of: testrun.Seeds, Holds: testrun.FindsTheTruth},
	{Preset: "damped", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(5000)
		return testrun.Is(engine.Converged, s) && s.Feasibility > 0.1 && tr.Banner().Caveat != ""
	}},
	{Preset: "hidden-cycle", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(2000)
		return testrun.Is(engine.Oscillating, s) && s.Verdict.Period == 2 && s.StillFor > 100 && s.Step > 1
	}},
	{Preset: "dense-trap", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(5000)
		return testrun.Is(engine.Converged, s) && s.Nonzeros >= 95
	}},
	{Preset: "growing-penalty", AtLeast: 25, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.FindsTheTruth(tr) && tr.Until(0).Penalty > 0.3
	}},
	{Preset: "projection", AtLeast: 27, Of: testrun.Seeds, Holds: testrun.FindsTheTruth},
	{Preset: "thresholding", AtLeast: 22, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return !testrun.FindsTheTruth(tr) && testrun.Is(engine.Converged, tr.Until(0))
	}},
	{Preset: "warm-thresholding", AtLeast: 25, Of: testrun.Seeds, Holds: testrun.FindsTheTruth},
	{Preset: "yardstick", AtLeast: 20, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s, a := tr.Until(5000), tr.Assessment()
		if a.Finished.Objective > s.Objective || a.Optimum.Objective > a.Finished.Objective*(1+1e-12) {
			tr.T.Errorf("the run, its polish and the optimum are out of order: %g, %g, %g",
				s.Objective, a.Finished.Objective, a.Optimum.Objective)
		}
		return certified(tr) && !a.IsOptimal(a.Finished.Objective)
	}},
	{Preset: "paper-size", AtLeast: 2, Of: 2, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(20000)
		return testrun.Is(engine.Converged, s) && tr.Under("iht").Until(20000).Objective > 3*s.Objective &&
			tr.Under("iht-warm").Until(20000).Objective > 1.2*s.Objective
	}},
}

// The newcomer may click at any moment, so the offer must stand and work at all of them.
func TestSurveyThatTheOpeningOfferWorksWheneverItIsTaken(t *testing.T) {
	t.Parallel()
	watched := testrun.Begin(t, scenarios.Opening())
	for iteration := 1; iteration <= 6000; iteration++ {
		watched.Run.Step()
		if oscillating := watched.Run.Verdict().Status == engine.Oscillating; oscillating != (iteration >= 200) {
			t.Fatalf("iteration %d: oscillating is %v", iteration, oscillating)
		}
	}
	for click := 200; click < 6000; click += click/40 + 1 {
		tr := testrun.Begin(t, scenarios.Opening())
		tr.Until(click)
		if offer := tr.Offer(); offer == nil || offer.Label != "lower β to 0.1" {
			t.Fatalf("iteration %d: the offer is %v", click, offer)
		}
		tr.Accept()
		if s := tr.Until(click + 3000); !testrun.Is(engine.Converged, s) || s.Nonzeros != 5 || !tr.HasTrueSupport(s) {
			t.Errorf("accepted at %d: %s", click, tr.Banner().Text())
		}
	}
}

func TestReportsExplainWhatIsHidden(t *testing.T) {
	for preset, wanted := range map[string][]string{
		"damped":       {"Converged, not feasible", "is left", "α > 0", "α‖λ‖"},
		"hidden-cycle": {"Oscillating", "period 2", "looks flat"},
		"smoothed":     {"local solution", "5 nonzeros, exactly the true ones"},
	} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: "l0-regression", Preset: preset})
		tr.Until(2000)
		report := tr.Banner()
		for _, want := range wanted {
			if text := report.Headline + " " + report.Text(); !strings.Contains(text, want) {
				t.Errorf("%s: %q lacks %q", preset, text, want)
			}
		}
	}
}
