package splitting_test

import (
	"math"

	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var limitCycleStories = []testrun.Story{
	{Preset: "eight-cycle", Holds: func(tr testrun.Trial) bool {
		for _, settings := range [][]string{
			{"rho=0.1", "eta=0.05"}, {"rho=0.569", "eta=0.892"}, {"rho=10", "eta=0.3"},
		} {
			if !hasPeriod(8)(tr.With(settings...)) {
				return false
			}
		}
		return hasPeriod(8)(tr) && math.Abs(tr.Until(0).Feasibility-1/math.Sqrt2) < 1e-12
	}},
	{Preset: "longer", Holds: hasPeriod(12)},
	{Preset: "smoothed", Holds: func(tr testrun.Trial) bool {
		return neverSettles(tr) && math.Abs(tr.Until(0).X[1]) < 0.05 && tr.Until(0).Feasibility > 0.9
	}},
	{Preset: "near", Holds: solvesAxIsZero},
}

func hasPeriod(period float64) func(testrun.Trial) bool {
	return func(tr testrun.Trial) bool {
		v := tr.Until(1000).Verdict
		return v.Status == engine.Oscillating && v.Period == period && v.Seen.Objective == engine.Span{}
	}
}
