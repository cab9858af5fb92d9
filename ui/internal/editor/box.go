package editor

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

// A box is the text. While it has the keyboard, every plain key is its own; Escape gives the keyboard back.
type box struct{ widget.Entry }

func newBox() *box {
	b := &box{}
	b.MultiLine, b.Wrapping = true, fyne.TextWrapOff
	b.PlaceHolder = "variable x(2)\nminimise sumsq(x - [1 2])\nsubject to sum(x) <= 1"
	b.ExtendBaseWidget(b)
	return b
}

// TypedKey implements fyne.Focusable.
func (b *box) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		widgets.Unfocus(b)
	} else {
		b.Entry.TypedKey(event)
	}
}

// goTo puts the cursor at a line and a column, counted from 1.
func (b *box) goTo(line, column int) {
	b.CursorRow, b.CursorColumn = line-1, column-1
	if c := fyne.CurrentApp().Driver().CanvasForObject(b); c != nil {
		c.Focus(b)
	}
	b.Refresh()
}
