package ui

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
)

// bench is a lab under Fyne's test driver, which has no frames of its own.
type bench struct {
	*lab
	t *testing.T
}

// openLab opens a lab that runs at full speed to the given iteration.
func openLab(t *testing.T, setup scenarios.Setup, pauseAt int) bench {
	e, err := setup.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return openOn(t, launch.Plan{Started: started, PauseAt: pauseAt}, t.TempDir())
}

func openOn(t *testing.T, plan launch.Plan, folder string) bench {
	b := bench{newLab(test.NewTempApp(t), plan, folder), t}
	t.Cleanup(b.close)
	b.window.Resize(fyne.NewSize(1280, 690))
	b.await(func(f *engine.Frame) bool { return !f.Playing || f.Finished })
	return b
}

// await ticks until the window has caught up with everything asked of it, and done holds.
func (b bench) await(done func(*engine.Frame) bool) *engine.Frame {
	b.t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		b.tick()
		frame, current := b.session.live.Frame()
		if current && frame == b.drawn && b.session.loading == nil && len(b.chores) == 0 && !frame.Redrawing && done(frame) {
			b.tick()
			return frame
		}
	}
	b.t.Fatal("the awaited frame never came")
	return nil
}

func (b bench) settle() *engine.Frame { return b.await(func(*engine.Frame) bool { return true }) }

func (b bench) knob(key string) *knob {
	return b.sidebar.knobs[slices.IndexFunc(b.sidebar.knobs, func(k *knob) bool { return k.key == key })]
}

func (b bench) enter(box *valueBox, text string) {
	b.window.Canvas().Focus(box)
	box.SetText("")
	test.Type(box, text)
	box.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

func (b bench) fieldOf(f *form, key string) *field {
	return f.fields[slices.IndexFunc(f.fields, func(f *field) bool { return f.param.Key == key })]
}

// drag moves a slider through positions from 0 to 1, stepping the run between moves.
func (b bench) drag(key string, positions ...float32) {
	track := b.knob(key).track
	for _, position := range positions {
		track.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(position*track.Size().Width, 5)}})
		if !b.session.restartOnChange {
			b.session.step()
		}
		b.settle()
	}
	track.DragEnd()
}

func (b bench) choose(label string) {
	b.t.Helper()
	for _, menu := range b.menu.main.Items {
		for _, item := range menu.Items {
			if item.Label == label {
				item.Action()
				return
			}
		}
	}
	b.t.Fatalf("no menu has %q", label)
}

func (t text) String() string { return t.segment.Text }

func TestTheNewcomersStory(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 300)
	b.until(b.banner.button.Visible)
	if !strings.Contains(b.banner.headline.String(), "Oscillating") || !b.banner.button.Visible() || b.banner.button.Text != "Lower β to 0.1" {
		t.Fatalf("the banner says %q and offers %q", b.banner.headline, b.banner.button.Text)
	}
	test.Tap(b.banner.button)
	frame := b.await(func(f *engine.Frame) bool { return f.Finished })
	if !strings.Contains(b.banner.detail.String(), "5 nonzeros, exactly the true ones") || b.banner.button.Visible() {
		t.Errorf("the banner says %q", b.banner.detail)
	}
	beta := b.knob(engine.Beta)
	if beta.box.Text != "0.1" || beta.param.Slider.Value(beta.track.Value) != 0.1 || len(frame.Marks) != 1 {
		t.Errorf("β shows %s at %g, with marks %v", beta.box.Text, beta.track.Value, frame.Marks)
	}
}

func TestTypedValuesAreKeptExactly(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 10)
	for text, want := range map[string]float64{"1e-3": 0.001, "0,15": 0.15, "0.123456789": 0.123456789, "500": 500} {
		b.enter(b.knob(engine.Rho).box, text)
		b.settle()
		b.knob(engine.Rho).box.FocusLost() // must not submit the rounded display
		if got := b.settle().Settings.Get(engine.Rho); got != want {
			t.Errorf("typing %s gave ρ = %v", text, got)
		}
	}
}

func TestForbiddenValuesAreExplainedInPlace(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "l0-regression", Set: []string{"rho=5"}}, 10)
	alpha, note, below := b.knob(engine.Alpha), b.sidebar.note, b.knob(engine.Beta).Position()
	for text, want := range map[string]string{"0.5": "ρ·α must stay below 1", "fast": `not "fast"`} {
		b.enter(alpha.box, text)
		if b.settle().Settings.Get(engine.Alpha) != 0 || !strings.Contains(alpha.caption.String(), "not allowed") ||
			!strings.Contains(note.String(), want) || b.knob(engine.Beta).Position() != below {
			t.Errorf("typing %s gave %q", text, note)
		}
	}
	b.drag(engine.Alpha, 0.5, 1)
	kept := b.settle().Settings.Get(engine.Alpha)
	if kept == 0 || kept >= 0.2 || alpha.param.Slider.Value(alpha.track.Value) != kept || b.window.Canvas().Overlays().Top() != nil {
		t.Errorf("a drag past the limit left α = %g and the thumb at %g", kept, alpha.track.Value)
	}
	b.enter(alpha.box, "0.1")
	if b.settle(); note.refusal != "" || alpha.caption.String() != alpha.param.Name {
		t.Error("the complaint outlived a good value")
	}
}

