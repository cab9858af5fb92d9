package lipong_test

import (
	"admmlab/engine"
	"admmlab/scenarios/internal/trial"
)

var piecewiseConstantStories = []trial.Story{
	{Preset: "wandering", AtLeast: 28, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return neverSettles(tr) && tr.Accept() && trial.Converges(tr)
	}},
	{Preset: "settled", AtLeast: 10, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Assessment().IsOptimal(tr.Until(0).Objective)
	}},
	{Preset: "guaranteed", AtLeast: 27, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		s := tr.Until(2000)
		return trial.Is(engine.Undecided, s) && s.Objective > 2*tr.Assessment().Optimum.Objective
	}},
	{Preset: "doubling", AtLeast: 21, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Converges(tr) && tr.Assessment().IsOptimal(tr.Until(0).Objective)
	}},
}
