package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Track is a slider from 0 to 1 that shares the pointer and the keyboard,
// which Fyne would give to it alone.
type Track struct {
	widget.Slider
	parent  desktop.Hoverable
	onSpace func()
}

// keyStep is how far an arrow key moves the thumb. The slider's own Step stays
// 0, so that it never snaps the thumb away from a typed value.
const keyStep = 0.02

// NewTrack tells the parent of the pointer.
func NewTrack(parent desktop.Hoverable, onSpace func()) *Track {
	t := &Track{Slider: widget.Slider{Max: 1}, parent: parent, onSpace: onSpace}
	t.ExtendBaseWidget(t)
	return t
}

// Coloured returns the track as it is to be laid out: blue, on a visible rail.
func (t *Track) Coloured() fyne.CanvasObject { return container.NewThemeOverride(t, trackLook{}) }

func (t *Track) MouseIn(event *desktop.MouseEvent) {
	t.Slider.MouseIn(event)
	t.parent.MouseIn(event)
}

func (t *Track) MouseOut() {
	t.Slider.MouseOut()
	t.parent.MouseOut()
}

// Dragged takes the keyboard, as a click does, so that the arrow keys go on from a drag.
func (t *Track) Dragged(event *fyne.DragEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(t); c != nil && c.Focused() != t {
		c.Focus(t)
	}
	t.Slider.Dragged(event)
}

func (t *Track) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeySpace:
		t.onSpace()
	case fyne.KeyEscape:
		Unfocus(t)
	case fyne.KeyLeft:
		t.SetValue(t.Value - keyStep)
	case fyne.KeyRight:
		t.SetValue(t.Value + keyStep)
	default:
		passOn(t, event)
	}
}
