package boxqp_test

import (
	"testing"

	"admmlab/scenarios/internal/testrun"
)

var stories = testrun.Stories{
	"saddle-2d":    saddle2DStories,
	"box-qp":       boxQPStories,
	"two-block-qp": twoBlockQPStories,
}

func TestPresetsTellTheirStories(t *testing.T) { stories.Tell(t) }

func TestSurveyOfTheStories(t *testing.T) { stories.Survey(t) }
