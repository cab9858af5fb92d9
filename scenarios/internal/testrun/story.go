package testrun

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"admmlab/scenarios"
)

// Seeds is the usual number of other problems that a story is surveyed on.
const Seeds = 30

// A Story is what a preset's notice claims. It must hold on the preset's own
// problem, and on at least so many of so many others.
type Story struct {
	Preset      string
	AtLeast, Of int
	// Long leaves even the preset's own problem to the survey.
	Long  bool
	Holds func(Trial) bool
}

// Stories are those of a paper's scenarios, by id.
type Stories map[string][]Story

// Tell checks that every preset has a story, and that it holds on the preset's own problem.
func (stories Stories) Tell(t *testing.T) {
	for id, told := range stories {
		for _, preset := range Begin(t, scenarios.Setup{Scenario: id}).Scenario.Presets {
			if !slices.ContainsFunc(told, func(s Story) bool { return s.Preset == preset.ID }) {
				t.Errorf("%s %s has no story", id, preset.ID)
			}
		}
	}
	stories.each(t, func(t *testing.T, id string, s Story) {
		if !s.Long {
			s.tell(t, id)
		}
	})
}

// Survey checks each story on other problems.
func (stories Stories) Survey(t *testing.T) {
	stories.each(t, func(t *testing.T, id string, s Story) {
		if s.Long {
			s.tell(t, id)
		}
		held := 0
		for n := 1; n <= s.Of; n++ {
			if s.Holds(Begin(t, scenarios.Setup{Scenario: id, Preset: s.Preset, Set: Variation(id, n)})) {
				held++
			}
		}
		if held < s.AtLeast {
			t.Errorf("it holds on %d of %d, want at least %d", held, s.Of, s.AtLeast)
		}
	})
}

func (stories Stories) each(t *testing.T, test func(t *testing.T, id string, s Story)) {
	for id, told := range stories {
		for _, s := range told {
			t.Run(id+" "+s.Preset, func(t *testing.T) {
				t.Parallel()
				test(t, id, s)
			})
		}
	}
}

// Variation returns the settings of a preset's nth problem. The saddle's data
// are fixed, so its start varies instead.
func Variation(scenario string, n int) []string {
	if scenario != "saddle-2d" {
		return []string{fmt.Sprint("seed=", n)}
	}
	random := rand.New(rand.NewPCG(uint64(n), 0))
	return []string{fmt.Sprint("x1=", 6*random.Float64()), fmt.Sprint("x2=", 4*random.Float64())}
}

func (s Story) tell(t *testing.T, id string) {
	if !s.Holds(Begin(t, scenarios.Setup{Scenario: id, Preset: s.Preset})) {
		t.Error("the story fails on the preset's own problem")
	}
}