func TestContinueMarksOnceADragAndReachesZero(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 50)
	b.drag(engine.Mu, 0.4, 0.3, 0)
	b.drag(engine.Rho, 0.6, 0.7)
	frame := b.settle()
	if len(frame.Marks) != 2 || frame.Marks[0] != (engine.Mark{Iteration: 50, Key: engine.Mu, From: 1.5}) || frame.Iteration != 55 {
		t.Errorf("marks %v at iteration %d", frame.Marks, frame.Iteration)
	}
	if caption := b.knob(engine.Beta).caption.String(); caption != "no effect while μ = 0" {
		t.Errorf("β says %q", caption)
	}
}

func TestRestartRedrawsOverAGhost(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}, 1500)
	test.Tap(b.sidebar.restart)
	b.drag(engine.Beta, 0.9, 0.7)
	frame := b.settle()
	if frame.Verdict.Status != engine.Converged || len(frame.Marks) != 0 || frame.Ghost.Verdict.Status != engine.Oscillating {
		t.Errorf("%v over a ghost that is %v", frame.Verdict.Status, frame.Ghost.Verdict.Status)
	}
}

func TestSlidersStayInPlaceAndAbsentOnesSayWhy(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 10)
	place := func(k *knob) fyne.Position { return b.app.Driver().AbsolutePositionForObject(k) }
	var places []fyne.Position
	for _, k := range b.sidebar.knobs {
		places = append(places, place(k))
	}
	for i, scenario := range scenarios.All() {
		b.sidebar.scenario.SetSelectedIndex(i)
		b.settle()
		for j, solver := range scenario.Solvers {
			b.sidebar.solver.SetSelectedIndex(j)
			b.settle()
			for n, k := range b.sidebar.knobs[:len(places)] {
				reason, absent := solver.Absent[k.key]
				if b.session.experiment.Solver != solver || place(k) != places[n] || k.box.Visible() == absent || absent && k.absence.String() != reason {
					t.Errorf("%s %s: %s is at %v, not %v, and says %q", scenario.ID, solver.ID, k.key, place(k), places[n], k.absence)
				}
			}
		}
	}
}

func TestTransport(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "saddle-2d"}, 20)
	test.Tap(b.transport.step)
	b.typedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	b.choose("Step")
	if b.settle(); b.transport.iteration.String() != "iteration 23" || b.transport.play.Text != "Play" {
		t.Errorf("%q, with a button that says %s", b.transport.iteration, b.transport.play.Text)
	}
	test.Tap(b.transport.play)
	if b.await(func(f *engine.Frame) bool { return f.Finished }); b.transport.play.Text != "Again" {
		t.Errorf("a finished run offers %s", b.transport.play.Text)
	}
	for range 20 {
		b.choose("Slower")
	}
	b.choose("Faster")
	b.session.setPlaying(false)
	test.Tap(b.transport.reset)
	if frame := b.settle(); frame.Iteration != 0 || b.transport.speed.Selected != "2 it/s" {
		t.Errorf("iteration %d at %s", frame.Iteration, b.transport.speed.Selected)
	}
}

func TestAClickOnThePlaneSetsTheStart(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}, 20)
	b.enter(b.knob(engine.Beta).box, "0.2")
	b.choose("Enlarge the picture")
	b.window.Canvas().Capture()
	view := b.plots.views[chart.Picture]
	if view.Size().Width < 900 || b.plots.views[chart.Objective].Visible() {
		t.Fatalf("the enlarged picture is %v", view.Size())
	}
	test.TapAt(view, fyne.NewPos(view.Size().Width/4, view.Size().Height/4))
	frame := b.settle()
	if x := frame.X; x[0] < 0.5 || x[0] > 1.5 || x[1] < 2.7 || x[1] > 3.5 || frame.Settings.Get(engine.Beta) != 0.2 {
		t.Errorf("a click in the upper left started at %v with %v", x, frame.Settings.Assignments())
	}
}

func TestTheYardstickFollowsTheSolversOwnSlider(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "piecewise-constant", Preset: "settled"}, 0)
	optimum := func() float64 {
		b.await(func(f *engine.Frame) bool { return f.Finished && b.session.assessor.job == nil })
		return b.plots.run.Assessment.Optimum.Objective
	}
	withFour := optimum()
	if !strings.Contains(b.banner.detail.String(), "The exact optimum") {
		t.Errorf("the banner says %q", b.banner.detail)
	}
	b.drag("k", 0.14)
	b.session.setPlaying(true)
	if k := b.settle().Settings.Get("k"); k != 2 || optimum() <= withFour {
		t.Errorf("k = %g has the optimum %g, against %g for 4", k, optimum(), withFour)
	}
}

