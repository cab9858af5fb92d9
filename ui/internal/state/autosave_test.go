package state_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"admmlab/engine"
	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

// work opens a window's session on a store, and changes ρ in it.
func work(t *testing.T, dir string, rho float64) (*uitest.Bench, *state.Autosave) {
	b := uitest.Open(t, uitest.Orbit, 5)
	autosave := state.NewAutosave(state.OpenStore(dir), b.Document)
	t.Cleanup(autosave.Close)
	_ = autosave.Poll()
	b.Change(engine.Rho, rho)
	return b, autosave
}

// left returns what a new window would offer to reopen.
func left(t *testing.T, dir string) []state.LeftWork {
	return state.NewAutosave(state.OpenStore(dir), uitest.Open(t, uitest.Orbit, 1).Document).Earlier()
}

func TestEveryWindowLeavesItsOwnWorkButOnlyOnceItHasClosed(t *testing.T) {
	dir := t.TempDir()
	b, first := work(t, dir, 2)
	b.Until(func() bool {
		written, _ := filepath.Glob(filepath.Join(dir, "windows", "*", "*.toml"))
		return first.Poll() == nil && len(written) == 1
	})
	_, second := work(t, dir, 3)
	if len(second.Earlier()) != 0 {
		t.Errorf("an open window's work is on offer: %v", second.Earlier())
	}
	first.Close()
	second.Close()
	var rhos []float64
	for _, w := range left(t, dir) {
		file, err := labfile.Read(w.Path)
		if err != nil || w.Title != "Saddle in the plane" {
			t.Fatalf("%+v: %v", w, err)
		}
		rhos = append(rhos, file.Changes[0].Value)
	}
	slices.Sort(rhos)
	if !slices.Equal(rhos, []float64{2, 3}) {
		t.Errorf("the work left has ρ = %v", rhos)
	}
}

func TestOnlyOldWorkBeyondTheLatestTenIsClearedAway(t *testing.T) {
	released, err := os.ReadFile("../../../scenarios/labfile/testdata/format1/box-qp.toml")
	if err != nil {
		t.Fatal(err)
	}
	for days, want := range map[int]int{1: 14, 30: 10} {
		dir := t.TempDir()
		paths := []string{"current.toml", "last.toml"} // as the first release left them
		for i := range 12 {
			paths = append(paths, filepath.Join("windows", fmt.Sprint(i), "experiment.toml"))
		}
		for i, path := range paths {
			path, age := filepath.Join(dir, path), time.Duration(24*days+i)*time.Hour
			err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, released, 0o600),
				os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
			if err != nil {
				t.Fatal(err)
			}
		}
		got := left(t, dir)
		kept, _ := filepath.Glob(filepath.Join(dir, "windows", "*", "*.toml"))
		if len(got) != want || len(kept) != want-2 || got[1].Path != filepath.Join(dir, "last.toml") ||
			got[1].Title != "Concave QP in a box" {
			t.Errorf("after %d days: %d files, and on offer %v", days, len(kept), got)
		}
	}
}

func TestAFailedAutosaveIsReportedOnceAndTriedAgain(t *testing.T) {
	obstacle := filepath.Join(t.TempDir(), "store")
	if err := os.WriteFile(obstacle, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	b, autosave := work(t, obstacle, 2)
	var err error
	b.Until(func() bool {
		err = autosave.Poll()
		return err != nil
	})
	if !strings.Contains(err.Error(), "The autosave failed") || !strings.Contains(err.Error(), obstacle) {
		t.Errorf("got %v", err)
	}
	if err := os.Remove(obstacle); err != nil {
		t.Fatal(err)
	}
	b.Until(func() bool {
		if err := autosave.Poll(); err != nil {
			t.Fatalf("again: %v", err)
		}
		written, _ := filepath.Glob(filepath.Join(obstacle, "windows", "*", "*.toml"))
		return len(written) == 1
	})
}
