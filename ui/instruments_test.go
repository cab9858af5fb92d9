package ui

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
)

var orbit = scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}

func (b bench) until(done func() bool) { b.await(func(*engine.Frame) bool { return done() }) }

func (b bench) playTo(iteration int) *engine.Frame {
	b.session.live.PauseAt(iteration)
	b.session.setPlaying(true)
	return b.await(func(f *engine.Frame) bool { return !f.Playing || f.Finished })
}

// spot returns a place in a view, as shares of its size, after painting it so that it knows its axes.
func spot(v *plotView, across, down float32) fyne.PointEvent {
	v.paint(int(v.Size().Width), int(v.Size().Height))
	return fyne.PointEvent{Position: fyne.NewPos(across*v.Size().Width, down*v.Size().Height)}
}

func TestTheTimelineRewindsExactlyAndASliderBranches(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 250)
	original := b.settle()
	b.playTo(1000)
	b.transport.timeline.SetValue(0.25)
	if got := b.settle(); !reflect.DeepEqual(got.State, original.State) || got.Measures != original.Measures || !reflect.DeepEqual(got.Whole, original.Whole) {
		t.Fatalf("rewound to %d, which is not the run as it was", got.Iteration)
	}
	b.enter(b.knob(engine.Beta).box, "0.1")
	if end := b.playTo(5000); end.Verdict.Status != engine.Converged || end.Changes[0].Iteration != 250 || end.Ghost.Iteration != 1000 {
		t.Errorf("%v after %v", end.Verdict.Status, end.Changes)
	}
}

func TestUndoTakesBackAWholeDrag(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 10)
	b.enter(b.knob(engine.Rho).box, "1")
	b.drag(engine.Beta, 0.8, 0.6, 0.4)
	dragged := b.settle().Settings
	b.choose("Undo the last change")
	if s := b.settle().Settings; s.Get(engine.Beta) != 1 || s.Get(engine.Rho) != 1 || b.knob(engine.Beta).box.shown != "1" {
		t.Errorf("after one undo: %v", s.Assignments())
	}
	for _, step := range []string{"Undo the last change", "Undo the last change", "Redo it", "Redo it"} {
		b.choose(step)
	}
	if s := b.settle().Settings; !s.Equal(dragged) {
		t.Errorf("after redoing everything: %v", s.Assignments())
	}
}

func TestAPinIsNamedByWhatDiffersAndKeepsUp(t *testing.T) {
	b := openLab(t, orbit, 300)
	test.Tap(b.transport.pin)
	b.enter(b.knob(engine.Beta).box, "0.15")
	end := b.playTo(5000)
	b.until(func() bool { return b.plots.run.Pins[0].Iteration == end.Iteration })
	if pin := b.plots.run.Pins[0]; pin.Label != "β = 1" || pin.Verdict.Status != engine.Oscillating {
		t.Errorf("%s is %v", pin.Label, pin.Verdict.Status)
	}
	b.sidebar.onSolver(1)
	if b.settle(); !strings.HasPrefix(b.plots.run.Pins[0].Label, "Smoothed") {
		t.Errorf("under another solver it is %q", b.plots.run.Pins[0].Label)
	}
	b.sidebar.onScenario(0)
	if b.settle(); len(b.plots.run.Pins) != 0 {
		t.Error("a pin outlived its scenario")
	}
}

func TestTheCrosshairAndZoomAreSharedAndReachTheDistantPast(t *testing.T) {
	b := openLab(t, orbit, 100_000)
	view := b.plots.views[chart.Feasibility]
	at := spot(view, 0.3, 0.5)
	view.MouseMoved(&desktop.MouseEvent{PointEvent: at})
	b.settle()
	cursor := b.plots.views[chart.Pattern].subject.(chart.Run).Cursor
	for range 16 {
		view.Scrolled(&fyne.ScrollEvent{PointEvent: spot(view, 0.3, 0.5), Scrolled: fyne.Delta{DY: 10}})
		b.settle()
	}
	b.until(func() bool { return b.plots.run.Detail != nil && b.plots.lens.replay == nil })
	zoom, detail := b.plots.run.Zoom, b.plots.run.Detail
	if cursor < 15_000 || cursor > 30_000 || zoom.Max-zoom.Min > 500 || math.Abs(float64(cursor)-zoom.Min) > 1000 || // a few pixels of the whole
		detail.Stride != 1 || float64(detail.First) > zoom.Min || float64(detail.Last) < zoom.Max {
		t.Errorf("pointed at %d, zoomed to %v, with detail from %d to %d", cursor, zoom, detail.First, detail.Last)
	}
	view.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 100}})
	if b.settle(); b.plots.run.Zoom.Min >= zoom.Min {
		t.Error("a drag to the right did not go back in time")
	}
	if test.Tap(b.whole); b.plots.lens.zoomed() {
		t.Error("the zoom stays")
	}
}

