package ui

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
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
			if len(f.fields) == 0 {
				return
			}
			if field := f.fields[random.IntN(len(f.fields))]; field.choice != nil {
				pick(field.choice)()
			} else {
				b.enter(field.box, []string{"0", "1", "2", "7", "0.5", "-1", "x"}[random.IntN(7)])
			}
		}
	}
	onTab := func(t tab, action func()) func() {
		return func() {
			b.showTab(t)
			b.tick()
			action()
		}
	}
	saved := filepath.Join(t.TempDir(), "walk.toml")
	b.saveTo(saved)
	b.settle()
	onLesson := func(action func()) func() {
		return onTab(lessonsTab, func() {
			if b.lessons.open == nil {
				b.lessons.begin(b.lessons.all[random.IntN(len(b.lessons.all))])
			}
			action()
		})
	}
	actions := []func(){
		func() { b.saveTo(saved) }, func() { b.openFile(saved) }, b.cancelWork, b.lessons.showList,
		func() { b.openFile("../scenarios/datafile/testdata/village.m") },
		onLesson(tap(b.lessons.next)), onLesson(tap(b.lessons.back)), onLesson(tap(b.lessons.doIt)),
		func() { b.setLook(look{dark: random.IntN(2) == 0}) },
		pick(b.sidebar.scenario), pick(b.sidebar.solver), pick(b.sidebar.preset), pick(b.transport.speed),
		tap(b.transport.play), tap(b.transport.step), tap(b.transport.reset), tap(b.sidebar.restart), tap(b.sidebar.carryOn),
		slide, slide, slide, edit(b.sidebar.problem), edit(b.sidebar.more), b.acceptOffer, b.cancelLoad,
		func() { b.showTab(tab(random.IntN(int(tabCount)))) }, func() { b.transport.timeline.SetValue(random.Float64()) },
		b.session.undo, b.session.redo, b.session.stepBack, b.pin, b.unpin, b.tune, tap(b.theory.jump),
		onTab(compareTab, tap(b.compare.smoothing)), onTab(compareTab, tap(b.compare.solvers)), onTab(compareTab, tap(b.compare.present)),
		onTab(mapTab, func() { at := spot(b.stability.view, random.Float32(), random.Float32()); b.stability.view.Tapped(&at) }),
		func() {
			view := b.plots.views[random.IntN(int(chart.Panels))]
			view.Scrolled(&fyne.ScrollEvent{PointEvent: spot(view, random.Float32(), 0.5), Scrolled: fyne.Delta{DY: 10}})
		},
		func() { option := b.menu.main.Items[5].Items[3+random.IntN(4)]; option.Action() },
		func() { b.window.Resize(fyne.NewSize(900+600*random.Float32(), 600+300*random.Float32())) },
	}
	for step := range 400 {
		actions[random.IntN(len(actions))]()
		b.tick()
		if step%10 != 0 {
			continue
		}
		b.session.setPlaying(false)
		frame := b.settle()
		for _, view := range slices.Concat(b.plots.views[:], b.compare.views[:], []*plotView{b.stability.view}) {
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
	// The window closes with everything at work.
	b.session.setPlaying(true)
	b.tune()
	b.showTab(mapTab)
	b.tick()
}

// faulty is a solver with a bug in its fifth step.
type faulty struct{ x []float64 }

func (*faulty) Tune(engine.Settings, string) {}
func (f *faulty) State() engine.State        { return engine.State{X: f.x, Pattern: make([]engine.Cell, 2)} }

func (f *faulty) Step() engine.Measures {
	f.x[0]++
	return engine.Measures{Residual: []float64{4, 3, 2, 1, 1}[int(f.x[0])]}
}

func TestASolversPanicIsAMessageAndTheRunCanBeSaved(t *testing.T) {
	e, _ := orbit.Resolve()
	started, _ := e.Start(t.Context(), nil, nil)
	method := engine.Method[int]{Info: e.Solver.Info, New: func(context.Context, int, engine.Settings) engine.Solver { return &faulty{make([]float64, 2)} }}
	started.Run, _ = method.On(0).Start(t.Context(), e.Settings)
	b, path := openOn(t, launch.Plan{Started: started}, t.TempDir()), filepath.Join(t.TempDir(), "kept.toml")
	if !strings.Contains(b.banner.headline.String(), "Failed") || !strings.Contains(b.banner.detail.String(), "index out of range") {
		t.Errorf("the banner says %s: %s", b.banner.headline, b.banner.detail)
	}
	b.saveTo(path)
	b.settle()
	if file, err := labfile.Read(path); err != nil || file.Iteration != 4 {
		t.Errorf("%+v, %v", file, err)
	}
}
