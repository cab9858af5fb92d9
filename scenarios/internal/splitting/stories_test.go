package splitting_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/testrun"
)

var stories = testrun.Stories{
	"sparse-recovery":    sparseRecoveryStories,
	"violations":         violationsStories,
	"piecewise-constant": piecewiseConstantStories,
	"limit-cycle":        limitCycleStories,
	"concave-ball":       concaveBallStories,
	"three-block":        threeBlockStories,
	"consensus":          consensusStories,
	"qp":                 qpStories,
}

func TestPresetsTellTheirStories(t *testing.T) { stories.Tell(t) }

func TestSurveyOfTheStories(t *testing.T) { stories.Survey(t) }

func neverSettles(tr testrun.Trial) bool { return testrun.Is(engine.Oscillating, tr.Until(2000)) }

func solvesAxIsZero(tr testrun.Trial) bool {
	return testrun.Converges(tr) && linalg.Norm(tr.Until(0).X) < 1e-5
}
