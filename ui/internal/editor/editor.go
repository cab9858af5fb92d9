// Package editor is the panel in which a problem is typed, and which shows how that was split.
package editor

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// pause is how long the typing must stop before the text is tried.
const pause = 70 * time.Millisecond

// An Editor is the panel. Its text is a draft, which becomes the experiment on show whenever it is valid.
type Editor struct {
	Content  fyne.CanvasObject
	session  *state.Session
	scenario *scenarios.Scenario
	reveal   func() // goes to a tab on which the panel shows

	typing    *fyne.Container // the examples, the box and the fault
	box       *box
	column    column
	examples  *widget.Select
	fault     *faultView
	splitting *widgets.Formulas
	scroll    *container.Scroll

	// The draft's data, which may be waiting for a text that suits them.
	data   scenarios.Data
	origin *scenarios.Origin

	isOpen  bool      // a typed problem is on show, or a dropped one is waiting to be mended
	isNew   bool      // the draft is from a file, so it inherits no settings
	due     time.Time // when to try the draft; zero if it has been tried
	attempt *state.Job[*scenarios.Started]
	sent    string // the text that the session last had from here, or gave
}

// New returns the panel for a session.
func New(s *state.Session, reveal func()) *Editor {
	all := scenarios.All()
	e := &Editor{
		session: s, reveal: reveal, box: newBox(), splitting: widgets.NewFormulas(),
		scenario: all[slices.IndexFunc(all, func(s *scenarios.Scenario) bool { return s.Language != nil })],
	}
	e.fault = newFaultView(e.box.goTo)
	titles := widgets.Names(e.scenario.Presets, func(p *scenarios.Preset) string { return p.Title })
	e.examples = &widget.Select{Options: titles, PlaceHolder: "Start from an example…", OnChanged: e.onExample}
	e.typing = container.NewBorder(e.examples, e.fault.content, nil, nil, e.box)
	e.scroll = container.NewVScroll(e.splitting)
	halves := container.NewVSplit(e.typing, e.scroll)
	halves.Offset = 0.46
	e.Content = container.New(&e.column, halves)
	e.follow()
	return e
}

// IsOpen reports whether the panel has anything to show.
func (e *Editor) IsOpen() bool { return e.isOpen }

// IsBusy reports whether an edit is on its way to being a run.
func (e *Editor) IsBusy() bool { return !e.due.IsZero() || e.attempt != nil }

// Box returns the control in which the text is typed.
func (e *Editor) Box() fyne.CanvasObject { return e.box }

// Type replaces the text, as if by hand.
func (e *Editor) Type(text string) { e.box.SetText(text) }

// Close stops any work in the background.
func (e *Editor) Close() { e.attempt.Stop() }

// Tick tries the draft once the typing has paused, and follows the experiment on show.
func (e *Editor) Tick(news state.News) {
	if news.Loaded {
		e.follow()
	}
	if !e.due.IsZero() && time.Now().After(e.due) {
		e.due = time.Time{}
		e.try()
	}
	e.finishAttempt()
}

// follow takes the text of an experiment that came from elsewhere: an example, a file, or an undo.
func (e *Editor) follow() {
	now := e.session.Experiment()
	e.isOpen = now.Scenario == e.scenario
	if now.Text != e.sent || !e.isOpen {
		e.attempt.Stop()
		e.attempt, e.sent, e.isNew = nil, now.Text, false
		e.setText(now.Text)
	}
	if !e.isOpen {
		e.data, e.origin = nil, nil
		return
	}
	if now.Text == e.box.Text {
		e.data, e.origin = now.Data, now.Origin
	}
	e.splitting.Set(describeSplitting(e.session.Instance().Splitting, e.session.Task().Info))
	e.scroll.Refresh()
}

func (e *Editor) setText(text string) {
	e.box.OnChanged = nil
	e.box.SetText(text)
	e.box.OnChanged, e.due = e.onTyped, time.Time{}
	e.showFault(nil)
}

func (e *Editor) onTyped(string) {
	e.attempt.Stop()
	e.attempt, e.due = nil, time.Now().Add(pause)
}

func (e *Editor) onExample(string) {
	example := e.scenario.Presets[e.examples.SelectedIndex()]
	widgets.ShowChoice(e.examples, e.examples.Options, "")
	widgets.Unfocus(e.examples)
	e.setText(example.Text)
	e.session.OpenPreset(e.scenario, example)
}

func (e *Editor) showFault(err error) {
	e.fault.show(err, e.box.Text)
	for range 2 { // the message knows its height only once it has been given its width
		widgets.Relayout(e.typing)
	}
}

// LimitWidth keeps the panel within a width, and reports whether that has changed its own.
func (e *Editor) LimitWidth(most float32) (changed bool) {
	was := e.Content.MinSize()
	e.column.most = most
	return e.Content.MinSize() != was
}

// column gives the panel a width that suits the size of the text, if there is room for that.
type column struct{ most float32 }

func (c *column) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(min(25*theme.TextSize(), max(c.most, 16*theme.TextSize())), 0)
}

func (*column) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }
