package labfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// The folder holds a file for each scenario of the first release, as that release wrote it: a run with a
// change in it, and a pin for every solver. ends.json has the fingerprint of each. None of them may change.
const releasedFiles = "testdata/format1"

// fingerprint stands for an iterate. The objective alone would not, since in some scenarios it is always 0.
func fingerprint(s *engine.Snapshot) [5]float64 {
	return [...]float64{s.Objective, s.Feasibility, s.Step, linalg.Norm(s.X), linalg.Probe(s.X)}
}

func TestFormat1ReplaysTheSameIteratesInEveryScenario(t *testing.T) {
	var ends map[string][][5]float64
	text, err := os.ReadFile(filepath.Join(releasedFiles, "ends.json"))
	if err == nil {
		err = json.Unmarshal(text, &ends)
	}
	if err != nil || len(ends) < 18 {
		t.Fatalf("%d files are listed: %v", len(ends), err)
	}
	for name, want := range ends {
		t.Run(strings.TrimSuffix(name, ".toml"), func(t *testing.T) {
			t.Parallel()
			f, err := Read(filepath.Join(releasedFiles, name))
			if err != nil || 1+len(f.Pins) != len(want) {
				t.Fatalf("%+v, %v", f, err)
			}
			for i, r := range append([]Record{f.Record}, f.Pins...) {
				checkReplay(t, r, want[i])
			}
		})
	}
}

// checkReplay demands the same bits on the kind of processor that wrote the files. Others round differently.
func checkReplay(t *testing.T, r Record, want [5]float64) {
	allowed := 1e-6
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		allowed = 0
	}
	end := replayed(t, r)
	if end.Iteration != r.Iteration || end.Verdict.Status.String() != r.Status {
		t.Errorf("%s is %v at iteration %d, not %+v", r.Solver.ID, end.Verdict.Status, end.Iteration, r.End)
	}
	for i, got := range fingerprint(end) {
		if !(math.Abs(got-want[i]) <= allowed*(1+math.Abs(want[i]))) {
			t.Fatalf("%s ends at %v, not %v", r.Solver.ID, fingerprint(end), want)
		}
	}
}

// The first release must open whatever it could have written, so such a file must name nothing new.
func TestWhatTheFirstReleaseWroteIsWrittenAgainAsItWas(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(releasedFiles, "*.toml"))
	for _, path := range paths {
		want, _ := os.ReadFile(path)
		f, err := Read(path)
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(written(t, f), want) {
			t.Errorf("%s is written differently; a new setting must be marked as Added", path)
		}
		for _, solver := range f.Scenario.Solvers {
			if released := bytes.Contains(want, []byte("solver = '"+solver.ID+"'")); released == solver.Added {
				t.Errorf("%s %s: Added is %v", f.Scenario.ID, solver.ID, solver.Added)
			}
		}
	}
}

func TestAnAddedSettingNeedsFormat2OnlyWhenItIsUsed(t *testing.T) {
	suggested := &scenarios.Origin{Start: map[string][]string{experiment.AllSolvers: {"starts=5"}}}
	for _, c := range []struct {
		setup          scenarios.Setup
		format, starts int
	}{
		{scenarios.Setup{}, 1, 1},
		{scenarios.Setup{Set: []string{"starts=3"}}, 2, 3},
		{scenarios.Setup{At: []string{"5:starts=3"}}, 2, 1},
		{scenarios.Setup{Origin: suggested, Set: []string{"starts=1"}}, 2, 1},
	} {
		c.setup.Scenario = "box-qp"
		e, err := c.setup.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		text := written(t, &File{Record: Record{e, End{Status: "undecided"}}})
		f, err := parse(text)
		if err != nil || !bytes.Contains(text, fmt.Append(nil, "format = ", c.format)) ||
			f.Settings.Int("starts") != c.starts {
			t.Errorf("%v, from:\n%s", err, text)
		}
	}
}
