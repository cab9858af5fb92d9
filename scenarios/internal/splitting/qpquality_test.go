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

	"gonum.org/v1/gonum/stat"

	"admmlab/engine/sparse"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

type publicQP struct {
	Optimum    float64
	Iterations int `json:"osqp_iterations"`
}

// eachPublicQP begins each problem with some settings, and returns the mean time of a test, shifted by 0.1 s.
func eachPublicQP(t *testing.T, test func(string, publicQP, testrun.Trial), set ...string) (n int, seconds float64) {
	folder := testrun.PublicData(t, "sparse-qp")
	text, err := os.ReadFile(filepath.Join(folder, "optima.json"))
	if err != nil {
		t.Skip(err)
	}
	var known map[string]publicQP
	if err := json.Unmarshal(text, &known); err != nil {
		t.Fatal(err)
	}
	var times []float64
	for _, name := range slices.Sorted(maps.Keys(known)) {
		began, request := time.Now(), scenarios.Request{Sources: []string{filepath.Join(folder, name+".mat")}}
		test(name, known[name], testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{Set: set})))
		times = append(times, time.Since(began).Seconds()+0.1)
	}
	return len(times), stat.GeometricMean(times, nil) - 0.1
}

func TestQualityOfSparseQPs(t *testing.T) {
	_, seconds := eachPublicQP(t, func(name string, known publicQP, tr testrun.Trial) {
		answer, solved := tr.Outcome()
		fault := qpError(tr.Data, answer.X, answer.Objective, known.Optimum)
		t.Logf("%-9s %5d iterations; error %.0e", name, tr.Run.Iteration(), fault)
		if !solved || !(fault < 1e-4) {
			t.Errorf("%s is not right, or not solved (%v)", name, solved)
		}
	})
	t.Logf("%.3f s each", seconds)
}

func TestQualityOfSparseQPsWithoutThePolish(t *testing.T) {
	right := 0
	all, _ := eachPublicQP(t, func(name string, known publicQP, tr testrun.Trial) {
		end := tr.Until(20_000)
		fault := qpError(tr.Data, end.X, end.Objective, known.Optimum)
		t.Logf("%-9s %5d iterations (OSQP %5d); error %.0e", name, end.Iteration, known.Iterations, fault)
		if fault < 1e-4 {
			right++
		}
	}, "polish=off")
	if t.Logf("%d of %d are right", right, all); right*33 < all*28 {
		t.Error("that is fewer than 28 in 33")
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
