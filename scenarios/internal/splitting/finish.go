package splitting

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

const refineOn = setting.KeyPolish + "=on"

func refineParam(move string) engine.Param {
	return setting.Polish(move + ", for as long as that helps")
}

// startsFor asks for up to 20 starts, or as many as can be afforded if each takes so many multiplications.
func startsFor(work int) string {
	return suggest.SetCount(experiment.Starts.Key, int(min(1+suggest.MaxWork/float64(work), 20)))
}

// finishWith has a description polish a point, but only if that moves it by a thousandth of its reach.
func finishWith(d *experiment.Description, polish experiment.Improver, reach func([]float64) float64) {
	d.Analysis.Finisher = experiment.Finisher{
		Polish: polish, Leftover: engine.Span{Min: experiment.CheckTolerance, Max: math.Inf(1)},
		IsNoBetter: isNoLower,
		IsNear:     func(from, to []float64) bool { return linalg.Distance(from, to) <= 1e-3*reach(to) },
	}
	d.Wording.Finished = func(*experiment.Solution) string { return "Polished" }
}

func isNoLower(own, improved experiment.Solution) bool {
	return improved.Objective >= own.Objective-1e-7*math.Abs(own.Objective)
}
