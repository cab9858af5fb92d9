package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
)

// Label names an experiment by how it differs from others of its scenario. Its settings must be resolved.
func Label(e scenarios.Experiment, others ...scenarios.Experiment) string {
	var parts []string
	if slices.ContainsFunc(others, func(other scenarios.Experiment) bool { return other.Solver != e.Solver }) {
		parts = append(parts, e.Solver.Name)
	}
	list := func(own engine.Settings, of func(scenarios.Experiment) engine.Settings, acrossSolvers bool) {
		for _, p := range own.Params() {
			if slices.ContainsFunc(others, func(other scenarios.Experiment) bool {
				_, shared := of(other).Param(p.Key)
				return shared && (other.Solver == e.Solver || acrossSolvers || p.Defines) && of(other).Get(p.Key) != own.Get(p.Key)
			}) {
				parts = append(parts, p.Label()+" = "+p.Brief(own.Get(p.Key)))
			}
		}
	}
	list(e.Problem, func(e scenarios.Experiment) engine.Settings { return e.Problem }, true)
	list(e.Settings, func(e scenarios.Experiment) engine.Settings { return e.Settings }, false)
	if slices.ContainsFunc(others, func(other scenarios.Experiment) bool { return !slices.Equal(other.Changes, e.Changes) }) {
		parts = append(parts, describeLastChange(e))
	}
	return strings.Join(parts, ", ")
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
