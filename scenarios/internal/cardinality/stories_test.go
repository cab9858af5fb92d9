package cardinality_test

import (
	"math"
	"slices"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/testrun"
)

var stories = testrun.Stories{
	"feature-selection":    featureSelectionStories,
	"segmented-regression": segmentedRegressionStories,
	"trend-filtering":      trendFilteringStories,
	"segmentation":         segmentationStories,
	"impulse-denoising":    impulseDenoisingStories,
}

func TestPresetsTellTheirStories(t *testing.T) { stories.Tell(t) }

func TestSurveyOfTheStories(t *testing.T) { stories.Survey(t) }

// finished runs to the usual limit, and returns the objective of the exactly sparse point.
func finished(tr testrun.Trial) float64 {
	tr.Until(tr.Iterations)
	return tr.Assessment().Finished.Objective
}

// hardens reports whether the objective rose, and the selector went from undecided to k ones.
func hardens(tr testrun.Trial) bool {
	first := tr.Until(1)
	last, ones := tr.Until(tr.Iterations), 0
	for _, value := range last.Selector {
		if value > 0.01 && value < 0.99 {
			return false
		}
		ones += int(math.Round(value))
	}
	k := last.Settings.Int(setting.KeyK)
	return last.Objective > first.Objective && first.Nonzeros > k && ones == k && tr.Assessment().Finished.Nonzeros <= k
}

func TestEverySolverFinishesWithinItsBudgetAfterKMoves(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, solver *scenarios.Solver) {
		if !slices.ContainsFunc(solver.Params, func(p engine.Param) bool {
			return p.Key == setting.KeyK && p.Ceiling != ""
		}) {
			return
		}
		tr := testrun.Begin(t, setup)
		tr.Until(3)
		tr.Change(setting.KeyK, 2)
		tr.Until(6)
		if point := tr.Assessment().Finished; point.Nonzeros > 2 {
			t.Errorf("%d nonzeros", point.Nonzeros)
		}
	})
}
