package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// An Entry is a box of text in which Escape does something. Fyne's own would swallow it.
type Entry struct {
	widget.Entry
	OnEscape func()
}

// NewEntry returns an empty line that passes Escape on to the window.
func NewEntry() *Entry {
	e := &Entry{}
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.OnEscape = func() { passOn(e, &fyne.KeyEvent{Name: fyne.KeyEscape}) }
	e.ExtendBaseWidget(e)
	return e
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		e.OnEscape()
	} else {
		e.Entry.TypedKey(event)
	}
}
