package labfile

import (
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/sparse"
)

// format returns the earliest that can hold the file. A reader refuses keys that it does not know.
func (f *File) format() int {
	for _, r := range append([]Record{f.Record}, f.Pins...) {
		isSparse := slices.ContainsFunc(slices.Collect(maps.Values(r.Data)), sparse.IsTable)
		if isSparse || r.Text != "" || hasNewKeys(r.Origin) || usesAdditions(r.Experiment) {
			return newestFormat
		}
	}
	return Format
}

func hasNewKeys(o *scenarios.Origin) bool {
	if o == nil {
		return false
	}
	return o.Header != "" || len(o.Types) > 0 || o.Dates != "" || o.White != 0 || o.Iterations != 0 ||
		len(o.RowNames) > 0 || o.Scaling != nil && (o.Scaling.Reversed || len(o.Scaling.Labels) > 0)
}

// usesAdditions reports whether a run needs a solver or a setting that the first release lacked. A setting that
// was suggested counts even at its default: if it were left out, the suggestion would take its place.
func usesAdditions(e scenarios.Experiment) bool {
	var suggested []string
	if e.Origin != nil {
		suggested = slices.Concat(e.Origin.Start[experiment.AllSolvers], e.Origin.Start[e.Solver.ID])
	}
	for _, p := range e.Settings.Params() {
		isChanged := slices.ContainsFunc(e.Changes, func(c engine.Change) bool { return c.Key == p.Key })
		isSuggested := slices.ContainsFunc(suggested, func(a string) bool { return strings.HasPrefix(a, p.Key+"=") })
		if p.Added && (e.Settings.Get(p.Key) != p.Default || isChanged || isSuggested) {
			return true
		}
	}
	return e.Solver.Added
}
