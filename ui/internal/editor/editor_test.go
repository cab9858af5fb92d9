package editor

import (
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
)

type bench struct {
	*uitest.Bench
	*Editor
}

type window struct{}

func (window) ShowRun()        {}
func (window) SaveText()       {}
func (window) Remember(string) {}

func open(t *testing.T, setup scenarios.Setup) bench {
	b := uitest.Open(t, setup, 5)
	e := New(b.Document, b.LiveRun, b.Jobs, window{})
	b.Show(e.Content, fyne.NewSize(400, 600), e.Tick)
	return bench{b, e}
}

func (b bench) await() {
	b.Settle()
	b.Until(func() bool { return !b.Editor.IsBusy() })
	b.Settle()
}

func (b bench) retype(text string) {
	b.box.SetText(text)
	b.await()
}

func TestAValidEditRerunsAndAnInvalidOneIsPointedAt(t *testing.T) {
	b := open(t, scenarios.Setup{Scenario: "typed", Solver: "smoothed-alm"})
	first := b.box.Text
	b.Change(engine.Beta, 0.7)
	b.retype("variable t\nminimise (t - 3)^2 + abs(t)")
	if e := b.Experiment(); e.Text != b.box.Text || e.Solver.ID != "admm" {
		t.Fatalf("%s runs %q", e.Solver.ID, e.Text)
	}
	if shown := b.splitting.String(); !strings.Contains(shown, "h(t) = (t - 3)^2\nv = Mt − c") {
		t.Errorf("the splitting is %s", shown)
	}

	running := b.Instance()
	b.retype("variable t\nminimise (t - u)^2")
	said := b.fault.words.String()
	if b.Instance() != running || !strings.Contains(said, "▸u)^2Line 2, column 15") {
		t.Errorf("an invalid edit says %q", said)
	}

	if p := b.page; !p.mark.Visible() || p.line != 1 || p.column != 14 || p.numbers.Text != "1\n2" {
		t.Errorf("the mark is at %d, %d, beside the numbers %q", p.line, p.column, p.numbers.Text)
	}
	if b.fault.words.Size().Height < 3*theme.TextSize() {
		t.Errorf("the message is cut to a height of %g", b.fault.words.Size().Height)
	}

	b.Undo()
	b.await()
	if b.box.Text != first || b.fault.content.Visible() {
		t.Errorf("undo leaves %q", b.box.Text)
	}
	b.retype(first + "a >= -5")
	if beta := b.Settings().Get(engine.Beta); beta != 0.7 {
		t.Errorf("an edit moved β to %g", beta)
	}
}

func TestADroppedProblemWaitsForItsData(t *testing.T) {
	b := open(t, scenarios.Opening())
	a, y := b.WriteFile("A.csv", "1,0\n0,2\n1,1\n"), b.WriteFile("readings.csv", "1\n4\n3\n")
	if b.IsOpen() || b.Take([]string{a}) {
		t.Fatal("it takes data while there is no text")
	}
	for _, path := range []string{b.WriteFile("fit.problem", "variable x(2)\r\nminimise sumsq(A*x - y)\r\n"), a, y} {
		if b.Experiment().Text != "" || !b.Take([]string{path}) {
			t.Fatalf("%s is not waited for", path)
		}
		b.await()
	}
	x := b.Until(func() bool { return b.Frame().Finished }).X
	if len(x) != 2 || math.Hypot(x[0]-1, x[1]-2) > 1e-6 {
		t.Errorf("x is %v; the editor says %q", x, b.fault.words.String())
	}
}
