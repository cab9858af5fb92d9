package yuanghanem_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/trial"
)

// onArrays begins a scenario as a user would, with a file for each input.
func onArrays(t *testing.T, scenario string, data scenarios.Data, set ...string) trial.Trial {
	t.Helper()
	var request scenarios.Request
	for name, array := range data {
		var text strings.Builder
		for i := range array.RawMatrix().Rows {
			fmt.Fprintln(&text, strings.ReplaceAll(strings.Trim(fmt.Sprint(array.RawRowView(i)), "[]"), " ", ","))
		}
		path := filepath.Join(t.TempDir(), name+".csv")
		if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		request.Sources = append(request.Sources, name+"="+path)
	}
	return trial.Begin(t, trial.Imported(t, request, scenarios.Setup{Scenario: scenario, Set: set}))
}

// answered runs to the usual limit, and assesses the run.
func answered(tr trial.Trial) scenarios.Assessment {
	tr.Until(tr.Iterations)
	return tr.Assessment()
}
