package splitting_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var threeBlockStories = []testrun.Story{
	{Preset: "diverging", Holds: func(tr testrun.Trial) bool {
		return tr.CalledOscillating(1, 5000) == 0 && testrun.Is(engine.Diverged, tr.Until(0)) &&
			testrun.Is(engine.Diverged, tr.With("rho=0.1").Until(5000)) &&
			testrun.Is(engine.Diverged, tr.With("rho=10").Until(5000))
	}},
	{Preset: "proximal", Holds: func(tr testrun.Trial) bool {
		return solvesAxIsZero(tr) && !growing(tr.With("mu=1.55")) && growing(tr.With("mu=1.48"))
	}},
	{Preset: "short-step", Holds: func(tr testrun.Trial) bool {
		return solvesAxIsZero(tr) && !growing(tr.With("alpha=0.36")) &&
			growing(tr.With("alpha=0.375")) && growing(tr.With("entry=1.1"))
	}},
	{Preset: "smoothed", Holds: func(tr testrun.Trial) bool {
		return solvesAxIsZero(tr) && tr.Until(0).Iteration < 400 && growing(tr.With("beta=1"))
	}},
}

func growing(tr testrun.Trial) bool { return tr.Until(20000).Step > 1 }

func TestARunThatGrowsSteadilyReadsDivergingBeforeItOverflows(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "three-block", Preset: "diverging"})
	for _, iteration := range []int{400, 600, 800} {
		violation := tr.Until(iteration).Feasibility
		if headline := tr.Banner().Headline; headline != "Diverging" {
			t.Errorf("iteration %d reads %q at a violation of %.2g", iteration, headline, violation)
		}
	}
}
