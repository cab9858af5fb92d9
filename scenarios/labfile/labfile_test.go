package labfile

import (
	"bytes"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

func replayed(t testing.TB, r Record) *engine.Snapshot {
	t.Helper()
	started, err := r.Replay(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return started.Run.Snapshot()
}

func written(t testing.TB, f *File) []byte {
	var text bytes.Buffer
	if err := f.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// checkReopens saves a run with a change in it, and compares it with the replay of what was saved.
func checkReopens(t *testing.T, setup scenarios.Setup) {
	e, err := setup.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	run := started.Run
	run.Step()
	isLiveRho := func(p engine.Param) bool { return p.Key == engine.Rho && !p.AtStart }
	if s := run.Snapshot().Settings; slices.ContainsFunc(s.Params(), isLiveRho) {
		if err := run.Change(engine.Rho, s.Get(engine.Rho)*math.Pi/3, false); err != nil {
			t.Fatal(err)
		}
	}
	run.Step()
	run.Step()
	want := run.Snapshot()
	text := written(t, &File{Record: RecordOf(e, want), Pins: []Record{RecordOf(e, want)}})
	f, err := parse(text)
	if err != nil {
		t.Fatalf("%s %s: %v", e.Scenario.ID, e.Solver.ID, err)
	}
	got := replayed(t, f.Record)
	sameState := reflect.DeepEqual(got.State, want.State)
	if !sameState || got.Measures != want.Measures || !bytes.Equal(written(t, f), text) {
		t.Errorf("%s %s: %+v, want %+v", e.Scenario.ID, e.Solver.ID, got.Measures, want.Measures)
	}
}

func TestEveryScenarioAndSolverReopensBitForBit(t *testing.T) {
	for _, s := range scenarios.All() {
		for _, solver := range s.Solvers {
			checkReopens(t, scenarios.Setup{Scenario: s.ID, Solver: solver.ID})
		}
	}
}

func TestAGeneratorsSettingIsKeptUnderEverySolver(t *testing.T) {
	checkReopens(t, scenarios.Setup{Scenario: "saddle-2d", Solver: "smoothed-alm", Set: []string{"shape=bowl"}})
}

func wave(n int) scenarios.Setup {
	y := mat.NewDense(n, 1, nil)
	y.Apply(func(i, _ int, _ float64) float64 { return math.Sin(float64(i)) / 3 }, y)
	return scenarios.Setup{Scenario: "piecewise-constant", Data: scenarios.Data{"y": y}}
}

func TestDataReopenBitForBitAsTextAndPacked(t *testing.T) {
	checkReopens(t, wave(50))
	checkReopens(t, wave(maxReadable+1))
}

// The file must stay as it is for good.
func TestFormat1StillOpens(t *testing.T) {
	f, err := Read("testdata/format1.toml")
	if err != nil || len(f.Pins) != 1 || len(f.Changes) != 1 {
		t.Fatalf("%+v, %v", f, err)
	}
	for _, r := range []Record{f.Record, f.Pins[0]} {
		end := replayed(t, r)
		sameEnd := end.Iteration == r.Iteration && end.Verdict.Status.String() == r.Status
		if !sameEnd || math.Abs(end.Objective/r.Objective-1) > 1e-9 {
			t.Errorf("%s: %s", r.Solver.ID, r.Mismatch(end))
		}
	}
	if name := f.Origin.Scaling.Columns[0].Name; name != "größe" {
		t.Errorf("the first column is %q", name)
	}
}

func format1(t testing.TB) string {
	text, err := os.ReadFile("testdata/format1.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestDamageIsNamed(t *testing.T) {
	good := format1(t)
	e, _ := wave(maxReadable + 1).Resolve()
	packed := string(written(t, &File{Record: Record{e, End{Status: "undecided"}}}))
	edit := func(old, with string) string { return strings.Replace(good, old, with, 1) }
	for text, want := range map[string]string{
		edit("format = 1", "format = 4\nnovelty = 1"):    "from a newer ADMM Lab",
		edit("format = 1", ""):                           "no format line",
		edit("solver =", "slover ="):                     `line 4: an experiment has no "slover"`,
		edit("[settings]", "[settings"):                  "damaged at line",
		edit("rho = 1.0", "rho = -1.0"):                  "rho must be",
		edit("rows = 8", "rows = 8000000000"):            "do not fill",
		edit("  {name = 'größe'", "  # {name = 'größe'"): "does not fit the data",
		strings.Replace(packed, "AAAA", "AAAB", 1):       "checksum",
	} {
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for cut := range len(strings.TrimSpace(good)) {
		if _, err := parse([]byte(good[:cut])); err == nil {
			t.Fatalf("the file was accepted when cut to %d bytes", cut)
		}
	}
}

// FuzzParse asks that whatever opens can be saved and opened again.
func FuzzParse(f *testing.F) {
	f.Add([]byte(format1(f)))
	f.Fuzz(func(t *testing.T, text []byte) {
		if file, err := parse(text); err == nil {
			if _, err := parse(written(t, file)); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestDraftsReopenAsTheyWereTypedWithTheirOwnData(t *testing.T) {
	e, _ := wave(5).Resolve()
	other := wave(3).Data
	texts := []string{"", "\n\nminimise '''\"\"\" \\n\t\x00\r\n ρ = [1 2  "}
	for _, text := range texts {
		f := &File{
			Record: Record{e, End{Status: "undecided"}},
			Draft:  &Draft{Text: text, Data: e.Data}, SetAside: []Draft{{Text: text, Data: other}, {Text: "x"}},
		}
		got, err := parse(written(t, f))
		if err != nil || got.Draft == nil || got.Draft.Text != text || got.SetAside[0].Text != text {
			t.Fatalf("%+v, %v", got, err)
		}
		if got.Draft.Data["y"] != got.Data["y"] || !mat.Equal(got.SetAside[0].Data["y"], other["y"]) ||
			len(got.SetAside[1].Data) != 0 {
			t.Errorf("the data are %v and %v", got.Draft.Data, got.SetAside)
		}
	}
}

func TestLabelsMustFitTheirRows(t *testing.T) {
	plain, _ := wave(5).Resolve()
	labelled, _ := wave(4).Resolve()
	labelled.Origin = &scenarios.Origin{Scaling: &scenarios.Scaling{
		Block: 1, Labels: []experiment.RowLabels{{Name: "day", Values: []string{"Mon", "Tue", "Wed", "it's\nThu"}}},
	}}
	end := End{Status: "undecided"}
	text := string(written(t, &File{Record: Record{plain, end}, Pins: []Record{{labelled, end}}}))
	f, err := parse([]byte(text))
	if err != nil || !reflect.DeepEqual(f.Pins[0].Origin.Scaling, labelled.Origin.Scaling) {
		t.Fatalf("%v in %s", err, text)
	}
	if _, err := parse([]byte(strings.Replace(text, "'Tue',", "", 1))); err == nil {
		t.Error("three labels were accepted for four rows")
	}
}
