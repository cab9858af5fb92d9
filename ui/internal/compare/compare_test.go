package compare

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func TestOneClickRacesSmoothingAndAnotherTunes(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 300)
	c := New(b.Document, b.LiveRun, b.Studies)
	defer c.Close()
	b.Show(c.Content, fyne.NewSize(960, 560), func(state.News) { c.Tick(chart.Light()) })
	cell := func(row, column int) string { return c.table.rows[row].cells[column].String() }
	raced := func() bool { return !c.IsRacing() && len(c.runners) == 2 }

	test.Tap(c.smoothing)
	b.Until(raced)
	got := []string{cell(0, 1), cell(0, 2), cell(1, 1), cell(1, 2), cell(1, 6)}
	if strings.Join(got, "|") != "β = 1|Oscillating|β = 0.15|Converged|703" {
		t.Errorf("the table has %q", got)
	}
	c.Tune()
	b.Until(func() bool { return c.tuner.use.Visible() && raced() })
	test.Tap(c.tuner.use)
	end := b.Settle()
	if end.Verdict.Status != engine.Converged || end.Iteration >= 259 || fmt.Sprint(end.Iteration) != cell(1, 6) {
		t.Errorf("%v at %d, where the table has %s", end.Verdict.Status, end.Iteration, cell(1, 6))
	}
}
