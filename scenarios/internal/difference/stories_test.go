package difference_test

import (
	"math"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var stories = testrun.Stories{
	"robust-pca":   robustPCAStories,
	"pv-placement": pvPlacementStories,
}

func TestPresetsTellTheirStories(t *testing.T) { stories.Tell(t) }

func TestSurveyOfTheStories(t *testing.T) { stories.Survey(t) }

// meritRises runs to an iteration, and reports whether the merit ever rose.
func meritRises(tr testrun.Trial, iterations int) bool { return tr.Until(iterations).MeritRises > 0 }

func sameAnswer(tr, other testrun.Trial, share float64) bool {
	s, want := tr.Until(4000), other.Until(4000).Objective
	return testrun.Is(engine.Converged, s) && math.Abs(s.Objective-want) < share*math.Abs(want)
}

func TestTheMeritNeverRisesFromTwiceTheCurvature(t *testing.T) {
	for scenario, settings := range map[string][][]string{
		"robust-pca": {
			{"gamma=0.1", "rho=0.2", "m=30"}, {"gamma=20", "rho=40", "d=25", "mu=3"}, {"rho=7", "tau=0.4", "m=20"},
		},
		"pv-placement": {
			{"eta=100", "rho=200", "gamma=20"},
			{"eta=5000", "rho=1e4", "feeder=weak"},
			{"rho=1e5", "mu=100", "gamma=400"},
		},
	} {
		for seed := 1; seed <= 5; seed++ {
			for _, set := range settings {
				if meritRises(testrun.Begin(t,
					scenarios.Setup{Scenario: scenario, Set: append(testrun.Variation(scenario, seed), set...)}), 300) {
					t.Errorf("%s %v, seed %d: the merit rose", scenario, set, seed)
				}
			}
		}
	}
}
