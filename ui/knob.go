package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
)

// A knob is one of the five sliders, with its symbol, its caption and its box.
// It never holds the value: it asks the session, and shows what it is given.
type knob struct {
	hoverable
	key     string
	session *session
	param   engine.Param // zero while the solver lacks this one
	value   float64      // the one on show

	symbol, caption, absence text
	box                      *valueBox
	track                    *track
	complaint                complaint
	// dragging says that the gesture in progress has already made a change.
	dragging bool
}

func newKnob(key, symbol string, s *session, showHint func(string)) *knob {
	k := &knob{key: key, session: s, complaint: newComplaint()}
	k.symbol = newText(theme.SizeNameSubHeadingText, theme.ColorNameForeground)
	k.symbol.segment.Style.TextStyle.Bold = true
	k.symbol.set(symbol)
	k.caption, k.absence = newText(theme.SizeNameCaptionText, colorMuted), newText(theme.SizeNameCaptionText, colorMuted)
	k.caption.Truncation, k.absence.Truncation = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis
	k.box = newValueBox(k.onTyped)
	k.hint, k.showHint = func() string { return k.param.Hint }, showHint
	k.track = newTrack(&k.hoverable, s.togglePlay)
	k.track.OnChanged, k.track.OnChangeEnded = k.onDragged, k.onDropped

	heading := container.New(overlapping{}, k.symbol.RichText, k.caption.RichText, withWidth(sizeBox, k.box))
	k.content = container.New(layout.NewCustomPaddedVBoxLayout(-4),
		heading, withLines(1, container.NewStack(container.NewThemeOverride(k.track, trackLook{}), k.absence.RichText)), k.complaint.RichText)
	k.ExtendBaseWidget(k)
	return k
}

// bind makes the knob stand for a solver's parameter, or say why it has none.
func (k *knob) bind(solver engine.Info, settings engine.Settings) {
	var present bool
	k.param, present = settings.Param(k.key)
	k.complaint.show(nil)
	setVisible(k.track, present)
	setVisible(k.absence.RichText, !present)
	if !present {
		k.symbol.setIn(theme.ColorNameDisabled, k.symbol.segment.Text)
		k.caption.setIn(theme.ColorNameDisabled, "not in this solver")
		k.absence.setIn(theme.ColorNameDisabled, solver.Absent[k.key])
		k.box.showText("")
		k.box.Disable()
		return
	}
	k.symbol.setIn(theme.ColorNameForeground, k.symbol.segment.Text)
	k.box.Enable()
	k.show(settings)
	k.placeThumb()
}

func (k *knob) show(settings engine.Settings) {
	if k.param.Key == "" {
		return
	}
	if why := settings.Idle(k.key); why != "" {
		k.caption.setIn(theme.ColorNameWarning, why)
	} else {
		k.caption.setIn(colorMuted, k.param.Name)
	}
	k.complaint.show(nil)
	k.box.show(k.param, settings.Get(k.key))
	if value := settings.Get(k.key); value != k.value {
		k.value = value
		k.placeThumb()
	}
}

// placeThumb avoids SetValue, which would call back.
func (k *knob) placeThumb() {
	k.track.Value = k.param.Slider.Position(k.value)
	k.track.Refresh()
}

func (k *knob) onDragged(position float64) {
	value := k.param.Slider.Value(position)
	if value == k.value {
		k.complaint.show(nil)
		return
	}
	err := k.session.set(k.key, value, k.dragging)
	k.complaint.show(err)
	if err == nil {
		k.value, k.dragging = value, true
	}
}

func (k *knob) onDropped(position float64) {
	k.dragging = false
	if k.param.Slider.Value(position) != k.value {
		k.placeThumb() // back from a refused value
	}
}

func (k *knob) onTyped(text string) bool {
	value, err := k.param.Parse(text)
	if err == nil && value != k.value {
		err = k.session.set(k.key, value, false)
	}
	k.complaint.show(err)
	return err == nil
}

// overlapping lays out a symbol, a caption and a box in a row as high as the
// box, letting the texts' own padding overlap.
type overlapping struct{}

func (overlapping) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[2].MinSize() }

func (overlapping) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	indent, boxWidth := 1.2*theme.TextSubHeadingSize(), objects[2].MinSize().Width
	place := func(object fyne.CanvasObject, x, width float32) {
		height := object.MinSize().Height
		object.Move(fyne.NewPos(x, (size.Height-height)/2))
		object.Resize(fyne.NewSize(width, height))
	}
	place(objects[0], 0, objects[0].MinSize().Width)
	place(objects[1], indent, size.Width-indent-boxWidth+theme.InnerPadding())
	place(objects[2], size.Width-boxWidth, boxWidth)
}