func TestSlidersFitTheProblemAndThePreset(t *testing.T) {
	rho := openLab(t, scenarios.Setup{Scenario: "violations"}, 1).knob(engine.Rho)
	if math.Abs(rho.param.Slider.High/rho.value-10/1.01) > 1e-9 {
		t.Errorf("ρ = %g on %+v, which should end at 10ρ*", rho.value, rho.param.Slider)
	}
	if mu := openLab(t, scenarios.Setup{Scenario: "saddle-2d", Set: []string{"mu=5000"}}, 1).knob(engine.Mu); mu.param.Slider.High != 1e4 {
		t.Errorf("μ = 5000 is on %+v", mu.param.Slider)
	}
}

func TestProblemFormRegeneratesOrExplains(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 10)
	n := b.fieldOf(b.sidebar.problem, "n")
	b.enter(n.box, "3")
	if len(b.settle().X) != 100 || !strings.Contains(n.complaint.String(), "do not fit") {
		t.Errorf("n = 3 gave %q", n.complaint)
	}
	b.enter(n.box, "60")
	if len(b.settle().X) != 60 || n.complaint.Visible() {
		t.Errorf("n = 60 gave %d entries", len(b.drawn.X))
	}
	b.fieldOf(b.sidebar.more, "start").choice.SetSelected("dense")
	if frame := b.settle(); frame.Initial.Text("start") != "dense" {
		t.Errorf("the run began with %v", frame.Initial.Assignments())
	}
}

func TestCancellingALongSetUpKeepsTheRun(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 40)
	cancelled := false
	b.session.loading = &load{began: time.Now().Add(-3 * time.Second), job: &job[*scenarios.Started]{cancel: func() { cancelled = true }}}
	b.session.loading.stage.Store(&scenarios.Stage{Name: "Decomposing", Index: 1, Count: 3})
	b.sidebar.scenario.Selected = "another"
	if b.tick(); !b.progress.content.Visible() || !strings.HasPrefix(b.progress.label.String(), "Decomposing") {
		t.Fatalf("no progress is shown: %q", b.progress.label)
	}
	test.Tap(b.progress.cancel)
	if b.settle().Iteration != 40 || !cancelled || b.progress.content.Visible() || b.sidebar.scenario.SelectedIndex() != 0 {
		t.Errorf("after cancelling: iteration %d of %s", b.drawn.Iteration, b.sidebar.scenario.Selected)
	}
}

func TestACancelledPresetDoesNotLendItsName(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 10)
	b.enter(b.knob(engine.Beta).box, "0.5")
	b.settle()
	b.sidebar.preset.SetSelectedIndex(2)
	b.cancelLoad()
	if b.sidebar.preset.Selected != "edited: flicker, then smoothing" || b.sidebar.note.story != scenarios.All()[0].Presets[0].Notice {
		t.Errorf("the list shows %q, with the note %q", b.sidebar.preset.Selected, b.sidebar.note.story)
	}
}

func TestPlotsFollowTheLookWhichFitsAndIsRemembered(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 300)
	b.choose("Dark theme")
	b.choose("Large text")
	b.settle()
	b.window.Canvas().Capture()
	view := b.plots.views[chart.Objective]
	if view.img.RGBAAt(0, 0) != chart.Dark().Background || view.style.TextSize <= chart.Dark().TextSize {
		t.Errorf("the plot has background %v and text of %v", view.img.RGBAAt(0, 0), view.style.TextSize)
	}
	if least := b.window.Content().MinSize(); least.Width > 1280 || least.Height > 680 {
		t.Errorf("large text needs %v", least)
	}
	if saved := b.saved.read(); saved != (look{dark: true, large: true}) {
		t.Errorf("%+v was saved", saved)
	}
}

func TestShortcutsAreDistinct(t *testing.T) {
	used := map[string]string{}
	for _, menu := range openLab(t, scenarios.Opening(), 1).menu.main.Items {
		for _, item := range menu.Items {
			if item.Shortcut == nil {
				if menu.Label == "Run" && !item.IsSeparator {
					t.Errorf("%s has no shortcut", item.Label)
				}
				continue
			}
			if name := item.Shortcut.ShortcutName(); used[name] != "" {
				t.Errorf("%s and %s share %s", used[name], item.Label, name)
			}
			used[item.Shortcut.ShortcutName()] = item.Label
		}
	}
}

func TestAboutCreditsEveryPaper(t *testing.T) {
	b := openLab(t, scenarios.Opening(), 1)
	b.choose("About ADMM Lab")
	var shown strings.Builder
	for _, object := range test.LaidOutObjects(b.window.Canvas().Overlays().Top()) {
		if paragraph, ok := object.(*widget.RichText); ok {
			shown.WriteString(paragraph.String())
		}
	}
	for _, author := range []string{"Shanbhag", "Luo", "Pong", "Ghanem", "Sultanova"} {
		if !strings.Contains(shown.String(), author) {
			t.Errorf("%s is not credited", author)
		}
	}
}

func TestOnlyAClipHasAFrameControl(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "robust-pca", Preset: "clip"}, 3)
	b.plots.film.slider.SetValue(25)
	if b.settle(); !b.plots.film.content.Visible() || b.plots.run.Frame != 25 {
		t.Error("the picture does not follow the frame control")
	}
	b.sidebar.onPreset(0)
	if b.settle(); b.plots.film.content.Visible() {
		t.Error("a matrix has no frames")
	}
}
