package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"admmlab/engine"
)

const seeds = 30

// A story is what a preset's notice claims. It must hold on the preset's own
// problem, and on at least so many of the first seeds.
type story struct {
	scenario, preset string
	atLeast          int
	holds            func(trial) bool
}

func is(status engine.Status, s *engine.Snapshot) bool { return s.Verdict.Status == status }

func findsTheTruth(tr trial) bool {
	s := tr.until(5000)
	return is(engine.Converged, s) && !s.Verdict.Infeasible && tr.hasTrueSupport(s)
}

func endsAtAVertex(tr trial) bool {
	s := tr.until(20000)
	return is(engine.Converged, s) && describeBounds(s) == "5 of 40 entries off their bounds"
}

func solvesTheSaddle(tr trial, within int) bool {
	s := tr.until(within)
	return is(engine.Converged, s) && math.Hypot(s.X[0]-3, s.X[1]-2) < 1e-6
}

var stories = []story{
	{"l0-regression", "flicker", 28, func(tr trial) bool {
		s := tr.until(600)
		if !is(engine.Oscillating, s) || s.Verdict.Period != 0 || s.Nonzeros < 10 || !tr.accept() || !findsTheTruth(tr) {
			return false
		}
		tr.change(engine.Beta, 1)
		return is(engine.Oscillating, tr.until(tr.until(0).Iteration+1500))
	}},
	{"l0-regression", "smoothed", 28, func(tr trial) bool {
		if !findsTheTruth(tr) {
			return false
		}
		tr.change(engine.Mu, 0)
		return is(engine.Oscillating, tr.until(4000))
	}},
	{"l0-regression", "stiff", 28, findsTheTruth},
	{"l0-regression", "damped", seeds, func(tr trial) bool {
		s := tr.until(5000)
		return is(engine.Converged, s) && s.Feasibility > 0.1 && tr.report().Caveat != ""
	}},
	{"l0-regression", "hidden-cycle", seeds, func(tr trial) bool {
		s := tr.until(2000)
		return is(engine.Oscillating, s) && s.Verdict.Period == 2 && s.StillFor > 100 && s.Step > 1
	}},
	{"l0-regression", "dense-trap", seeds, func(tr trial) bool {
		s := tr.until(5000)
		return is(engine.Converged, s) && s.Nonzeros >= 95
	}},
	{"l0-regression", "growing-penalty", 25, func(tr trial) bool { return findsTheTruth(tr) && tr.until(0).Penalty > 0.3 }},
	{"l0-regression", "projection", 27, findsTheTruth},
	{"l0-regression", "thresholding", 22, func(tr trial) bool { return !findsTheTruth(tr) && is(engine.Converged, tr.until(0)) }},
	{"l0-regression", "warm-thresholding", 25, findsTheTruth},

	{"saddle-2d", "orbit", seeds, func(tr trial) bool {
		s := tr.until(1000)
		return is(engine.Oscillating, s) && math.Abs(s.Verdict.Period-29.4) < 0.1 && tr.accept() && solvesTheSaddle(tr, 1800)
	}},
	{"saddle-2d", "smoothed", seeds, func(tr trial) bool { return solvesTheSaddle(tr, 800) }},
	{"saddle-2d", "edge", seeds, func(tr trial) bool {
		if !tr.until(10000).Verdict.Shrinking || !solvesTheSaddle(tr, 30000) {
			return false
		}
		tr.change(engine.Beta, 0.3)
		return is(engine.Oscillating, tr.until(60000))
	}},
	{"saddle-2d", "stiff", seeds, func(tr trial) bool { return solvesTheSaddle(tr, 400) }},

	{"box-qp", "rattle", 27, func(tr trial) bool { return is(engine.Oscillating, tr.until(1000)) && tr.accept() && endsAtAVertex(tr) }},
	{"box-qp", "smoothed", 28, endsAtAVertex},
	{"box-qp", "over-smoothed", 27, func(tr trial) bool {
		return is(engine.Undecided, tr.until(10000)) && is(engine.Converged, tr.until(200000))
	}},
	{"box-qp", "infeasible", seeds, func(tr trial) bool { return is(engine.Stalled, tr.until(5000)) }},
	{"box-qp", "unbounded", seeds, func(tr trial) bool { return is(engine.Diverged, tr.until(5000)) }},
}

// variation returns the settings of a preset's nth problem. The saddle's data
// are fixed, so its start varies instead.
func variation(scenario string, n int) []string {
	if scenario != "saddle-2d" {
		return []string{fmt.Sprint("seed=", n)}
	}
	random := rand.New(rand.NewPCG(uint64(n), 0))
	return []string{fmt.Sprint("x1=", 6*random.Float64()), fmt.Sprint("x2=", 4*random.Float64())}
}

func TestPresetsTellTheirStories(t *testing.T) {
	told := map[string]bool{}
	for _, s := range stories {
		told[s.scenario+" "+s.preset] = true
		t.Run(s.scenario+" "+s.preset, func(t *testing.T) {
			t.Parallel()
			if !s.holds(begin(t, Setup{Scenario: s.scenario, Preset: s.preset})) {
				t.Error("the story fails on the preset's own problem")
			}
			held := 0
			for n := 1; n <= seeds; n++ {
				if s.holds(begin(t, Setup{Scenario: s.scenario, Preset: s.preset, Set: variation(s.scenario, n)})) {
					held++
				}
			}
			t.Logf("holds on %d of %d", held, seeds)
			if held < s.atLeast {
				t.Errorf("want at least %d", s.atLeast)
			}
		})
	}
	for _, scenario := range All() {
		for _, preset := range scenario.Presets {
			if !told[scenario.ID+" "+preset.ID] {
				t.Errorf("%s %s has no story test", scenario.ID, preset.ID)
			}
		}
	}
}

// The newcomer may click at any moment, so the offer must stand and work at all of them.
func TestTheOpeningOfferWorksWheneverItIsTaken(t *testing.T) {
	t.Parallel()
	watched := begin(t, Opening())
	for iteration := 1; iteration <= 6000; iteration++ {
		watched.Run.Step()
		if oscillating := watched.Run.Verdict().Status == engine.Oscillating; oscillating != (iteration >= 200) {
			t.Fatalf("iteration %d: oscillating is %v", iteration, oscillating)
		}
	}
	for click := 200; click < 6000; click += click/40 + 1 {
		tr := begin(t, Opening())
		tr.until(click)
		if offer := tr.report().Offer; offer == nil || offer.Label != "lower β to 0.1" {
			t.Fatalf("iteration %d: the offer is %v", click, offer)
		}
		tr.accept()
		if s := tr.until(click + 3000); !is(engine.Converged, s) || s.Nonzeros != 5 || !tr.hasTrueSupport(s) {
			t.Errorf("accepted at %d: %s", click, tr.report().Text())
		}
	}
}
