package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
)

// valueBox is where a value is typed. Enter, or leaving the box, submits it;
// Escape restores it. The box only displays the value, and may round it.
type valueBox struct {
	widget.Entry
	shown  string
	submit func(text string) (accepted bool)
	escape func()
}

func newValueBox(submit func(text string) bool, escape func()) *valueBox {
	b := &valueBox{submit: submit, escape: escape}
	b.ExtendBaseWidget(b)
	b.OnSubmitted = func(text string) {
		if text == b.shown || b.submit(text) {
			b.leave()
		}
	}
	return b
}

func (b *valueBox) show(p engine.Param, value float64) {
	text := p.Brief(value)
	// Whatever is being typed is left alone, unless the value has changed.
	if text != b.shown {
		b.shown = text
		b.SetText(text)
	}
}

func (b *valueBox) leave() {
	b.SetText(b.shown)
	unfocus(b)
}

func (b *valueBox) FocusLost() {
	b.Entry.FocusLost()
	if b.Text != b.shown {
		b.submit(b.Text)
		b.SetText(b.shown)
	}
}

func (b *valueBox) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		b.leave()
		b.escape()
		return
	}
	b.Entry.TypedKey(event)
}