func TestAClickedCellGivesTheVerdictThatTheMapShowed(t *testing.T) {
	verdicts := map[engine.Status]bool{}
	for _, setup := range []scenarios.Setup{orbit, {Scenario: "three-block", Set: []string{"mu=0.3"}}} {
		b := openLab(t, setup, 10)
		test.Tap(b.tabs.buttons[mapTab])
		b.until(func() bool { filled, _ := b.stability.grid.Progress(); return filled > 150 })
		test.Tap(b.stability.halt)
		grid, view := b.stability.grid, b.stability.view
		for _, place := range [][2]float32{{0.2, 0.2}, {0.9, 0.7}, {0.5, 0.5}, {0.9, 0.15}} {
			at := spot(view, place[0], place[1])
			view.MouseMoved(&desktop.MouseEvent{PointEvent: at})
			cell := b.stability.preview.cell
			b.until(func() bool { return b.stability.preview.job == nil })
			previewed := b.stability.preview.views[0].subject.(chart.Run)
			view.Tapped(&at)
			got := b.settle()
			if verdicts[cell.Status] = true; got.Verdict.Status != cell.Status || got.Iteration != cell.Iteration || got.Objective != cell.Objective || previewed.Measures.Step != got.Step {
				t.Errorf("the map showed %+v, but the run is %v at %d", cell.Outcome, got.Verdict.Status, got.Iteration)
			}
		}
		b.enter(b.knob(engine.Mu).box, "2")
		b.until(func() bool { return b.stability.grid != grid && b.stability.grid.Settings.Get(engine.Mu) == 2 })
	}
	if !verdicts[engine.Converged] || !verdicts[engine.Oscillating] || !verdicts[engine.Diverged] {
		t.Errorf("only these verdicts were tried: %v", verdicts)
	}
}

func (b bench) raced(runners int) bool {
	return b.compare.race == nil && len(b.compare.runners) == runners
}

func TestOneClickRacesSmoothingAndAnotherTunes(t *testing.T) {
	b := openLab(t, orbit, 300)
	cell := func(row, column int) string { return b.compare.table.rows[row].cells[column].segment.Text }
	test.Tap(b.tabs.buttons[compareTab])
	b.tick()
	test.Tap(b.compare.smoothing)
	b.until(func() bool { return b.raced(2) })
	if got := []string{cell(0, 1), cell(0, 2), cell(1, 1), cell(1, 2), cell(1, 6)}; strings.Join(got, "|") != "β = 1|Oscillating|β = 0.15|Converged|703" {
		t.Errorf("the table has %q", got)
	}
	b.choose("Tune for me")
	b.until(func() bool { return b.compare.tuner.use.Visible() && b.raced(2) })
	test.Tap(b.compare.tuner.use)
	if got := b.settle(); got.Verdict.Status != engine.Converged || got.Iteration >= 259 || english.Sprint(got.Iteration) != cell(1, 6) {
		t.Errorf("%v at %d, where the table has %s", got.Verdict.Status, got.Iteration, cell(1, 6))
	}
}

func TestTheTheoryFollowsTheSlidersAndItsBandLeadsToAGuarantee(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "pv-placement", Preset: "oscillating"}, 300)
	test.Tap(b.tabs.buttons[theoryTab])
	rho := b.knob(engine.Rho)
	rho.MouseIn(nil)
	b.tick()
	highlighted := map[string]bool{}
	for _, segment := range b.theory.updates.Segments[1:] {
		if segment.(*widget.TextSegment).Style.TextStyle.Bold {
			highlighted[strings.Fields(segment.Textual())[0]] = true
		}
	}
	if text := b.theory.conditions.String(); !strings.Contains(text, "✗  ρ ≥ 2η     200 ≥ 1800") || !strings.Contains(text, "has risen") || len(highlighted) != 1 || !highlighted["ρ"] {
		t.Errorf("%q, with %v highlighted", text, highlighted)
	}
	if b.knob(engine.Mu).band.Visible() || !strings.HasPrefix(rho.band.explain(), "Guaranteed from here") {
		t.Errorf("only ρ and η can reach a guarantee: %s", rho.band.explain())
	}
	test.Tap(rho.band)
	b.theory.numbers.SetChecked(true)
	if b.settle(); !strings.Contains(b.theory.conditions.String(), "Guaranteed from here") || !strings.Contains(b.theory.updates.String(), "z ← z + 1800·r") {
		t.Errorf("%s\n%s", b.theory.conditions.String(), b.theory.updates.String())
	}
}
