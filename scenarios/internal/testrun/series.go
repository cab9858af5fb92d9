package testrun

import (
	"path/filepath"
	"testing"

	"admmlab/scenarios"
)

// OnNamedData begins a scenario on inputs that it reads from files, as a user would give them.
func OnNamedData(t testing.TB, scenario string, data scenarios.Data, set ...string) Trial {
	t.Helper()
	return Begin(t, FromArrays(t, scenarios.Setup{Scenario: scenario, Data: data, Set: set}))
}

// Outcome runs to the end, and returns the answer and whether the lab calls it solved.
func (tr Trial) Outcome() (scenarios.Solution, bool) {
	end := tr.Until(tr.Iterations)
	a := tr.Assessment()
	return a.Answer(end), tr.IsSolved(a)
}

// EachPublicSeries begins a scenario on each table in the public folder series, with no setting touched.
func EachPublicSeries(t *testing.T, scenario string, test func(t *testing.T, tr Trial)) {
	paths, _ := filepath.Glob(filepath.Join(PublicData(t, "series"), "*.csv"))
	if paths == nil {
		t.Skip("the folder series holds no CSV file")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			request := scenarios.Request{Sources: []string{path}}
			test(t, Begin(t, Imported(t, request, scenarios.Setup{Scenario: scenario})))
		})
	}
}
