// Package uitest drives the window, or one part of it, in tests.
package uitest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/launch"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// Orbit is a small problem that oscillates.
var Orbit = scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}

// A Bench is a session and a window under Fyne's test driver, which has no frames of its own.
type Bench struct {
	*state.Session
	// The session's parts are embedded too, for brevity.
	*state.Document
	*state.LiveRun
	*state.Studies

	T      *testing.T
	Window fyne.Window
	// Tick is one frame of the window.
	Tick func()
}

// Plan returns a run that goes at full speed to the given iteration, or with 0, to its end.
func Plan(t testing.TB, setup scenarios.Setup, pauseAt int) launch.Plan {
	t.Helper()
	e, err := setup.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return launch.Plan{Started: started, PauseAt: pauseAt}
}

// On returns a bench whose Tick has yet to be set.
func On(t *testing.T, s *state.Session, window fyne.Window) *Bench {
	return &Bench{Session: s, Document: s.Document, LiveRun: s.Run, Studies: s.Studies, T: t, Window: window}
}

// Open returns a bench with an empty window, once its run has stopped.
func Open(t *testing.T, setup scenarios.Setup, pauseAt int) *Bench {
	t.Helper()
	app := test.NewTempApp(t)
	app.Settings().SetTheme(widgets.Look{})
	b := On(t, state.New(Plan(t, setup, pauseAt)), app.NewWindow(""))
	t.Cleanup(b.Close)
	b.Tick = func() { b.Poll() }
	b.AwaitStop()
	return b
}

// Show puts one part in the window. tick is its share of a frame.
func (b *Bench) Show(content fyne.CanvasObject, size fyne.Size, tick func(state.News)) {
	b.Window.SetPadded(false)
	b.Window.SetContent(content)
	b.Window.Resize(size)
	b.Tick = func() { tick(b.Poll()) }
	b.Redraw()
	b.Settle()
}

// Until ticks until the window has caught up with everything asked of it, and done holds.
func (b *Bench) Until(done func() bool) *engine.Frame {
	b.T.Helper()
	for deadline := time.Now().Add(5 * time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		b.Tick()
		if frame := b.Frame(); b.IsSettled() && done() {
			b.Tick()
			return frame
		}
	}
	b.T.Fatal("the awaited frame never came")
	return nil
}

// Settle is Until with nothing else to wait for.
func (b *Bench) Settle() *engine.Frame { return b.Until(func() bool { return true }) }

// AwaitStop waits for the run to pause or finish.
func (b *Bench) AwaitStop() *engine.Frame {
	return b.Until(func() bool { return !b.Frame().Playing || b.Frame().Finished })
}

// PlayTo plays until an iteration, or the end.
func (b *Bench) PlayTo(iteration int) *engine.Frame {
	b.PauseAt(iteration)
	b.SetPlaying(true)
	return b.AwaitStop()
}

// Change sets a slider's value without the slider.
func (b *Bench) Change(key string, value float64) *engine.Frame {
	b.T.Helper()
	if err := b.Set(key, value, false); err != nil {
		b.T.Fatal(err)
	}
	return b.Settle()
}

// Enter types a value into a box, and presses Return.
func (b *Bench) Enter(box *widgets.ValueBox, text string) {
	b.Window.Canvas().Focus(box)
	box.SetText("")
	test.Type(box, text)
	box.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	b.Tick()
}

// Drag moves a slider through positions from 0 to 1, stepping the run between moves.
func (b *Bench) Drag(track *widgets.Track, positions ...float32) {
	for _, position := range positions {
		track.Dragged(&fyne.DragEvent{
			PointEvent: fyne.PointEvent{Position: fyne.NewPos(position*track.Size().Width, 5)},
		})
		if !b.RestartOnChange {
			b.Step()
		}
		b.Settle()
	}
	track.DragEnd()
}

// WriteFile returns the path of a new temporary file.
func (b *Bench) WriteFile(name, content string) string {
	path := filepath.Join(b.T.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		b.T.Fatal(err)
	}
	return path
}
