package ui

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A knob is a slider, with its symbol, its caption and its box.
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
	band                     *band
	note                     *note
	// dragging says that the gesture in progress has already made a change.
	dragging bool
}

func newKnob(key, symbol string, s *session, n *note, lookUp func(string)) *knob {
	k := &knob{key: key, session: s, note: n}
	k.symbol = newText(theme.SizeNameSubHeadingText, theme.ColorNameForeground)
	k.symbol.segment.Style.TextStyle.Bold = true
	k.symbol.set(symbol)
	k.caption, k.absence = newText(theme.SizeNameCaptionText, colorMuted), newText(theme.SizeNameCaptionText, colorMuted)
	k.caption.Truncation, k.absence.Truncation = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis
	k.box = newValueBox(k.onTyped, func() { k.ask(k.value, nil, false) })
	k.hint, k.showHint = k.explain, func(hint string) { n.showHintOf(key, hint) }
	k.band = newBand(k, k.showHint)
	k.track = newTrack(&k.hoverable, s.togglePlay)
	k.track.OnChanged, k.track.OnChangeEnded = k.onDragged, k.onDropped

	heading := container.New(overlapping{}, newTappable(k.symbol.RichText, func() { lookUp(symbol) }), k.caption.RichText, withWidth(sizeBox, k.box))
	k.content = container.New(layout.NewCustomPaddedVBoxLayout(-4),
		heading, withLines(1, container.NewStack(container.NewThemeOverride(k.track, trackLook{}), k.absence.RichText, k.band.holder)))
	k.ExtendBaseWidget(k)
	return k
}

// explain gives the hint, and the size of any figure that the slider is measured in.
func (k *knob) explain() string {
	if k.param.Unit == "" {
		return k.param.Hint
	}
	size := k.session.task().Measure(k.param.Unit)
	return fmt.Sprintf("%s Here %s = %s.", k.param.Hint, k.param.Unit, scenarios.Number(size, 3))
}

// bind makes the knob stand for a solver's parameter, or say why it has none.
func (k *knob) bind(solver engine.Info, settings engine.Settings) {
	var present bool
	k.param, present = settings.Param(k.key)
	setVisible(k.box, present)
	setVisible(k.track, present)
	setVisible(k.absence.RichText, !present)
	if !present {
		k.symbol.setIn(theme.ColorNameDisabled, k.symbol.segment.Text)
		k.caption.setIn(theme.ColorNameDisabled, "not in this solver")
		k.absence.setIn(theme.ColorNameDisabled, solver.Absent[k.key])
		return
	}
	k.symbol.setIn(theme.ColorNameForeground, k.symbol.segment.Text)
	k.param.Slider = k.param.Slider.Reaching(settings.Get(k.key))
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

func (k *knob) valueAt(position float64) float64 {
	value := k.param.Slider.Value(position)
	if k.param.Integer {
		return math.Round(value)
	}
	return value
}

// ask requests a value, and reports whether it now holds. A refusal is flagged
// beside the slider and explained in the note below.
func (k *knob) ask(value float64, err error, joined bool) bool {
	if err == nil && value != k.value {
		err = k.session.set(k.key, value, joined)
	}
	k.note.showRefusal(err)
	if err != nil {
		k.caption.setIn(theme.ColorNameError, "not allowed: see below")
		return false
	}
	k.value = value
	k.show(k.session.settings)
	return true
}

func (k *knob) onDragged(position float64) {
	before := k.value
	k.ask(k.valueAt(position), nil, k.dragging)
	k.dragging = k.dragging || k.value != before
}

func (k *knob) onDropped(position float64) {
	k.dragging = false
	if k.valueAt(position) != k.value {
		k.placeThumb() // back from a refused value
	}
}

func (k *knob) onTyped(text string) bool {
	value, err := k.param.Parse(text)
	defer k.placeThumb()
	return k.ask(value, err, false)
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
