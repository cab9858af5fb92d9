package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// hoverable is a widget that offers a hint while the pointer is over it.
type hoverable struct {
	widget.BaseWidget
	content  fyne.CanvasObject
	hint     func() string
	showHint func(string)
}

func (h *hoverable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(h.content) }
func (h *hoverable) MouseIn(*desktop.MouseEvent)         { h.showHint(h.hint()) }
func (h *hoverable) MouseMoved(*desktop.MouseEvent)      {}
func (h *hoverable) MouseOut()                           { h.showHint("") }

// track is a slider from 0 to 1 that shares the pointer and the space bar,
// which Fyne would give to it alone.
type track struct {
	widget.Slider
	parent  desktop.Hoverable
	onSpace func()
}

// keyStep is how far an arrow key moves the thumb. The slider's own Step stays
// 0, so that it never snaps the thumb away from a typed value.
const keyStep = 0.02

func newTrack(parent desktop.Hoverable, onSpace func()) *track {
	t := &track{Slider: widget.Slider{Max: 1}, parent: parent, onSpace: onSpace}
	t.ExtendBaseWidget(t)
	return t
}

func (t *track) MouseIn(event *desktop.MouseEvent) {
	t.Slider.MouseIn(event)
	t.parent.MouseIn(event)
}

func (t *track) MouseOut() {
	t.Slider.MouseOut()
	t.parent.MouseOut()
}

// Dragged takes the keyboard, as a click does, so that the arrow keys go on from a drag.
func (t *track) Dragged(event *fyne.DragEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(t); c != nil && c.Focused() != t {
		c.Focus(t)
	}
	t.Slider.Dragged(event)
}

func (t *track) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeySpace:
		t.onSpace()
	case fyne.KeyEscape:
		unfocus(t)
	case fyne.KeyLeft:
		t.SetValue(t.Value - keyStep)
	case fyne.KeyRight:
		t.SetValue(t.Value + keyStep)
	}
}
