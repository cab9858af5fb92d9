package plots

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func open(t *testing.T, setup scenarios.Setup, pauseAt int) (*uitest.Bench, *Plots) {
	b := uitest.Open(t, setup, pauseAt)
	p := New(b.Document, b.LiveRun, b.Studies, b.Note, func(string) {})
	b.Show(p.Content, fyne.NewSize(960, 560), func(news state.News) {
		p.Tick(news)
		if news.Redraw || p.drawn.Snapshot != b.Frame().Snapshot {
			p.Draw(chart.Light())
		} else if news.Explained {
			p.DrawEigenvalues(chart.Light())
		}
	})
	return b, p
}

func TestAClickOnThePlaneSetsTheStart(t *testing.T) {
	b, p := open(t, uitest.Orbit, 20)
	b.Change(engine.Beta, 0.2)
	p.Toggle(chart.Picture)
	view := p.views[chart.Picture]
	if view.Size().Width < 900 || p.views[chart.Objective].Visible() {
		t.Fatalf("the enlarged picture is %v", view.Size())
	}
	test.TapAt(view, uitest.Spot(view, 0.25, 0.25).Position)
	want, _ := view.Painter.Locate(float64(view.Size().Width)/4, float64(view.Size().Height)*3/4)
	frame := b.Settle()
	x := []float64{b.Experiment().Problem.Get("x1"), b.Experiment().Problem.Get("x2")}
	if frame.Iteration != 20 || math.Hypot(x[0]-want.X, x[1]-want.Y) > 1e-3 || x[0] > 3 || x[1] < 2 ||
		frame.Settings.Get(engine.Beta) != 0.2 {
		t.Errorf("a click in the upper left started at %v with %v", x, frame.Settings.Assignments())
	}
}

func TestOnlyAClipHasAFrameControl(t *testing.T) {
	b, p := open(t, scenarios.Setup{Scenario: "robust-pca", Preset: "clip"}, 3)
	p.clip.slider.SetValue(25)
	b.Settle()
	if !p.clip.content.Visible() || p.drawn.Frame != 25 {
		t.Error("the picture does not follow the frame control")
	}
	b.OpenScenario(b.Experiment().Scenario)
	b.Settle()
	if p.clip.content.Visible() {
		t.Error("a matrix has no frames")
	}
}

func TestStepShowsTheUpdatesOfAnIterationOneByOne(t *testing.T) {
	b, p := open(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: "plane"}, 1)
	for _, want := range [][2]int{{2, 1}, {2, 2}, {2, 3}, {3, 1}} {
		b.Step()
		if [2]int{b.Settle().Iteration, p.drawn.Update} != want {
			t.Errorf("update %d of iteration %d, want %v", p.drawn.Update, p.drawn.Iteration, want)
		}
	}
}

func TestTheCrosshairAndZoomAreSharedAndReachTheDistantPast(t *testing.T) {
	b, p := open(t, uitest.Orbit, 100_000)
	view := p.views[chart.Feasibility]
	view.MouseMoved(&desktop.MouseEvent{PointEvent: uitest.Spot(view, 0.3, 0.5)})
	b.Settle()
	pattern, _ := p.views[chart.Pattern].Subject()
	cursor := pattern.(chart.Run).Cursor
	for range 16 {
		view.Scrolled(&fyne.ScrollEvent{PointEvent: uitest.Spot(view, 0.3, 0.5), Scrolled: fyne.Delta{DY: 10}})
		b.Settle()
	}
	b.Until(func() bool { return p.drawn.Detail != nil && p.viewport.replay == nil })
	zoom, detail := p.drawn.Zoom, p.drawn.Detail
	// The zoom may stray from the cursor by a few pixels of the whole run.
	if cursor < 15_000 || cursor > 30_000 || zoom.Max-zoom.Min > 500 || math.Abs(float64(cursor)-zoom.Min) > 1000 ||
		detail.Stride != 1 || float64(detail.First) > zoom.Min || float64(detail.Last) < zoom.Max {
		t.Errorf("pointed at %d, zoomed to %v, with detail from %d to %d", cursor, zoom, detail.First, detail.Last)
	}
	view.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 100}})
	b.Settle()
	if p.drawn.Zoom.Min >= zoom.Min {
		t.Error("a drag to the right did not go back in time")
	}
	test.Tap(p.WholeRun)
	if p.IsZoomed() {
		t.Error("the zoom stays")
	}
}

func TestEigenvaluesAreRedrawnForNewSettingsOrColoursOnly(t *testing.T) {
	b, p := open(t, uitest.Orbit, 400)
	p.ShowOnly(chart.Eigenvalues)
	b.WantExplanation(true)
	drawn := func() (chart.Run, chart.Style) {
		subject, style := p.views[p.Enlarged()].Subject()
		run, _ := subject.(chart.Run)
		return run, style
	}
	b.Until(func() bool { run, _ := drawn(); return run.Explanation != nil && len(run.Explanation.Boundaries) > 0 })
	before, _ := drawn()
	b.Step()
	b.Settle()
	run, _ := drawn() // a new explanation may have come meanwhile, which is rightly drawn
	if run.Explanation == before.Explanation && run.Iteration != before.Iteration || p.drawn.Iteration != 401 {
		t.Errorf("they were drawn at iteration %d of %d", run.Iteration, p.drawn.Iteration)
	}
	p.Draw(chart.Dark())
	if _, style := drawn(); style != chart.Dark() {
		t.Error("they keep the light theme")
	}
	b.Change(engine.Beta, 0.15)
	b.Until(func() bool { run, _ := drawn(); return run.Explanation != nil && run.Explanation.Radius < 1 })
}
