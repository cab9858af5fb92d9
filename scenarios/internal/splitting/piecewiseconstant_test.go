package splitting_test

import (
	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var piecewiseConstantStories = []testrun.Story{
	{Preset: "wandering", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return neverSettles(tr) && tr.Accept() && testrun.Converges(tr)
	}},
	{Preset: "settled", AtLeast: 10, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Assessment().IsOptimal(tr.Until(0).Objective)
	}},
	{Preset: "guaranteed", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(2000)
		return testrun.Is(engine.Undecided, s) && s.Objective > 2*tr.Assessment().Optimum.Objective
	}},
	{Preset: "doubling", AtLeast: 21, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Assessment().IsOptimal(tr.Until(0).Objective)
	}},
}
