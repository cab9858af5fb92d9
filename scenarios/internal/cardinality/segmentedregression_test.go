package cardinality_test

import "admmlab/scenarios/internal/testrun"

var segmentedRegressionStories = []testrun.Story{
	{Preset: "exact-penalty", AtLeast: 8, Of: 10, Holds: hardens},
	{Preset: "convex", AtLeast: 7, Of: 10, Holds: func(tr testrun.Trial) bool {
		shrunken := finished(tr)
		return shrunken > 1.1*finished(tr.Under("mpec-epm")) && finished(tr.With("polish=refit")) < 0.9*shrunken
	}},
}
