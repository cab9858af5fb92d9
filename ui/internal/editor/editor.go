// Package editor is the panel in which a problem is typed, and which shows how that was split.
package editor

import (
	"cmp"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// pause is how long the typing must stop before the text is tried.
const pause = 70 * time.Millisecond

// The shares of the height that the text has. One with a loop is longer, and has no splitting to show.
const shareOfText, shareOfLoop = 0.46, 0.74

// An Editor is the panel. It shows the document's text, which becomes the experiment on show whenever it is valid.
type Editor struct {
	Content  fyne.CanvasObject
	document *state.Document
	run      *state.LiveRun
	jobs     *state.Queue
	window   Window

	typing    *fyne.Container // the list of texts, the box and the fault
	box       *box
	halves    *container.Split
	page      *page
	mostWidth float32
	others    *widget.Select // the user's texts that were set aside, and the examples
	choices   []func()       // one for each of those
	fault     *faultView
	splitting *widgets.Formulas
	scroll    *container.Scroll
	functions *widget.Button  // shows their list in place of the splitting
	settings  engine.Settings // that the splitting is shown for
	updates   *widget.Button  // writes the lab's into the text
	moment    moment          // that the values are shown for

	generation int       // of the text in the box
	due        time.Time // when to try it; zero if it has been tried
	attempt    *state.Job[*scenarios.Started]
}

// A moment is an update of an iteration. It is zero while the run plays, since no one could read its values.
type moment struct {
	snapshot *engine.Snapshot
	update   int
}

// A Window is what the editor needs of the rest of the window.
type Window interface {
	// ShowRun goes to a tab on which the panel shows.
	ShowRun()
	// SaveText asks where to save it.
	SaveText()
	// Remember puts a file among the recent ones.
	Remember(path string)
}

// New returns the panel for a document.
func New(document *state.Document, run *state.LiveRun, jobs *state.Queue, window Window) *Editor {
	e := &Editor{
		document: document, run: run, jobs: jobs, window: window, box: newBox(), splitting: widgets.NewFormulas(),
	}
	e.fault = newFaultView(e.box.goTo)
	e.others = &widget.Select{OnChanged: e.onChosen}
	save := widget.NewButtonWithIcon("Save as…", theme.DocumentSaveIcon(), window.SaveText)
	e.page, e.functions = newPage(e.box), widget.NewButton("Functions", e.toggleFunctions)
	bar := container.NewBorder(nil, nil, nil, container.NewHBox(e.functions, save), e.others)
	e.typing = container.NewBorder(bar, e.fault.content, nil, nil, e.page.scroll)
	e.scroll = container.NewVScroll(e.splitting)
	e.updates = widget.NewButton("Start from the lab's updates", e.writeUpdates)
	e.halves = container.NewVSplit(e.typing, container.NewBorder(nil, e.updates, nil, nil, e.scroll))
	e.halves.Offset = shareOfText
	e.Content = widgets.Arranged(e.leastSize, e.halves.Resize, e.halves)
	e.Tick(state.News{Loaded: true})
	return e
}

// IsOpen reports whether the panel has anything to show.
func (e *Editor) IsOpen() bool {
	text, _ := e.document.Text()
	return text != nil
}

// IsBusy reports whether an edit is on its way to being a run.
func (e *Editor) IsBusy() bool { return !e.due.IsZero() || e.attempt != nil }

// Box returns the control in which the text is typed.
func (e *Editor) Box() fyne.CanvasObject { return e.box }

// Close stops any work in the background.
func (e *Editor) Close() { e.attempt.Stop() }

// Tick follows the document, and tries its text once the typing has paused.
func (e *Editor) Tick(news state.News) {
	text, generation := e.document.Text()
	isReplaced := generation != e.generation
	if isReplaced {
		e.generation = generation
		e.show(text)
	}
	if text != nil && (news.Loaded || isReplaced) {
		e.listOthers()
	}
	if text != nil {
		e.followRun(news.Loaded || isReplaced)
	}
	if !e.due.IsZero() && time.Now().After(e.due) {
		e.due = time.Time{}
		e.try()
	}
	e.finishAttempt()
}

func (e *Editor) followRun(isNew bool) {
	now, made, line := moment{}, e.run.Task().Assignments, 0
	if frame := e.run.Frame(); made != nil && (frame.Finished || !e.run.IsPlaying()) {
		now = moment{frame.Snapshot, min(e.run.Update(), len(made))}
	}
	if now.update > 0 && !e.document.IsEdited() {
		line = made[now.update-1].Line
	}
	e.page.light(line)
	if isNew || now != e.moment || !e.settings.Equal(e.run.Settings()) {
		e.settings, e.moment = e.run.Settings(), now
		e.showSplitting()
	}
	if hasLoop := e.run.Instance().Updates == nil; e.run.Experiment().Text != "" && hasLoop == e.updates.Visible() {
		widgets.SetVisible(e.updates, !hasLoop)
		e.halves.SetOffset(map[bool]float64{false: shareOfText, true: shareOfLoop}[hasLoop])
	}
}

// show takes a text that came from elsewhere: an example, a file, a lesson or an undo. It may be nil.
func (e *Editor) show(text *labfile.Draft) {
	e.attempt.Stop()
	e.attempt, e.due, e.box.OnChanged = nil, time.Time{}, nil
	e.box.replace(cmp.Or(text, &labfile.Draft{}).Text)
	e.box.OnChanged = e.onTyped
	e.page.follow()
	e.showFault(nil)
	if text == nil {
		e.box.unfocus()
	} else if e.document.IsEdited() {
		e.try()
	}
}

func (e *Editor) showSplitting() {
	var lines []widgets.Line
	if e.functions.Importance == widget.HighImportance {
		lines = listFunctions(state.TypedScenario().Language.Functions)
	} else if e.run.Experiment().Text != "" {
		lines = describeSplitting(e.run.Instance(), e.run.Task().Info, e.settings)
		lines = e.withValues(lines)
	}
	e.splitting.Set(lines)
	e.scroll.Refresh()
}

// withValues puts those of a typed method first while it is stepped through, and otherwise last.
func (e *Editor) withValues(lines []widgets.Line) []widgets.Line {
	made := e.run.Task().Assignments
	switch {
	case made == nil:
		return lines
	case e.moment.snapshot == nil:
		hint := widgets.Sentence("Pause, and Step takes one update at a time, and shows the values that it makes.",
			widgets.ColorMuted, false)
		hint.Small, hint.Spaced = true, lines != nil
		return append(lines, hint)
	}
	values := describeValues(made, e.moment.snapshot, e.moment.update)
	if values[0].Spaced = lines != nil && e.moment.update == 0; e.moment.update == 0 {
		return append(lines, values...)
	}
	return append(values, lines...)
}

func (e *Editor) toggleFunctions() {
	if e.functions.Importance == widget.HighImportance {
		e.functions.Importance = widget.MediumImportance
	} else {
		e.functions.Importance = widget.HighImportance
	}
	e.functions.Refresh()
	e.showSplitting()
	e.scroll.ScrollToTop()
}

func (e *Editor) onTyped(text string) {
	e.page.follow()
	e.document.Type(text)
	e.attempt.Stop()
	e.attempt, e.due, e.box.isTypedIn = nil, time.Now().Add(pause), true
}

func (e *Editor) showFault(err error) {
	e.fault.show(err, e.box.Text)
	e.page.showMistake(e.fault.place)
	for range 2 { // the message knows its height only once it has been given its width
		widgets.Relayout(e.typing)
	}
}

// LimitWidth keeps the panel within a width, and reports whether that has changed its own.
func (e *Editor) LimitWidth(most float32) (changed bool) {
	was := e.Content.MinSize()
	e.mostWidth = most
	return e.Content.MinSize() != was
}

// leastSize gives the panel a width that suits the size of the text, if there is room for that.
func (e *Editor) leastSize() fyne.Size {
	return fyne.NewSize(min(28*theme.TextSize(), max(e.mostWidth, 16*theme.TextSize())), 0)
}
