package files

import (
	"os"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/lesson"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

// bench is also the main window.
type bench struct {
	*uitest.Bench
	*Files
}

func (bench) ShowRun()                   {}
func (bench) BeginLesson(*lesson.Lesson) {}
func (b bench) OnShow() OnShow           { return OnShow{Style: chart.Light(), Run: b.Chart()} }

func open(t *testing.T) bench {
	b := bench{Bench: uitest.Open(t, uitest.Orbit, 5)}
	dialogs, store := &widgets.Dialogs{Window: b.Window}, state.OpenStore("")
	b.Files, b.Jobs.OnError = New(b.Document, b.LiveRun, b.Note, b.Jobs, store, dialogs, b), dialogs.Complain
	b.Window.Resize(fyne.NewSize(1280, 690))
	return b
}

func (b bench) drop(name, content string) {
	b.Files.Open(b.WriteFile(name, content))
	b.Settle()
}

func TestADroppedTableIsPreviewedAndSolved(t *testing.T) {
	b := open(t)
	b.drop("t.csv", "price;area;twin;age\n3;1;1,1;5\n5;2;2;\n7;3;3,1;9\n9;4;4;2\n11;5;5;4\n15;7;7,1;1\n17;8;8;8\n")
	im := b.importer
	im.target.SetSelected("price")
	im.grid.Select(widget.TableCellID{Row: 2})
	if !im.Buttons[2].Disabled() || !strings.Contains(im.message.String(), `column "age" is blank`) {
		t.Fatalf("the preview says %q", im.message)
	}
	test.Tap(im.drop)
	test.Tap(im.Buttons[2])
	b.Until(func() bool { return b.Frame().Finished })
	if text := b.Report().Text(); !strings.Contains(text, "1 of 2 columns (area)") || len(b.store.Recent()) != 1 {
		t.Errorf("the banner says %q, and the recent files are %v", text, b.store.Recent())
	}
}

func TestADroppedCaseRunsAndABadFileChangesNothing(t *testing.T) {
	b := open(t)
	b.drop("e.toml", "format = 9")
	if b.dialogs.Top() == nil || b.Settle().Iteration != 5 {
		t.Errorf("the dialog is %v, at iteration %d", b.dialogs.Top(), b.Settle().Iteration)
	}
	village, _ := os.ReadFile("../../../scenarios/datafile/testdata/village.m")
	b.drop("village.m", string(village))
	if e := b.Experiment(); e.Scenario.ID != "pv-placement" || e.Generated() {
		t.Errorf("the window shows %s", e.Scenario.ID)
	}
}
