package state

import (
	"maps"
	"slices"
	"strings"

	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// This file keeps what the user has typed. Nothing replaces a text of theirs without setting it aside.

type texts struct {
	text  *labfile.Draft // in the editor, or nil while that is closed. It is replaced, never modified.
	isNew bool           // it is from a file and has yet to run, so it inherits no settings
	aside []*savedWork   // each with its text as the file's draft; the latest last

	onDisk   map[string]string // the text of each file that has been opened or saved
	supplied map[string]bool   // by lessons

	generation int // counts the times that other work has been opened
	edits      int // counts every change to any of these
}

// Text returns what the editor holds, or nil if it is closed. The generation changes whenever that is replaced
// from outside the editor.
func (d *Document) Text() (_ *labfile.Draft, generation int) { return d.text, d.generation }

// Type is told of each change in the editor.
func (d *Document) Type(text string) {
	if d.text != nil {
		d.text = &labfile.Draft{Text: text, Data: d.text.Data, Origin: d.text.Origin}
		d.edits++
	}
}

// Supply types a lesson's text for the student.
func (d *Document) Supply(text string) {
	if d.text != nil {
		d.supplied[text] = true
		d.setAside(d.keep())
		d.replaceText(&labfile.Draft{Text: text, Data: d.text.Data, Origin: d.text.Origin})
		d.path = ""
	}
}

// GiveData gives the text its data.
func (d *Document) GiveData(data scenarios.Data, origin *scenarios.Origin) {
	if d.text != nil {
		d.text = &labfile.Draft{Text: d.text.Text, Data: data, Origin: origin}
		d.edits++
	}
}

// OpenText puts a file's text in the editor, whether or not it is valid. The run on show goes on until it is.
func (d *Document) OpenText(text labfile.Draft, path string) {
	d.cancelLoad()
	before := d.keep()
	d.history.remember(undoStep{other: before})
	d.setAside(before)
	d.replaceText(&text)
	d.path, d.onDisk[path], d.isNew = path, text.Text, true
}

// Setup returns the text as a set-up. An edit keeps the solver, and the sliders that the user has moved.
func (d *Document) Setup() scenarios.Setup {
	setup := scenarios.Setup{Scenario: TypedScenario().ID, Text: d.text.Text}
	if now := d.run.Experiment(); now.Text != "" && !d.isNew {
		setup = now.Retyped(d.text.Text, d.run.Task())
	}
	setup.Data, setup.Origin = d.text.Data, d.text.Origin
	if setup.Text == "" { // which would stand for the first example
		setup.Text = "\n"
	}
	return setup
}

// TypedScenario returns the one whose problem is typed.
func TypedScenario() *scenarios.Scenario {
	all := scenarios.All()
	return all[slices.IndexFunc(all, func(s *scenarios.Scenario) bool { return s.Language != nil })]
}

// IsEdited reports whether the editor holds something other than the problem that is running.
func (d *Document) IsEdited() bool { return d.editedText() != nil }

func (d *Document) editedText() *labfile.Draft {
	e := d.run.experiment
	if d.text == nil || e.Text != "" && e.Text == d.text.Text && maps.Equal(e.Data, d.text.Data) {
		return nil
	}
	return d.text
}

// draftOf returns what the editor shows of a file, or nil.
func draftOf(file *labfile.File) *labfile.Draft {
	if file.Draft != nil || file.Text == "" {
		return file.Draft
	}
	return &labfile.Draft{Text: file.Text, Data: file.Data, Origin: file.Origin}
}

func (d *Document) replaceText(text *labfile.Draft) {
	d.text, d.isNew = text, false
	if text != nil {
		d.dropAside(text.Text)
	}
	d.generation++
	d.edits++
}

// takeTexts notes the texts of a file that is being opened. An autosave has no path, so its texts remain unsaved.
func (d *Document) takeTexts(file *labfile.File, path string) {
	if text := draftOf(file); text != nil && path != "" {
		d.onDisk[path] = text.Text
	}
	for _, text := range file.SetAside {
		d.setAside(&savedWork{file: &labfile.File{Draft: &text}})
	}
}

func (d *Document) isOwn(text *labfile.Draft) bool {
	isExample := func(p *scenarios.Preset) bool { return p.Text == text.Text }
	return text != nil && strings.TrimSpace(text.Text) != "" && !d.supplied[text.Text] &&
		!slices.ContainsFunc(TypedScenario().Presets, isExample)
}

func (d *Document) isUnsaved(text *labfile.Draft) bool {
	return d.isOwn(text) && !slices.Contains(slices.Collect(maps.Values(d.onDisk)), text.Text)
}

// HasUnsavedText reports whether the editor holds a text of the user's own that is in no file.
func (d *Document) HasUnsavedText() bool { return d.isUnsaved(d.text) }

// setAside keeps some work's text, if that is the user's own. It reports whether the text is in no file.
func (d *Document) setAside(work *savedWork) (isUnsaved bool) {
	text := draftOf(work.file)
	if !d.isOwn(text) {
		return false
	}
	kept, file := *work, *work.file
	if file.Text == "" { // it has never run, so it waits beside an example
		example, _ := scenarios.Setup{Scenario: TypedScenario().ID}.Resolve()
		file = labfile.File{Record: labfile.Record{Experiment: example}}
		kept = savedWork{path: work.path, began: example.Settings, speed: example.Speed, playing: true}
	}
	file.Draft, kept.file = text, &file
	d.dropAside(text.Text)
	d.aside = append(d.aside, &kept)
	d.edits++
	return d.isUnsaved(text)
}

// wayBack ends a sentence on how to return to a text that was set aside.
func (d *Document) wayBack() string {
	if d.text == nil {
		return "Scenario ▸ " + TypedScenario().Title + "."
	}
	return "the list above the editor."
}

func (d *Document) dropAside(text string) {
	d.aside = slices.DeleteFunc(d.aside, func(w *savedWork) bool { return w.file.Draft.Text == text })
}

// An AsideText is one that something else has replaced in the editor.
type AsideText struct {
	labfile.Draft
	Unsaved bool
	// Resume brings it back, with its run and its file.
	Resume func()
}

// SetAside returns the texts that have been set aside, the latest first.
func (d *Document) SetAside() (texts []AsideText) {
	for _, work := range slices.Backward(d.aside) {
		texts = append(texts, AsideText{*work.file.Draft, d.isUnsaved(work.file.Draft), func() { d.restore(work) }})
	}
	return texts
}

// UnsavedAside returns the texts that have been set aside and are in no file.
func (d *Document) UnsavedAside() []AsideText {
	return slices.DeleteFunc(d.SetAside(), func(t AsideText) bool { return !t.Unsaved })
}
