package yuanghanem_test

import "admmlab/scenarios/internal/trial"

var segmentedRegressionStories = []trial.Story{
	{Preset: "exact-penalty", AtLeast: 8, Of: 10, Holds: hardens},
	{Preset: "convex", AtLeast: 7, Of: 10, Holds: func(tr trial.Trial) bool {
		return finished(tr) > 1.1*finished(tr.Under("mpec-epm"))
	}},
}
