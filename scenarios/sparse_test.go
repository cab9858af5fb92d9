package scenarios_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/sparse"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/labfile"
)

var sparseScenarios = []string{"feature-selection", "l0-regression", "sparse-recovery"}

// plantedWords are the columns, counted from 0, that the target of [wordCounts] depends on.
var plantedWords = []int{3, 7, 12}

// wordCounts is like a text's: a few columns are common and many are rare or empty, and some rows are empty.
// For feature-selection, the target is a pair of classes.
func wordCounts(scenario string, rows, cols, perRow int) (*sparse.Matrix, []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var entries []sparse.Entry
	for row := range rows {
		for range random.IntN(2 * perRow) {
			col := int(5*math.Pow(1+float64(cols)/5, random.Float64())) - 5
			entries = append(entries, sparse.Entry{Row: row, Col: col, Value: 1})
		}
	}
	a, x := sparse.New(rows, cols, entries), make([]float64, cols)
	for i, col := range plantedWords {
		x[col] = []float64{3, -2, -2}[i]
	}
	b := a.Times(x)
	for i := range b {
		b[i] += 0.1 * random.NormFloat64()
		if scenario == "feature-selection" {
			b[i] = math.Copysign(1, b[i])
		}
	}
	return a, b
}

func libsvmOf(a *sparse.Matrix, b []float64) string {
	lines := make([]string, len(b))
	for row, label := range b {
		lines[row] = fmt.Sprint(label)
	}
	for e := range a.Entries() {
		lines[e.Row] += fmt.Sprintf(" %d:%g", e.Col+1, e.Value)
	}
	return strings.Join(lines, "\n")
}

func TestEverySolverStepsAlikeOnSparseAndDenseData(t *testing.T) {
	for _, scenario := range scenarios.All() {
		if !slices.Contains(sparseScenarios, scenario.ID) {
			continue
		}
		a, b := wordCounts(scenario.ID, 20, 30, 5)
		for _, solver := range scenario.Solvers {
			var ends [2]float64
			for i, data := range []scenarios.Data{{"A": a.Dense()}, {"A": a.Table()}} {
				data["b"] = generate.Column(b...)
				setup := scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID, Data: data}
				setup.Set = []string{"scale=on"}
				ends[i] = testrun.Begin(t, setup).Until(3).Objective
			}
			if !(math.Abs(ends[0]-ends[1]) <= 1e-7*ends[0]) {
				t.Errorf("%s, %s: the objectives are %v", scenario.ID, solver.ID, ends)
			}
		}
	}
}

func TestALargeLIBSVMFileStaysSparseFromReaderToSavedFile(t *testing.T) {
	for _, id := range sparseScenarios {
		a, b := wordCounts(id, 1200, 4000, 12)
		request := scenarios.Request{Sources: []string{testrun.FileOf(t, libsvmOf(a, b))}}
		setup := scenarios.Setup{Scenario: id, Set: []string{"starts=1"}}
		setup.Solver = map[string]string{"l0-regression": "iht-warm"}[id]
		setup = testrun.Imported(t, request, setup)
		tr := testrun.Begin(t, setup)
		end := tr.Until(20)
		assessment := tr.Assessment()
		var selected []string
		for _, term := range tr.Model(end, assessment).Terms {
			selected = append(selected, term.Name)
		}
		if !slices.Equal(selected, []string{"feature 4", "feature 8", "feature 13"}) || !assessment.Check.Holds() {
			t.Errorf("%s selected %v, with the check %+v", id, selected, assessment.Check)
		}

		reopened := saveAndOpen(t, labfile.RecordOf(tr.Experiment, end))
		setup.Data, setup.Origin = reopened.Data, reopened.Origin
		if !sparse.IsTable(reopened.Data["A"]) || !testrun.Identical(end, testrun.Begin(t, setup).Until(20)) {
			t.Errorf("%s: the saved file is dense, or replays differently", id)
		}
	}
}

