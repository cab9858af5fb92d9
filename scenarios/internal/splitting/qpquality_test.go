package splitting_test

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"admmlab/engine/sparse"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func TestQualityOfSparseQPs(t *testing.T) {
	folder := testrun.PublicData(t, "sparse-qp")
	text, err := os.ReadFile(filepath.Join(folder, "optima.json"))
	if err != nil {
		t.Skip(err)
	}
	var known map[string]struct {
		Optimum    float64
		Iterations int `json:"osqp_iterations"`
	}
	if err := json.Unmarshal(text, &known); err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Sorted(maps.Keys(known)) {
		began, request := time.Now(), scenarios.Request{Sources: []string{filepath.Join(folder, name+".mat")}}
		tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{}))
		answer, solved := tr.Outcome()
		end, optimum := tr.Until(0), known[name].Optimum
		own := qpError(tr.Data, end.X, end.Objective, optimum)
		finished := qpError(tr.Data, answer.X, answer.Objective, optimum)
		t.Logf("%-9s %5d iterations (OSQP %5d); error of the run %.0e, of the answer %.0e; %.1f s",
			name, end.Iteration, known[name].Iterations, own, finished, time.Since(began).Seconds())
		if !solved || !(finished < 1e-4) {
			t.Errorf("%s is not right, or not solved (%v)", name, solved)
		}
	}
}

// qpError is the larger of the objective's relative error and the worst row's relative violation.
func qpError(data scenarios.Data, x []float64, objective, optimum float64) float64 {
	a, _ := sparse.FromTable(data["A"])
	values, terms := a.Times(x), make([]float64, a.Rows)
	for e := range a.Entries() {
		terms[e.Row] += math.Abs(e.Value * x[e.Col])
	}
	worst, lower, upper := math.Abs(objective-optimum)/(1+math.Abs(optimum)), data.Vector("l"), data.Vector("u")
	for i, value := range values {
		worst = max(worst, max(lower[i]-value, value-upper[i])/(1+terms[i]))
	}
	return worst
}
