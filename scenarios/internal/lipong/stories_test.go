package lipong_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/trial"
)

var stories = trial.Stories{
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

func neverSettles(tr trial.Trial) bool { return trial.Is(engine.Oscillating, tr.Until(2000)) }

func solvesAxIsZero(tr trial.Trial) bool {
	return trial.Converges(tr) && linalg.Norm(tr.Until(0).X) < 1e-5
}
