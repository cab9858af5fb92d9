package ui

import (
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
)

// Controls are used in any order, without waiting for the last to take effect.
func TestARandomWalkOverTheControlsLeavesTheWindowInStepWithItsRun(t *testing.T) {
	b, random := openLab(t, scenarios.Opening(), 10), rand.New(rand.NewPCG(25, 25))
	pick := func(s *widget.Select) func() { return func() { s.SetSelectedIndex(random.IntN(len(s.Options))) } }
	tap := func(button *widget.Button) func() { return func() { test.Tap(button) } }
	slide := func() {
		if k := b.sidebar.knobs[random.IntN(len(b.sidebar.knobs))]; k.track.Visible() {
			test.TapAt(k.track, fyne.NewPos(random.Float32()*k.track.Size().Width, 5))
		}
	}
	edit := func(f *form) func() {
		return func() {
			if field := f.fields[random.IntN(len(f.fields))]; field.choice != nil {
				pick(field.choice)()
			} else {
				b.enter(field.box, []string{"0", "1", "2", "7", "0.5", "-1", "x"}[random.IntN(7)])
			}
		}
	}
	actions := []func(){
		pick(b.sidebar.scenario), pick(b.sidebar.solver), pick(b.sidebar.preset), pick(b.transport.speed),
		tap(b.transport.play), tap(b.transport.step), tap(b.transport.reset), tap(b.sidebar.restart), tap(b.sidebar.carryOn),
		slide, slide, slide, edit(b.sidebar.problem), edit(b.sidebar.more), b.acceptOffer, b.cancelLoad,
	}
	for step := range 400 {
		actions[random.IntN(len(actions))]()
		b.tick()
		if step%10 != 0 {
			continue
		}
		b.session.setPlaying(false)
		frame := b.settle()
		for _, view := range b.plots.views {
			view.paint(480, 300)
		}
		for _, k := range b.sidebar.knobs {
			if p, has := frame.Settings.Param(k.key); has && (k.value != frame.Settings.Get(k.key) || k.box.shown != p.Brief(k.value)) {
				t.Fatalf("step %d: %s shows %s, but the run has %s", step, k.key, k.box.shown, frame.Settings.Text(k.key))
			}
		}
		if e := b.session.experiment; b.sidebar.scenario.Selected != e.Scenario.Title || b.sidebar.solver.Selected != e.Solver.Name {
			t.Fatalf("step %d: the lists show %s and %s for %s %s", step, b.sidebar.scenario.Selected, b.sidebar.solver.Selected, e.Scenario.ID, e.Solver.ID)
		}
	}
}
