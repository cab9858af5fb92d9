package l0_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var stories = testrun.Stories{
	"l0-regression":  l0RegressionStories,
	"l0-constrained": l0ConstrainedStories,
}

func TestPresetsTellTheirStories(t *testing.T) { stories.Tell(t) }

func TestSurveyOfTheStories(t *testing.T) { stories.Survey(t) }

func certified(tr testrun.Trial) bool {
	return testrun.Is(engine.Converged, tr.Until(tr.Until(0).Iteration+5000)) && tr.Assessment().Certificate.Holds()
}
