package editor

import (
	"fyne.io/fyne/v2"

	"admmlab/ui/internal/widgets"
)

// A box is the text. While it has the keyboard, every plain key is its own; Escape gives the keyboard back.
type box struct {
	widgets.Entry
	isTypedIn bool // since its text was last replaced
}

func newBox() *box {
	b := &box{}
	// Its page scrolls.
	b.MultiLine, b.Wrapping, b.Scroll, b.TextStyle.Monospace = true, fyne.TextWrapOff, fyne.ScrollNone, true
	b.PlaceHolder = "variable x(2)\nminimise sumsq(x - [1 2])\nsubject to sum(x) <= 1"
	b.OnEscape = func() { widgets.Unfocus(b) }
	b.ExtendBaseWidget(b)
	return b
}

// replace also clears the box's own undo.
func (b *box) replace(text string) {
	b.SetText(text)
	b.isTypedIn = false
}

// HasOwnUndo reports whether Undo is for the typing, and not for whatever replaced the text.
func (b *box) HasOwnUndo() bool { return b.isTypedIn }

func (b *box) unfocus() {
	if c := fyne.CurrentApp().Driver().CanvasForObject(b); c != nil && c.Focused() == b {
		c.Unfocus()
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
