package ui

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

// A walker uses the window's controls at random.
type walker struct {
	bench
	random *rand.Rand
}

// anyOf uses one of the visible objects of a type, if there is one.
func anyOf[T fyne.CanvasObject](w walker, root fyne.CanvasObject, use func(T)) func() {
	return func() {
		if all := uitest.All[T](root); len(all) > 0 {
			use(all[w.random.IntN(len(all))])
		}
	}
}

func (w walker) pick(list *widget.Select) {
	if len(list.Options) > 0 {
		list.SetSelectedIndex(w.random.IntN(len(list.Options)))
	}
}

func (w walker) slide(track *widgets.Track) {
	test.TapAt(track, fyne.NewPos(w.random.Float32()*track.Size().Width, 5))
}

func (w walker) edit(box *widgets.ValueBox) {
	w.Enter(box, []string{"0", "1", "2", "7", "0.5", "-1", "x"}[w.random.IntN(7)])
}

// on goes to a tab, and presses a button there if it is on show.
func (w walker) on(t tab, label string) func() {
	return func() {
		w.showTab(t)
		w.Tick()
		if t == lessonsTab && !w.course.IsOpen() {
			anyOf(w, w.course.Content, func(card *widgets.Tappable) { test.Tap(card) })()
		}
		if button := uitest.Button(w.main, label); button != nil {
			test.Tap(button)
		}
	}
}

func (w walker) actions(saved string) []func() {
	side, row, tap := w.sidebar.Content, w.transport.Content, func(button *widget.Button) { test.Tap(button) }
	sections := uitest.All[*widget.Accordion](side)[0]
	often := []func(){anyOf(w, side, w.pick), anyOf(w, side, w.slide), anyOf(w, side, w.edit), anyOf(w, row, tap)}
	return append(slices.Repeat(often, 4),
		func() { w.files.SaveTo(saved) }, func() { w.files.Open(saved) }, w.CancelWaiting,
		func() { w.files.Open("../scenarios/datafile/testdata/village.m") },
		w.course.ShowList, w.on(lessonsTab, "Skip"), w.on(lessonsTab, "Back"), w.on(lessonsTab, task),
		w.on(compareTab, "With and without smoothing"), w.on(compareTab, "All solvers"),
		w.on(compareTab, "Add this run"),
		w.on(theoryTab, "Make them hold"), w.banner.AcceptOffer, w.Undo, w.Redo, w.StepBack, w.Unpin, w.Tune,
		anyOf(w, row, w.pick), anyOf(w, row, w.slide), anyOf(w, side, tap),
		func() { sections.Open(w.random.IntN(2)) },
		func() { w.setLook(w.random.IntN(2) == 0, false) },
		func() { w.showTab(tab(w.random.IntN(int(tabCount)))) },
		func() {
			w.on(mapTab, "Go on")()
			anyOf(w, w.stability.Content, func(view *widgets.PlotView) {
				test.TapAt(view, uitest.Spot(view, w.random.Float32(), w.random.Float32()).Position)
			})()
		},
		anyOf(w, w.plots.Content, func(view *widgets.PlotView) {
			at := uitest.Spot(view, w.random.Float32(), 0.5)
			view.Scrolled(&fyne.ScrollEvent{PointEvent: at, Scrolled: fyne.Delta{DY: 10}})
		}),
		func() { w.menu.main.Items[5].Items[3+w.random.IntN(4)].Action() }, // the scales of the axes
		func() { w.window.Resize(fyne.NewSize(900+600*w.random.Float32(), 600+300*w.random.Float32())) },
	)
}

func (w walker) checkInStep(step int) {
	w.SetPlaying(false)
	frame := w.Settle()
	for _, view := range uitest.All[*widgets.PlotView](w.main) {
		view.Paint(480, 300)
	}
	for _, p := range frame.Settings.Params() {
		scale, hasSlider := w.sidebar.RestingSlider(p.Key)
		if !hasSlider {
			continue
		}
		value, thumb := frame.Settings.Get(p.Key), uitest.All[*widgets.Track](w.sidebar.Control(p.Key))[0].Value
		box := w.box(p.Key)
		box.FocusLost() // which takes back a refused text
		if p.Key == engine.Rho && frame.Penalty != 0 && thumb != scale.Position(value) &&
			box.Text == p.Brief(frame.Penalty) {
			value = frame.Penalty // the slider follows a run that moves its own ρ
		}
		if box.Text != p.Brief(value) || thumb != scale.Position(value) &&
			p.Brief(sliderValue(p, scale, thumb)) != box.Text {
			w.T.Fatalf("step %d: %s shows %s at %g, but the run has %g", step, p.Key, box.Text, thumb, value)
		}
	}
	if w.sidebar.IsFolded() {
		return
	}
	lists, e := uitest.All[*widget.Select](w.sidebar.Content), w.Experiment()
	if lists[0].Selected != e.Scenario.Title || lists[1].Selected != e.Solver.Name {
		w.T.Fatalf("step %d: the lists show %s and %s for %s %s",
			step, lists[0].Selected, lists[1].Selected, e.Scenario.ID, e.Solver.ID)
	}
}

func sliderValue(p engine.Param, scale engine.Scale, position float64) float64 {
	if p.Integer {
		return math.Round(scale.Value(position))
	}
	return scale.Value(position)
}

// Controls are used in any order, without waiting for the last to take effect.
func TestARandomWalkOverTheControlsLeavesTheWindowInStepWithItsRun(t *testing.T) {
	w := walker{openLab(t, scenarios.Opening(), 10), rand.New(rand.NewPCG(25, 25))}
	saved := filepath.Join(t.TempDir(), "walk.toml")
	w.files.SaveTo(saved)
	w.Settle()
	actions := w.actions(saved)
	for step := range 400 {
		actions[w.random.IntN(len(actions))]()
		w.Tick()
		if step%10 == 0 {
			w.checkInStep(step)
		}
	}
	// The window closes with everything at work.
	w.SetPlaying(true)
	w.Tune()
	w.showTab(mapTab)
	w.Tick()
}
