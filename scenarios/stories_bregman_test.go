package scenarios

import (
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
)

// meritRises runs to an iteration, and reports whether the merit ever rose.
func meritRises(tr trial, iterations int) bool { return tr.until(iterations).MeritRises > 0 }

func splitError(tr trial) float64 {
	data := tr.Scenario.generate(tr.Problem)
	return splitView{m: data.vector("M"), low: data.vector(lowKey), spikes: data.vector(truthKey)}.relativeError(tr.until(4000))
}

func splitsInto(tr trial, rank int, error float64) bool {
	s := tr.until(4000)
	return is(engine.Converged, s) && !s.Verdict.Infeasible && rankOf(s) == rank && splitError(tr) < error
}

func sameAnswer(tr, other trial, share float64) bool {
	s, want := tr.until(4000), other.until(4000).Objective
	return is(engine.Converged, s) && math.Abs(s.Objective-want) < share*math.Abs(want)
}

func roundsToTheOptimum(tr trial) bool {
	s, a := tr.until(4000), tr.assess()
	return is(engine.Converged, s) && a.IsOptimal(a.Finished.Objective)
}

func faults(tr trial) (violation, unserved float64) {
	data, _, _ := tr.completeData()
	network, _ := networkOf(data)
	s := tr.until(4000)
	return network.Faults(s.X, s.Settings)
}

// firstBusesWin reports whether the units are at the first so many buses.
func firstBusesWin(tr trial, units int) bool {
	s := tr.until(4000)
	return s.Nonzeros == units && slices.Index(s.Pattern, engine.Off) == units
}

var bregmanStories = []story{
	{"robust-pca", "recovery", 10, 10, func(tr trial) bool {
		return rankOf(tr.until(1)) > 70 && !meritRises(tr, 100) && splitsInto(tr, 10, 0.016)
	}},
	{"robust-pca", "clip", 5, 5, func(tr trial) bool {
		s := tr.until(100)
		missed := floats.Dot(maskOf(s.Pattern), maskOf(patternOf(tr.Truth))) != 1280
		return splitsInto(tr, 1, 0.03) && !missed && s.Nonzeros < 1400
	}},
	{"robust-pca", "convex", 5, 5, func(tr trial) bool {
		gain := 1 - splitError(tr.under("bpl-admm"))/splitError(tr)
		return gain > 0 && gain < 0.01
	}},
	{"robust-pca", "soft", 5, 5, func(tr trial) bool {
		usual := tr.with("rho=2")
		return meritRises(tr, 100) && sameAnswer(tr, usual, 1e-6) && tr.until(0).Iteration < usual.until(0).Iteration
	}},
	{"robust-pca", "too-soft", 2, 2, func(tr trial) bool { return meritRises(tr, 300) && tr.until(0).Feasibility > 1 }},
	{"robust-pca", "too-stiff", 2, 2, func(tr trial) bool {
		usual := tr.with("rho=2")
		return !meritRises(tr, 600) && sameAnswer(tr, usual, 1e-6) && tr.until(0).Iteration > 3*usual.until(0).Iteration
	}},
	{"robust-pca", "overfit", 3, 3, func(tr trial) bool {
		s := tr.until(4000)
		return rankOf(s) > 40 && math.Abs(float64(s.Nonzeros)-5000) < 400
	}},
	{"robust-pca", "dear-spikes", 3, 3, func(tr trial) bool { s := tr.until(4000); return rankOf(s) > 50 && s.Nonzeros < 100 }},
	{"robust-pca", "paper-size", 0, 0, func(tr trial) bool { return rankOf(tr.until(1)) > 900 && splitsInto(tr, 10, 0.003) }},

	{"pv-placement", "feeder", seeds, seeds, func(tr trial) bool {
		rose := meritRises(tr, 4000)
		_, unserved := faults(tr)
		return !rose && unserved > 0.18 && slices.Max(tr.until(0).Selector) > 1.1 && roundsToTheOptimum(tr) && tr.report().Caveat != ""
	}},
	{"pv-placement", "convex", seeds, seeds, func(tr trial) bool {
		return floats.Count(func(u float64) bool { return u > 0.1 && u < 0.9 }, tr.until(4000).Selector) >= 4
	}},
	{"pv-placement", "oscillating", 28, seeds, func(tr trial) bool { // the verdict can catch an irregular oscillation in a lull
		return meritRises(tr, 4000) && is(engine.Oscillating, tr.until(0)) && tr.accept() && is(engine.Converged, tr.until(9000))
	}},
	{"pv-placement", "soft", seeds, seeds, func(tr trial) bool { return meritRises(tr, 4000) && sameAnswer(tr, tr.with("rho=1800"), 1e-3) }},
	{"pv-placement", "unbounded", 10, 10, func(tr trial) bool {
		return !meritRises(tr, 4000) && is(engine.Diverged, tr.until(0)) &&
			is(engine.Diverged, tr.with("gamma=460").until(50000)) && is(engine.Converged, tr.with("gamma=440").until(50000))
	}},
	{"pv-placement", "cautious", seeds, seeds, func(tr trial) bool { return firstBusesWin(tr, 3) && roundsToTheOptimum(tr) }},
	{"pv-placement", "weak", 27, seeds, func(tr trial) bool {
		if !firstBusesWin(tr, 2) || !roundsToTheOptimum(tr) {
			return false
		}
		x := tr.assess().Finished.X
		return x[grid.Installed]+x[grid.PerBus+grid.Installed] < 2
	}},
	{"pv-placement", "large", 5, 5, func(tr trial) bool { return !meritRises(tr, 4000) && firstBusesWin(tr, 8) && roundsToTheOptimum(tr) }},
	{"pv-placement", "exact", 10, 10, func(tr trial) bool {
		s := tr.until(5)
		return is(engine.Converged, s) && s.Feasibility < 1e-9 && tr.assess().IsOptimal(s.Objective) && tr.report().Caveat == ""
	}},
}

