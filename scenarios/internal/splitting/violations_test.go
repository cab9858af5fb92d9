package splitting_test

import (
	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var violationsStories = []testrun.Story{
	{Preset: "restless", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return neverSettles(tr) && tr.Accept() && testrun.Converges(tr) &&
			!testrun.Converges(tr.With("mu=3", "beta=0.1"))
	}},
	{Preset: "guaranteed", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Until(0).Nonzeros == 5
	}},
	{Preset: "bold", AtLeast: 20, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		bold, safe := tr.Until(5000), tr.With("rho=1.01x").Until(5000)
		return testrun.Is(engine.Converged, bold) && bold.Iteration < safe.Iteration && bold.Objective < safe.Objective
	}},
	{Preset: "warm", AtLeast: 16, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Converges(tr) && tr.Until(0).Objective < tr.With("start=zero").Until(5000).Objective
	}},
}
