package labfile

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// Each folder holds files as the release of that format wrote them: a run with a change in it, and pins for the
// solvers. ends.json has the fingerprint of each run. None of them may change.
var releasedFiles = map[string]int{"testdata/format1": 18, "testdata/format2": 17}

// fingerprint stands for an iterate. The objective alone would not, since in some scenarios it is always 0.
// Those of format 1 end before the multiplier.
func fingerprint(s *engine.Snapshot) []float64 {
	return []float64{
		s.Objective, s.Feasibility, s.Step, linalg.Norm(s.X), linalg.Probe(s.X),
		linalg.Norm(s.Multiplier), linalg.Probe(s.Multiplier),
	}
}

func TestReleasedFilesReplayToRounding(t *testing.T) {
	for folder, count := range releasedFiles {
		var ends map[string][][]float64
		text, err := os.ReadFile(filepath.Join(folder, "ends.json"))
		if err == nil {
			err = json.Unmarshal(text, &ends)
		}
		if err != nil || len(ends) != count {
			t.Fatalf("%s lists %d files: %v", folder, len(ends), err)
		}
		for name, want := range ends {
			t.Run(filepath.Join(filepath.Base(folder), name), func(t *testing.T) {
				t.Parallel()
				checkFile(t, filepath.Join(folder, name), want)
			})
		}
	}
}

// checkFile also saves the file again, since nothing may be lost on the way to the newest format.
func checkFile(t *testing.T, path string, want [][]float64) {
	f, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	again, err := parse(written(t, f))
	if err != nil || 1+len(f.Pins) != len(want) || len(again.Pins) != len(f.Pins) {
		t.Fatalf("%+v, %v", f, err)
	}
	for _, file := range []*File{f, again} {
		for i, r := range append([]Record{file.Record}, file.Pins...) {
			checkReplay(t, r, want[i])
		}
	}
}

func checkReplay(t *testing.T, r Record, want []float64) {
	end := replayed(t, r)
	if mismatch := r.Mismatch(end); mismatch != "" {
		t.Errorf("%s: %s", r.Solver.ID, mismatch)
	}
	for i, got := range fingerprint(end)[:len(want)] {
		if !(math.Abs(got-want[i]) <= 1e-6*(1+math.Abs(want[i]))) {
			t.Fatalf("%s ends at %v, not %v", r.Solver.ID, fingerprint(end), want)
		}
	}
}

func TestAMaximisationOfFormat2IsShownAsOne(t *testing.T) {
	f, err := Read("testdata/format2/qp-maximum.toml")
	if err != nil || math.Abs(f.Stated(f.Objective)-18) > 1e-3 {
		t.Errorf("%+v, %v", f, err)
	}
}