func patternOf(x []float64) []engine.Cell {
	pattern := make([]engine.Cell, len(x))
	engine.MarkNonzeros(pattern, x)
	return pattern
}

func TestTheMeritNeverRisesFromTwiceTheCurvature(t *testing.T) {
	for scenario, settings := range map[string][][]string{
		"robust-pca":   {{"gamma=0.1", "rho=0.2", "m=30"}, {"gamma=20", "rho=40", "d=25", "mu=3"}, {"rho=7", "tau=0.4", "m=20"}},
		"pv-placement": {{"eta=100", "rho=200", "gamma=20"}, {"eta=5000", "rho=1e4", "feeder=weak"}, {"rho=1e5", "mu=100", "gamma=400"}},
	} {
		for seed := 1; seed <= 5; seed++ {
			for _, set := range settings {
				if meritRises(begin(t, Setup{Scenario: scenario, Set: append(variation(scenario, seed), set...)}), 300) {
					t.Errorf("%s %v, seed %d: the merit rose", scenario, set, seed)
				}
			}
		}
	}
}

// MATPOWER's cases may not be redistributed, so this runs only where they are at hand.
func TestMATPOWERCases(t *testing.T) {
	for name, want := range map[string][]float64{ // buses, lines, MW, iterations, objective, rounded cost, unserved
		"case14":   {14, 20, 259, 2798, -50.912, 6.31886, 0.003},
		"case33bw": {33, 32, 3.715, 339, -85.063, 3.43415, 0.36},
		"case141":  {141, 140, 11.944625, 2998, -61.702, 8.43841, 0.31},
	} {
		path := "../../shared/data/" + name + ".m"
		if _, err := os.Stat(path); err != nil {
			t.Skip("MATPOWER's cases are not here")
		}
		tr := begin(t, imported(t, Request{Sources: []string{"case=" + path}}, Setup{}))
		data, buses := tr.Data, tr.Data["buses"]
		s, demand := tr.until(4000), 0.0
		for i := range s.Pattern {
			demand += 100 * buses.At(i, 0)
		}
		_, unserved := faults(tr)
		got := []float64{float64(len(s.Pattern)), float64(data["lines"].RawMatrix().Rows), demand, float64(s.Iteration), s.Objective, tr.assess().Finished.Objective, unserved}
		for i, digit := range []float64{1, 1, 1e-6, 1, 1e-3, 1e-5, 1e-2} {
			if !(math.Abs(got[i]-want[i]) <= digit/2) {
				t.Errorf("%s: %v, want %v", name, got, want)
			}
		}
	}
}
