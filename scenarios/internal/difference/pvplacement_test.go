package difference_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var pvPlacementStories = []testrun.Story{
	{Preset: "feeder", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		rose := meritRises(tr, 4000)
		unserved := unservedShare(tr)
		return !rose && unserved > 0.18 && slices.Max(tr.Until(0).Selector) > 1.1 &&
			roundsToTheOptimum(tr) && tr.Banner().Caveat != ""
	}},
	{Preset: "convex", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return floats.Count(func(u float64) bool { return u > 0.1 && u < 0.9 }, tr.Until(4000).Selector) >= 4
	}},
	// the verdict can catch an irregular oscillation in a lull
	{Preset: "oscillating", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return meritRises(tr, 4000) && testrun.Is(engine.Oscillating, tr.Until(0)) &&
			tr.Accept() && testrun.Is(engine.Converged, tr.Until(9000))
	}},
	{Preset: "smoothing", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Oscillating, tr.Until(4000)) && tr.Accept() &&
			testrun.Is(engine.Converged, tr.Until(9000)) && tr.Until(0).Settings.Get(engine.Rho) == 100
	}},
	{Preset: "soft", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return meritRises(tr, 4000) && sameAnswer(tr, tr.With("rho=1800"), 1e-3)
	}},
	{Preset: "unbounded", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		return !meritRises(tr, 4000) && testrun.Is(engine.Diverged, tr.Until(0)) &&
			testrun.Is(engine.Diverged, tr.With("gamma=460").Until(50000)) &&
			testrun.Is(engine.Converged, tr.With("gamma=440").Until(50000))
	}},
	{Preset: "cautious", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return firstBusesWin(tr, 3) && roundsToTheOptimum(tr)
	}},
	{Preset: "weak", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		if !firstBusesWin(tr, 2) || !roundsToTheOptimum(tr) {
			return false
		}
		x := tr.Assessment().Finished.X
		return x[grid.Installed]+x[grid.PerBus+grid.Installed] < 2
	}},
	{Preset: "large", AtLeast: 5, Of: 5, Holds: func(tr testrun.Trial) bool {
		return !meritRises(tr, 4000) && firstBusesWin(tr, 8) && roundsToTheOptimum(tr)
	}},
	{Preset: "exact", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(5)
		return testrun.Is(engine.Converged, s) && s.Feasibility < 1e-9 &&
			tr.Assessment().IsOptimal(s.Objective) && tr.Banner().Caveat == ""
	}},
}

// unservedShare returns how much of the demand is unserved at the end.
func unservedShare(tr testrun.Trial) float64 {
	return tr.Figure("unserved", tr.Solver, tr.Until(4000), scenarios.Assessment{}) / 100
}

func roundsToTheOptimum(tr testrun.Trial) bool {
	s, a := tr.Until(4000), tr.Assessment()
	return testrun.Is(engine.Converged, s) && a.IsOptimal(a.Finished.Objective)
}

// firstBusesWin reports whether the units are at the first so many buses.
func firstBusesWin(tr testrun.Trial, units int) bool {
	s := tr.Until(4000)
	return s.Nonzeros == units && slices.Index(s.Pattern, engine.Off) == units
}

func TestMATPOWERCases(t *testing.T) {
	for name, want := range map[string][]float64{ // buses, lines, MW, iterations, objective, rounded cost, unserved
		"case14":   {14, 20, 259, 2798, -50.912, 6.31886, 0.003},
		"case33bw": {33, 32, 3.715, 339, -85.063, 3.43415, 0.36},
		"case141":  {141, 140, 11.944625, 2998, -61.702, 8.43841, 0.31},
	} {
		path := testrun.PublicData(t, name+".m")
		tr := testrun.Begin(t, testrun.Imported(t, scenarios.Request{Sources: []string{"case=" + path}},
			scenarios.Setup{}))
		data, buses := tr.Data, tr.Data["buses"]
		s, demand := tr.Until(4000), 0.0
		for i := range s.Pattern {
			demand += 100 * buses.At(i, 0)
		}
		unserved := unservedShare(tr)
		got := []float64{
			float64(len(s.Pattern)), float64(data["lines"].RawMatrix().Rows), demand, float64(s.Iteration), s.Objective,
			tr.Assessment().Finished.Objective, unserved,
		}
		for i, digit := range []float64{1, 1, 1e-6, 1, 1e-3, 1e-5, 1e-2} {
			if !(math.Abs(got[i]-want[i]) <= digit/2) {
				t.Errorf("%s: %v, want %v", name, got, want)
			}
		}
	}
}
