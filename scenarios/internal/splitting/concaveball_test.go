package splitting_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var concaveBallStories = []testrun.Story{
	{Preset: "short-step", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Until(0).Nonzeros == 60
	}},
	{Preset: "long-step", AtLeast: 16, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		long, short := tr.Until(5000), tr.With("step=1x").Until(5000)
		return testrun.Is(engine.Converged, long) && long.Iteration < short.Iteration &&
			long.Objective > short.Objective
	}},
	{Preset: "diamond", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Until(0).Nonzeros == 1
	}},
	{Preset: "unstable", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Diverged, tr.Until(5000)) && testrun.Converges(tr.With("rho=2x"))
	}},
}

func TestTheoryAllowsAConcaveObjectiveAnyStep(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "concave-ball", Preset: "long-step"})
	if theory := tr.Task(tr.Solver).Theory(tr.Until(1).Settings); !theory.Holds() {
		t.Errorf("the conditions are %+v", theory.Conditions)
	}
}
