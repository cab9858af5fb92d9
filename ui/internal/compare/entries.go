package compare

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
)

// This file has the buttons that enter runs in the race.

func (c *Compare) onSmoothing() {
	e := c.run.Experiment()
	isBeta := func(p engine.Param) bool { return p.Key == engine.Beta }
	offer := c.studies.Report().Offer
	if offer != nil && slices.ContainsFunc(e.Settings.Differences(offer.Settings), isBeta) {
		e.Settings = offer.Settings // which the banner has seen to work
	}
	if pair, err := study.WithAndWithoutSmoothing(e); err != nil {
		c.say("", err)
	} else {
		c.begin(pair, "The same start and settings, but for β.")
	}
}

// RaceRules races the present settings at a fixed ρ against each rule and accelerator.
func (c *Compare) RaceRules() {
	if entries, err := study.RulesAndAccelerators(c.run.Experiment(), c.run.Instance()); err != nil {
		c.say("", err)
	} else {
		c.begin(entries, "The same start and settings, under each rule for ρ and each accelerator that applies.")
		c.ofRules = true
	}
}

// RulesRace returns the runners of the last such race, once they have all finished, and whether one has begun.
func (c *Compare) RulesRace() (_ []study.Runner, begun bool) {
	if c.race != nil || !c.ofRules {
		return nil, c.ofRules
	}
	return c.latest.Load().Runners, true
}

func (c *Compare) onSolvers() {
	now := c.run.Experiment()
	entries, left := []scenarios.Experiment{now}, []string{}
	for _, solver := range now.Scenario.Solvers {
		e, err := now.WithSolver(solver)
		switch {
		case solver == now.Solver:
		case err != nil || c.run.Instance().Task(solver).Check(e.Settings) != nil:
			left = append(left, solver.Name+" (it refuses this problem)")
		case len(entries) == study.MaxRunners:
			left = append(left, solver.Name+" (no room)")
		default:
			entries = append(entries, e)
		}
	}
	message := "The present solver has its present settings, and the others their defaults."
	if len(left) > 0 {
		message += " Left out: " + strings.Join(left, "; ") + "."
	}
	c.begin(entries, message)
}

// onPresent adds the sliders' settings, after those that any pinned runs ended with. Each run starts afresh, so that
// none is helped by the moves that came before it.
func (c *Compare) onPresent() {
	entries, now, left := slices.Clone(c.entries), c.run.Experiment(), 0
	for _, e := range append(c.run.Pinned(), now) {
		for _, change := range e.Changes {
			e.Settings, _ = e.Settings.With(change.Key, change.Value) // it was valid when it was made
		}
		e.Changes = nil
		same := func(other scenarios.Experiment) bool {
			return other.Solver == e.Solver && other.Text == e.Text && other.Settings.Equal(e.Settings)
		}
		if !mayBeOfOneProblem(e, now) || e.Text != now.Text && c.family != nil {
			left++
		} else if !slices.ContainsFunc(entries, same) {
			entries = append(entries, e)
		}
	}
	leftOut := ""
	if left > 0 {
		leftOut = " Left out: " + experiment.Count(left, "pin") + " of another problem."
	}
	switch {
	case len(entries) > max(study.MaxRunners, len(c.entries)):
		c.say("", fmt.Errorf("a race holds at most %d runs; remove one first", study.MaxRunners))
	case len(entries) == len(c.entries) && c.follows:
		c.begin(entries, "This run now stays in the race. Move a slider, and add the next."+leftOut)
	case len(entries) == len(c.entries):
		c.say("This run is already in the race. Move a slider, or choose another solver."+leftOut, nil)
	default:
		c.begin(entries, "Each run starts afresh, with the settings that it ended with. Pinned runs join too."+leftOut)
	}
}

// mayBeOfOneProblem is also true of two texts on the same data, whose optima the race will compare.
func mayBeOfOneProblem(e, other scenarios.Experiment) bool {
	return e.SameProblem(other) ||
		e.Scenario == other.Scenario && e.Text != other.Text && maps.Equal(e.Data, other.Data)
}
