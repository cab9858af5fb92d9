package speedup

import (
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/admm"
)

// This file settles which of two settings acts, when both would do one job.

// ownRules are the assignments that turn off the ways in which methods move their own ρ.
var ownRules = []string{"growth=1", "balance=off", "schedule=fixed"}

// Halpern's iteration on ADMM sets ρ at its restarts, and reflects the step instead of relaxing it.
var replacedByHalpern = slices.Concat(ownRules, []string{engine.Rule + "=" + Fixed, admm.Relax + "=1"})

// overruled returns the assignments that a rule or an accelerator imposes, and which of the two does.
func overruled(s engine.Settings, twoBlocks bool) (assignments []string, by string) {
	switch {
	case twoBlocks && choiceOf(s, accelerateParam) == Halpern:
		return replacedByHalpern, engine.Accelerate
	case choiceOf(s, ruleParam) != Fixed:
		return ownRules, engine.Rule
	}
	return nil, ""
}

func withoutRivals(s engine.Settings, twoBlocks bool) engine.Settings {
	assignments, _ := overruled(s, twoBlocks)
	return With(s, assignments...)
}

func idleUnderRivals(p engine.Param, twoBlocks bool) func(engine.Settings) string {
	isOwn := func(assignment string) bool { return strings.HasPrefix(assignment, p.Key+"=") }
	if !slices.ContainsFunc(replacedByHalpern, isOwn) {
		return p.Idle
	}
	return func(s engine.Settings) string {
		if assignments, by := overruled(s, twoBlocks); slices.ContainsFunc(assignments, isOwn) {
			return "no effect while " + by + " = " + s.Text(by)
		}
		if p.Idle == nil {
			return ""
		}
		return p.Idle(s)
	}
}
