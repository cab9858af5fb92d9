package cardinality_test

import (
	"math"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var featureSelectionStories = []testrun.Story{
	{Preset: "exact-penalty", AtLeast: 9, Of: 10, Holds: hardens},
	{Preset: "alternating", AtLeast: 9, Of: 10, Holds: hardens},
	{Preset: "hinge", AtLeast: 9, Of: 10, Holds: func(tr testrun.Trial) bool {
		greedy, _ := tr.WithSolver(tr.Scenario.Solvers[6])
		return hardens(tr) && tr.Task(greedy.Solver).Check(greedy.Settings) != nil
	}},
	{Preset: "direct", AtLeast: 5, Of: 10, Holds: func(tr testrun.Trial) bool {
		return finished(tr) < finished(tr.Under("mpec-epm"))
	}},
}

func TestTheBannerExplainsARisingObjectiveAndGivesTheFinishedPoint(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "feature-selection"})
	for iteration := 1; !tr.Run.Finished(); iteration++ {
		s := tr.Until(iteration)
		report := tr.Report(tr.Solver, s, scenarios.Assessment{})
		if !tr.Run.Finished() &&
			(report.Status != engine.Undecided || !strings.Contains(report.Text(), "objective may rise")) {
			t.Fatalf("iteration %d: %s: %s", iteration, report.Headline, report.Text())
		}
	}
	if report := tr.Banner(); report.Headline != "Converged" ||
		!strings.Contains(report.Text(), "finished with exactly 10 features") {
		t.Errorf("%s: %s", report.Headline, report.Text())
	}
}

// The figures are from an independent implementation.
func TestHeartScaleAsGiven(t *testing.T) {
	path := testrun.PublicData(t, "heart_scale")
	for solver, want := range map[string][2]float64{"mpec-adm": {114.47, 105.31}, "mpec-epm": {132.91, 111.23}} {
		for i, k := range []string{"k=3", "k=5"} {
			tr := testrun.Begin(t, testrun.Imported(t, scenarios.Request{Sources: []string{"arrays=" + path}},
				scenarios.Setup{Scenario: "feature-selection", Solver: solver, Set: []string{k, "gamma=0.01"}}))
			tr.Until(tr.Iterations)
			if math.Abs(tr.Assessment().Finished.Objective-want[i]) > 0.005 {
				t.Errorf("%s, %s: %g, want %g", solver, k, tr.Assessment().Finished.Objective, want[i])
			}
		}
	}
}
