package scenarios

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"admmlab/engine"
)

const seeds = 30

// A story is what a preset's notice claims. It must hold on the preset's own
// problem, and on at least so many of so many seeds.
type story struct {
	scenario, preset string
	atLeast, of      int
	holds            func(trial) bool
}

func is(status engine.Status, s *engine.Snapshot) bool { return s.Verdict.Status == status }

var stories = slices.Concat(l0Stories, qpStories, compositeStories, mpecStories, bregmanStories)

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
			for n := 1; n <= s.of; n++ {
				if s.holds(begin(t, Setup{Scenario: s.scenario, Preset: s.preset, Set: variation(s.scenario, n)})) {
					held++
				}
			}
			if held < s.atLeast {
				t.Errorf("it holds on %d of %d, want at least %d", held, s.of, s.atLeast)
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
		if offer := tr.offer(); offer == nil || offer.Label != "lower β to 0.1" {
			t.Fatalf("iteration %d: the offer is %v", click, offer)
		}
		tr.accept()
		if s := tr.until(click + 3000); !is(engine.Converged, s) || s.Nonzeros != 5 || !tr.hasTrueSupport(s) {
			t.Errorf("accepted at %d: %s", click, tr.report().Text())
		}
	}
}
