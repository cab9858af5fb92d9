package ui

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/launch"
)

func (b bench) drop(name, content string) {
	path := filepath.Join(b.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		b.t.Fatal(err)
	}
	b.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(path)})
	b.settle()
}

// confirm presses the main button of the topmost dialog.
func (b bench) confirm() {
	buttons := b.modals[len(b.modals)-1].buttons
	test.Tap(buttons[len(buttons)-1])
	b.settle()
}

func TestADroppedTableIsPreviewedAndSolved(t *testing.T) {
	b := openLab(t, orbit, 5)
	b.drop("t.csv", "price;area;twin;age\n3;1;1,1;5\n5;2;2;\n7;3;3,1;9\n9;4;4;2\n11;5;5;4\n15;7;7,1;1\n17;8;8;8\n")
	im := b.importer
	im.target.SetSelected("price")
	if im.grid.Select(widget.TableCellID{Row: 2}); !im.buttons[2].Disabled() || !strings.Contains(im.message.String(), `column "age" is blank`) {
		t.Fatalf("the preview says %q", im.message)
	}
	test.Tap(im.drop)
	b.confirm()
	b.await(func(f *engine.Frame) bool { return f.Finished })
	if !strings.Contains(b.banner.detail.String(), "1 of 2 columns (area)") || len(b.memory.recent) != 1 {
		t.Errorf("the banner says %q, and the recent files are %v", b.banner.detail, b.memory.recent)
	}
}

func TestADroppedCaseRunsAndABadFileChangesNothing(t *testing.T) {
	b := openLab(t, orbit, 5)
	if b.drop("e.toml", "format = 9"); len(b.modals) != 1 || b.settle().Iteration != 5 {
		t.Errorf("%d dialogs, at iteration %d", len(b.modals), b.settle().Iteration)
	}
	village, _ := os.ReadFile("../scenarios/datafile/testdata/village.m")
	if b.drop("village.m", string(village)); b.session.experiment.Scenario.ID != "pv-placement" || b.session.experiment.Generated() {
		t.Errorf("the window shows %s", b.session.experiment.Scenario.ID)
	}
}

func TestASavedOrAbandonedExperimentComesBackWithItsChangesAndPins(t *testing.T) {
	b := openLab(t, orbit, 200)
	b.pin()
	b.enter(b.knob(engine.Beta).box, "0.2")
	want, path := b.playTo(300), filepath.Join(t.TempDir(), "mine")
	b.choose("Save")
	b.saver.name.SetText(path)
	b.confirm()
	b.memory.close(b.session)

	for _, reopen := range []func(bench){func(b bench) { b.openFile(path + ".toml") }, func(b bench) { test.Tap(b.reopen) }} {
		e, _ := scenarios.Opening().Resolve()
		started, _ := e.Start(t.Context(), nil, nil)
		later := openOn(t, launch.Plan{Started: started, PauseAt: 1}, b.memory.dir)
		reopen(later)
		if got := later.settle(); !reflect.DeepEqual(got.State, want.State) || !reflect.DeepEqual(got.Marks, want.Marks) || len(later.session.pins) != 1 {
			t.Errorf("came back at iteration %d with marks %v and %d pins", got.Iteration, got.Marks, len(later.session.pins))
		}
	}
	if b.choose("Copy as command line"); !strings.Contains(b.app.Clipboard().Content(), "--at 200:beta=0.2 --iters 300") {
		t.Errorf("the clipboard has %q", b.app.Clipboard().Content())
	}
}

func TestEveryExportOfEveryTabIsWritten(t *testing.T) {
	b, folder := openLab(t, orbit, 3), t.TempDir()
	write := func(what, format int) {
		b.choose("Export…")
		b.saver.folder.SetText(folder)
		b.saver.what.SetSelectedIndex(what)
		b.saver.format.SetSelectedIndex(format)
		b.confirm()
	}
	for what := range 8 {
		write(what, 0)
	}
	b.showTab(compareTab)
	test.Tap(b.compare.smoothing)
	b.until(func() bool { return len(b.compare.runners) == 2 })
	write(0, 1)
	b.showTab(mapTab)
	b.until(func() bool { return b.stability.grid != nil })
	write(0, 2)
	written, _ := os.ReadDir(folder)
	if list := strings.Join(names(written, os.DirEntry.Name), " "); len(written) != 10 || !strings.Contains(list, "comparison.svg saddle-2d-feasibility.png saddle-2d-map.pdf") {
		t.Errorf("wrote %s", list)
	}
	if write(0, 2); len(b.modals) != 1 {
		t.Error("a file was replaced without asking")
	}
}