func saveAndOpen(t *testing.T, record labfile.Record) *labfile.File {
	t.Helper()
	var text strings.Builder
	if err := (&labfile.File{Record: record}).Write(&text); err != nil {
		t.Fatal(err)
	}
	f, err := labfile.Read(testrun.FileOf(t, text.String()))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAProofNamesTheRowsOfAQPSFileEvenOnceSaved(t *testing.T) {
	const qps = "NAME\nROWS\n N cost\n L spare\n G demand\nCOLUMNS\n oil cost 1 demand 1\n gas spare 1\n" +
		"RHS\n rhs demand 5 spare 9\nBOUNDS\n UP b oil 2\nENDATA\n"
	setup := testrun.Imported(t, scenarios.Request{Sources: []string{testrun.FileOf(t, qps)}}, scenarios.Setup{})
	tr := testrun.Begin(t, setup)
	setup.Origin = saveAndOpen(t, labfile.RecordOf(tr.Experiment, tr.Until(1))).Origin
	tr = testrun.Begin(t, setup)
	tr.Until(50)
	proof := tr.Assessment().Proof
	if proof == nil || !strings.Contains(proof.Words, "meet row demand and the bounds of oil:") {
		t.Errorf("the proof is %+v", proof)
	}
}

func TestATableOfEntriesCannotClaimAVastSize(t *testing.T) {
	data := scenarios.Data{"A": testrun.MatrixOf(2, 2, 1e9, math.Inf(1), 1, 1, 1), "b": generate.Column(1, 2)}
	e, err := scenarios.Setup{Scenario: "l0-regression", Data: data}.Resolve()
	if err == nil {
		_, err = e.Prepare(t.Context(), nil)
	}
	if !strings.Contains(fmt.Sprint(err), "5 million rows and columns") {
		t.Error(err)
	}
}

func TestSparseColumnsAreStandardisedAsDenseOnesAre(t *testing.T) {
	a, b := wordCounts("", 1200, 4000, 12)
	text := strings.Replace(libsvmOf(a, b), "\n", " 4001:nan\n", 1)
	request := scenarios.Request{Sources: []string{testrun.FileOf(t, text)}}
	files, err := request.Read()
	if err != nil {
		t.Fatal(err)
	}
	setup := scenarios.Setup{Scenario: "sparse-recovery"}
	if _, err := files.Into(t.Context(), setup); !strings.Contains(fmt.Sprint(err), `(row 1), column "feature 4001"`) {
		t.Errorf("the faulty cell is not named: %v", err)
	}
	request.DropRows = true
	kept := testrun.Imported(t, request, setup)
	for col := range 4001 { // naming the columns fills them in
		request.Columns = append(request.Columns, fmt.Sprint("feature ", col+1))
	}
	filled := testrun.Imported(t, request, setup)
	isAlike := func(u, v experiment.Scale) bool {
		return u.Name == v.Name && floats.EqualApprox([]float64{u.Mean, u.Size}, []float64{v.Mean, v.Size}, 1e-12)
	}
	if !sparse.IsTable(kept.Data["A"]) || sparse.IsTable(filled.Data["A"]) ||
		!slices.EqualFunc(kept.Origin.Scaling.Columns, filled.Origin.Scaling.Columns, isAlike) ||
		!slices.Equal(kept.Origin.Notes, filled.Origin.Notes) ||
		!maps.EqualFunc(kept.Origin.Start, filled.Origin.Start, slices.Equal) {
		t.Errorf("sparse, it starts with %v; dense, with %v", kept.Origin.Start, filled.Origin.Start)
	}
}

// BenchmarkTenTimesTheEntries reports the ratios of time and of memory between two sizes. Both should be near 10.
func BenchmarkTenTimesTheEntries(b *testing.B) {
	for id, solver := range map[string]string{
		"feature-selection": "iht", "l0-regression": "admm-cf", "sparse-recovery": "admm",
	} {
		b.Run(id, func(b *testing.B) {
			setup := scenarios.Setup{Scenario: id, Solver: solver, Set: []string{"tol=0"}}
			for b.Loop() {
				smallTime, smallMemory := costOfAnIteration(b, setup, 1_000)
				largeTime, largeMemory := costOfAnIteration(b, setup, 10_000)
				b.ReportMetric(largeTime/smallTime, "×time")
				b.ReportMetric(largeMemory/smallMemory, "×memory")
			}
		})
	}
}

// costOfAnIteration returns the seconds of the quickest of a few, and the bytes that the run holds.
func costOfAnIteration(b *testing.B, setup scenarios.Setup, rows int) (seconds, memory float64) {
	held := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, random := held(), rand.New(rand.NewPCG(3, 4))
	entries := make([]sparse.Entry, 60*rows)
	for k := range entries {
		entries[k] = sparse.Entry{Row: k % rows, Col: random.IntN(4 * rows), Value: random.NormFloat64() / 4}
	}
	labels := generate.Filled(rows, 1, func() float64 { return math.Copysign(1, random.NormFloat64()) })
	setup.Data = scenarios.Data{"A": sparse.New(rows, 4*rows, entries).Table(), "b": labels}
	tr := testrun.Begin(b, setup)
	seconds = math.Inf(1)
	for iteration := 1; iteration <= 20; iteration++ {
		began := time.Now()
		if err := tr.Run.Solve(b.Context(), iteration, nil); err != nil {
			b.Fatal(err)
		}
		if iteration > 5 { // the first are quicker, while x is still 0
			seconds = min(seconds, time.Since(began).Seconds())
		}
	}
	memory = held() - before
	runtime.KeepAlive(tr)
	return seconds, memory
}
