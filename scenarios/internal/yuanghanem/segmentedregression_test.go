package yuanghanem_test

import "admmlab/scenarios/internal/trial"

var segmentedRegressionStories = []trial.Story{
	{Preset: "exact-penalty", AtLeast: 8, Of: 10, Holds: hardens},
	{Preset: "convex", AtLeast: 7, Of: 10, Holds: func(tr trial.Trial) bool {
		shrunken := tr.Until(tr.Iterations).Objective
		return shrunken > 1.1*finished(tr.With("polish=off").Under("mpec-epm")) && finished(tr) < 0.9*shrunken
	}},
}
