package lipong_test

import (
	"admmlab/engine"
	"admmlab/scenarios/internal/trial"
)

var violationsStories = []trial.Story{
	{Preset: "restless", AtLeast: 28, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return neverSettles(tr) && tr.Accept() && trial.Converges(tr) && !trial.Converges(tr.With("mu=3", "beta=0.1"))
	}},
	{Preset: "guaranteed", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Until(0).Nonzeros == 5
	}},
	{Preset: "bold", AtLeast: 20, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		bold, safe := tr.Until(5000), tr.With("rho=1.01x").Until(5000)
		return trial.Is(engine.Converged, bold) && bold.Iteration < safe.Iteration && bold.Objective < safe.Objective
	}},
	{Preset: "warm", AtLeast: 16, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Until(0).Objective < tr.With("start=zero").Until(5000).Objective
	}},
}
