package cardinality_test

import "admmlab/scenarios/internal/testrun"

var segmentationStories = []testrun.Story{
	{Preset: "alternating", AtLeast: 1, Of: 1, Holds: func(tr testrun.Trial) bool {
		return excessOverTheCut(tr) < 0.01
	}},
	{Preset: "exact-penalty", AtLeast: 1, Of: 1, Holds: func(tr testrun.Trial) bool {
		return excessOverTheCut(tr) > 0.01 && testrun.Converges(tr)
	}},
	{Preset: "greedy", AtLeast: 3, Of: 3, Holds: func(tr testrun.Trial) bool {
		return excessOverTheCut(tr) > 1 && tr.Until(0).Iteration < 10
	}},
}

func excessOverTheCut(tr testrun.Trial) float64 {
	return 1 - finished(tr)/tr.Assessment().Optimum.Objective
}
