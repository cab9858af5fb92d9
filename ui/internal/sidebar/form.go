package sidebar

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A form edits the settings that have no slider.
type form struct {
	content  *fyne.Container
	fields   []*field
	set      func(key string, value float64) error
	showHint func(string)
}

func newForm(set func(string, float64) error, showHint func(string)) *form {
	return &form{content: container.NewVBox(), set: set, showHint: showHint}
}

// bind gives the form a field for each parameter. It keeps the fields it has if
// it can, since one of them may have the keyboard.
func (f *form) bind(params []engine.Param) {
	isSame := func(p engine.Param, old *field) bool { return p.Key == old.param.Key && p.Hint == old.param.Hint }
	if slices.EqualFunc(params, f.fields, isSame) {
		return
	}
	f.fields, f.content.Objects = nil, nil
	for _, p := range params {
		field := newField(p, f.set, f.showHint)
		f.fields, f.content.Objects = append(f.fields, field), append(f.content.Objects, field)
	}
	f.content.Refresh()
}

func (f *form) show(settings engine.Settings) {
	for _, field := range f.fields {
		field.show(settings)
	}
}

// A field is one line of a form: a box, or a drop-down list for a choice.
type field struct {
	widgets.Hoverable
	param     engine.Param
	caption   widgets.Text
	box       *widgets.ValueBox
	choice    *widget.Select
	complaint complaint
	idle      string // why it has no effect at present, if it has none
}

func newField(p engine.Param, set func(string, float64) error, showHint func(string)) *field {
	f := &field{param: p, complaint: newComplaint()}
	f.caption = widgets.NewText(theme.SizeNameCaptionText, widgets.ColorMuted).Truncated()
	f.Hint, f.ShowHint = func() string { return strings.TrimSpace(f.idle + " " + p.Hint) }, showHint
	submit := func(text string) bool {
		value, err := p.Parse(text)
		if err == nil {
			err = set(p.Key, value)
		}
		f.complaint.show(err)
		return err == nil
	}

	var editor fyne.CanvasObject
	if p.Choices != nil {
		f.choice = widgets.NewChoice(func(i int) { submit(p.Choices[i]) })
		editor = f.choice
	} else {
		f.box = widgets.NewValueBox(submit, func() { f.complaint.show(nil) })
		editor = f.box
	}
	f.Content = widgets.Stacked(0,
		container.NewBorder(nil, nil, nil, widgets.WithWidth(widgets.SizeField, editor), f.caption.RichText),
		f.complaint.RichText)
	f.ExtendBaseWidget(f)
	return f
}

func (f *field) show(settings engine.Settings) {
	key := f.param.Key
	caption := f.param.Name
	if caption != key {
		caption += " (" + key + ")"
	}
	f.idle = settings.Idle(key)
	widgets.SetVisible(f, f.idle == "" || !f.param.Added) // an extension that does not apply takes no room
	if f.idle != "" {
		caption, f.idle = key+": no effect now", widgets.Capitalised(f.idle)+"."
	}
	f.caption.Set(caption)
	f.complaint.show(nil)
	if f.choice != nil {
		widgets.ShowChoice(f.choice, f.param.Choices, settings.Text(key))
	} else {
		f.box.Display(f.param.Brief(settings.Get(key)))
	}
}

// A complaint explains bad input in place, and takes no room while there is none.
type complaint struct{ widgets.Text }

func newComplaint() complaint {
	c := complaint{widgets.NewParagraph(theme.ColorNameError)}
	c.Hide()
	return c
}

func (c complaint) show(err error) {
	if err != nil {
		c.Set(state.InWords(err))
	}
	widgets.SetVisible(c.RichText, err != nil)
}
