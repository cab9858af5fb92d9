package ui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

// saveDialog returns the lists and the boxes of the dialog that asks what to write, and where.
func (b bench) saveDialog() (what, format *widget.Select, folder, name *widgets.Entry) {
	lists, boxes := uitest.All[*widget.Select](b.overlay()), uitest.All[*widgets.Entry](b.overlay())
	return lists[0], lists[1], boxes[0], boxes[1]
}

func (b bench) press(label string) {
	b.T.Helper()
	button := cmp.Or(uitest.Button(b.overlay(), label), uitest.Button(b.window.Content(), label))
	if button == nil {
		b.T.Fatalf("no button says %q", label)
	}
	test.Tap(button)
	b.Settle()
}

func TestASavedOrAbandonedExperimentComesBackWithItsChangesAndPins(t *testing.T) {
	store, path := t.TempDir(), filepath.Join(t.TempDir(), "mine")
	b := openOn(t, uitest.Plan(t, uitest.Orbit, 200), store)
	b.choose("Pin this run")
	b.Enter(b.box(engine.Beta), "0.2")
	want := b.PlayTo(300)
	b.choose("Save")
	_, _, _, name := b.saveDialog()
	name.SetText(path)
	b.press("Save")
	b.choose("Copy as command line")
	b.Settle()
	if line := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(line, "--at 200:beta=0.2 --iters 300") {
		t.Errorf("the clipboard has %q", line)
	}
	b.autosave.Close()

	for _, reopen := range []func(bench){
		func(b bench) { b.press("Reopen last time's") },
		func(b bench) { b.files.Open(path + ".toml") },
	} {
		later := openOn(t, uitest.Plan(t, scenarios.Opening(), 1), store)
		reopen(later)
		got := later.Settle()
		if !reflect.DeepEqual(got.State, want.State) || !reflect.DeepEqual(got.Marks, want.Marks) ||
			len(later.Pinned()) != 1 {
			t.Errorf("came back at iteration %d with marks %v and %d pins",
				got.Iteration, got.Marks, len(later.Pinned()))
		}
	}
}

func TestEveryExportOfEveryTabIsWritten(t *testing.T) {
	b, dir := openLab(t, uitest.Orbit, 3), t.TempDir()
	write := func(i, formatIndex int) {
		b.choose("Export…")
		what, format, folder, _ := b.saveDialog()
		folder.SetText(dir)
		what.SetSelectedIndex(i)
		format.SetSelectedIndex(formatIndex)
		b.press("Save")
	}
	b.Until(func() bool { return b.Explanation() != nil })
	for what := range 13 {
		write(what, 0)
	}
	b.press("Compare")
	b.press("With and without smoothing")
	b.Until(func() bool { return len(b.compare.Race().Runners) == 2 })
	write(0, 1)
	b.press("Stability map")
	b.Until(func() bool { return b.stability.Grid() != nil })
	write(0, 2)
	written, _ := os.ReadDir(dir)
	list := strings.Join(widgets.Names(written, os.DirEntry.Name), " ")
	if len(written) != 15 || !strings.Contains(list, "comparison.svg") || !strings.Contains(list, "map.pdf") {
		t.Errorf("wrote %s", list)
	}
	write(0, 2)
	if uitest.Button(b.overlay(), "Replace it") == nil {
		t.Error("a file was replaced without asking")
	}
}

// faulty is a solver with a bug in its fifth step.
type faulty struct{ x []float64 }

func (*faulty) Tune(engine.Settings, string) {}

func (f *faulty) State() engine.State { return engine.State{X: f.x, Pattern: make([]engine.Cell, 2)} }

func (f *faulty) Step() engine.Measures {
	f.x[0]++
	return engine.Measures{Residual: []float64{4, 3, 2, 1, 1}[int(f.x[0])]}
}

func TestASolversPanicIsAMessageAndTheRunCanBeSaved(t *testing.T) {
	plan := uitest.Plan(t, uitest.Orbit, 0)
	method := engine.Method[int]{
		Info: plan.Solver.Info,
		New:  func(context.Context, int, engine.Settings) engine.Solver { return &faulty{make([]float64, 2)} },
	}
	plan.Run, _ = method.On(0).Start(t.Context(), plan.Settings)
	b, path := openOn(t, plan, t.TempDir()), filepath.Join(t.TempDir(), "kept.toml")
	if text := uitest.Text(b.banner.Content); !strings.Contains(text, "Failed") ||
		!strings.Contains(text, "index out of range") {
		t.Errorf("the banner says %s", text)
	}
	b.files.SaveTo(path)
	b.Settle()
	if file, err := labfile.Read(path); err != nil || file.Iteration != 4 {
		t.Errorf("%+v, %v", file, err)
	}
}

func TestQuittingFinishesASaveOrStaysToSayWhyNot(t *testing.T) {
	dir := t.TempDir()
	for path, closes := range map[string]bool{
		filepath.Join(dir, "a.toml"): true, filepath.Join(dir, "no", "a.toml"): false,
	} {
		b := openLab(t, uitest.Orbit, 7)
		b.files.SaveTo(path)
		b.choose("Quit")
		if b.closed {
			t.Fatal("the window closed during a save")
		}
		b.Settle()
		_, err := labfile.Read(path)
		if b.closed != closes || (err == nil) != closes || !closes &&
			!strings.Contains(uitest.Text(b.overlay()), "cannot write") {
			t.Errorf("%s: closed is %v, and reading it gives %v", path, b.closed, err)
		}
	}
}

func TestQuittingWaitsForTheAnswerAboutReplacingAFile(t *testing.T) {
	b := openLab(t, uitest.Orbit, 7)
	b.choose("Save")
	_, _, _, name := b.saveDialog()
	name.SetText(b.WriteFile("old.toml", ""))
	test.Tap(uitest.Button(b.overlay(), "Save"))
	b.choose("Quit")
	b.Settle()
	if b.closed || uitest.Button(b.overlay(), "Replace it") == nil {
		t.Errorf("closed is %v", b.closed)
	}
}

func TestAFailedAutosaveIsShownAndQuittingThenAsks(t *testing.T) {
	obstacle := filepath.Join(t.TempDir(), "store")
	if err := os.WriteFile(obstacle, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	b := openOn(t, uitest.Plan(t, uitest.Orbit, 7), obstacle)
	b.Change(engine.Rho, 2)
	b.Until(func() bool { return strings.Contains(uitest.Text(b.overlay()), "The autosave failed") })
	b.press("Close")
	b.choose("Quit")
	b.Until(func() bool { return uitest.Button(b.overlay(), "Quit anyway") != nil })
	if b.closed {
		t.Fatal("the window closed without asking")
	}
	b.press("Quit anyway")
	if !b.closed {
		t.Error("the window stays")
	}
}
