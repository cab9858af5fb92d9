package yuanghanem_test

import "admmlab/scenarios/internal/trial"

var segmentationStories = []trial.Story{
	{Preset: "alternating", AtLeast: 1, Of: 1, Holds: func(tr trial.Trial) bool { return excessOverTheCut(tr) < 0.01 }},
	{Preset: "exact-penalty", AtLeast: 1, Of: 1, Holds: func(tr trial.Trial) bool {
		return excessOverTheCut(tr) > 0.01 && trial.Converges(tr)
	}},
	{Preset: "greedy", AtLeast: 3, Of: 3, Holds: func(tr trial.Trial) bool {
		return excessOverTheCut(tr) > 1 && tr.Until(0).Iteration < 10
	}},
}

func excessOverTheCut(tr trial.Trial) float64 {
	return 1 - finished(tr)/tr.Assessment().Optimum.Objective
}
