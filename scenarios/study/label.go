package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/speedup"
	"admmlab/scenarios"
)

// Label names an experiment by how it differs from others of its scenario. Its settings must be resolved.
func Label(e scenarios.Experiment, others ...scenarios.Experiment) string {
	parts := nameMethod(e, others)
	list := func(own engine.Settings, of func(scenarios.Experiment) engine.Settings, acrossSolvers bool) {
		for _, p := range own.Params() {
			isNamedBelow := p.Key == engine.Rule || p.Key == engine.Accelerate
			goesWithTheText := p.Key == "splitting" && nameText(e.Text, others) != ""
			if !isNamedBelow && !goesWithTheText && slices.ContainsFunc(others, func(other scenarios.Experiment) bool {
				_, shared := of(other).Param(p.Key)
				matters := other.Solver == e.Solver || acrossSolvers || p.Defines
				return shared && matters && of(other).Get(p.Key) != own.Get(p.Key)
			}) {
				parts = append(parts, p.Label()+" = "+p.Brief(own.Get(p.Key)))
			}
		}
	}
	list(e.Problem, func(e scenarios.Experiment) engine.Settings { return e.Problem }, true)
	list(e.Settings, func(e scenarios.Experiment) engine.Settings { return e.Settings }, false)
	aid := speedup.Describe(e.Settings)
	aidedOtherwise := func(other scenarios.Experiment) bool { return speedup.Describe(other.Settings) != aid }
	if slices.ContainsFunc(others, aidedOtherwise) {
		parts = append(parts, cmp.Or(aid, "unaided"))
	}
	changedOtherwise := func(other scenarios.Experiment) bool { return !slices.Equal(other.Changes, e.Changes) }
	if slices.ContainsFunc(others, changedOtherwise) {
		parts = append(parts, describeLastChange(e))
	}
	return strings.Join(parts, ", ")
}

// nameMethod gives the text and the solver, where they tell the experiment from the others.
func nameMethod(e scenarios.Experiment, others []scenarios.Experiment) (parts []string) {
	name := nameText(e.Text, others)
	if name != "" {
		parts = append(parts, name)
	}
	if name == shorterText || slices.ContainsFunc(others, func(other scenarios.Experiment) bool {
		return other.Solver != e.Solver && (name == "" || other.Text == e.Text)
	}) {
		parts = append(parts, e.Solver.Name)
	}
	return parts
}

func describeLastChange(e scenarios.Experiment) string {
	n := len(e.Changes)
	if n == 0 {
		return "no change"
	}
	last := e.Changes[n-1]
	p, _ := e.Settings.Param(last.Key)
	return fmt.Sprintf("%s → %s at %d", p.Label(), p.Brief(last.Value), last.Iteration)
}

func labelsOf(runners []Runner) (labels []string) {
	all := make([]scenarios.Experiment, len(runners))
	for i, r := range runners {
		all[i] = r.Experiment
		all[i].Settings = r.Initial
	}
	for _, e := range all {
		labels = append(labels, cmp.Or(Label(e, all...), e.Solver.Name))
	}
	return labels
}

// PinLabel names an earlier run by how its last settings differ from the present run's.
// If they do not, it compares their initial settings and their changes.
func PinLabel(
	pinned scenarios.Experiment, pin *engine.Snapshot, present scenarios.Experiment, now *engine.Snapshot,
) string {
	pinned.Settings, pinned.Changes = pin.Settings, nil
	present.Settings, present.Changes = now.Settings, nil
	ending := Label(pinned, present)
	pinned.Settings, pinned.Changes = pin.Initial, pin.Changes
	present.Settings, present.Changes = now.Initial, now.Changes
	if !maps.Equal(pinned.Data, present.Data) {
		return "other data"
	}
	return cmp.Or(ending, Label(pinned, present), "the same")
}
