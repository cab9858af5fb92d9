package lipong_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/trial"
)

var concaveBallStories = []trial.Story{
	{Preset: "short-step", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Until(0).Nonzeros == 60
	}},
	{Preset: "long-step", AtLeast: 16, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		long, short := tr.Until(5000), tr.With("step=1x").Until(5000)
		return trial.Is(engine.Converged, long) && long.Iteration < short.Iteration && long.Objective > short.Objective
	}},
	{Preset: "diamond", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Until(0).Nonzeros == 1
	}},
	{Preset: "unstable", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Diverged, tr.Until(5000)) && trial.Converges(tr.With("rho=2x"))
	}},
}

func TestTheoryAllowsAConcaveObjectiveAnyStep(t *testing.T) {
	tr := trial.Begin(t, scenarios.Setup{Scenario: "concave-ball", Preset: "long-step"})
	if theory := tr.Task(tr.Solver).Theory(tr.Until(1).Settings); !theory.Holds() {
		t.Errorf("the conditions are %+v", theory.Conditions)
	}
}
