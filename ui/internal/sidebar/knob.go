package sidebar

import (
	"cmp"
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A knob is a slider, with its symbol, its caption and its box.
// It never holds the value: it asks the run, and shows what it is given.
type knob struct {
	widgets.Hoverable
	key   string
	run   *state.LiveRun
	note  *state.Note
	param engine.Param // zero while the solver lacks this one
	value float64      // the one on show

	symbol, caption widgets.Text
	box             *widgets.ValueBox
	track           *widgets.Track
	band            *band
	mark            *boundaryMark
	boxed, slider   fyne.CanvasObject // which are hidden while the solver lacks this one
	absence         string            // why the solver lacks it
	// dragging says that the gesture in progress has already made a change.
	dragging bool
	isLocked bool // as the caption has it
}

func newKnob(key, symbol string, run *state.LiveRun, note *state.Note, lookUp func(string)) *knob {
	k := &knob{key: key, run: run, note: note}
	k.symbol = widgets.NewText(theme.SizeNameSubHeadingText, theme.ColorNameForeground).Bold()
	k.symbol.Set(symbol)
	k.caption = widgets.NewText(theme.SizeNameCaptionText, widgets.ColorMuted).Truncated()
	k.box = widgets.NewValueBox(k.onTyped, func() { k.ask(k.value, nil, false) })
	k.Hint, k.ShowHint = k.explain, func(hint string) { note.HintAt(key, hint) }
	k.band, k.mark = newBand(k, k.ShowHint), newBoundaryMark(k, k.ShowHint)
	k.track = widgets.NewTrack(&k.Hoverable, run.TogglePlay)
	k.track.OnChanged, k.track.OnChangeEnded = k.onDragged, k.onDropped

	link := widgets.NewTappable(k.symbol.RichText, func() { lookUp(symbol) })
	k.boxed = widgets.WithWidth(widgets.SizeBox, k.box)
	heading := newHeading(link, k.caption.RichText, k.boxed)
	k.slider = widgets.WithLines(1, container.NewStack(k.track.Coloured(), k.mark.holder, k.band.holder))
	k.Content = widgets.Stacked(-4, heading, k.slider)
	k.ExtendBaseWidget(k)
	return k
}

// explain gives the hint, and the size of any figure that the slider is measured in.
func (k *knob) explain() string {
	if k.param.Key == "" {
		return "This solver has no " + k.symbol.String() + ": " + k.absence + "."
	}
	if k.param.Unit == "" {
		return k.param.Hint
	}
	size := k.run.Task().Measure(k.param.Unit)
	return fmt.Sprintf("%s Here %s = %s.", k.param.Hint, k.param.Unit, experiment.Number(size, 3))
}

// bind makes the knob stand for a solver's parameter, or shrink to a line that says why it has none.
func (k *knob) bind(solver engine.Info, settings engine.Settings) {
	var present bool
	if k.param, present = settings.Param(k.key); solver.Absent[k.key] != "" { // a typed method may not use it
		k.param, present = engine.Param{}, false
	}
	widgets.SetVisible(k.boxed, present)
	widgets.SetVisible(k.slider, present)
	if !present {
		k.symbol.SetIn(theme.ColorNameDisabled, k.symbol.String())
		k.absence = cmp.Or(solver.Absent[k.key], "not in this solver")
		k.caption.SetIn(theme.ColorNameDisabled, k.absence)
		return
	}
	k.symbol.SetIn(theme.ColorNameForeground, k.symbol.String())
	k.param.Slider = k.param.Slider.Reaching(settings.Get(k.key))
	k.show(settings)
	k.placeThumb()
}

func (k *knob) show(settings engine.Settings) {
	if k.param.Key == "" {
		return
	}
	if why := settings.Idle(k.key); why != "" {
		k.caption.SetIn(theme.ColorNameWarning, why)
	} else if set := k.run.Settings().GetOr(k.key, 0); set != settings.Get(k.key) {
		k.caption.SetIn(theme.ColorNameSuccess, "the run moved it from "+experiment.Number(set, 3))
	} else if k.isLocked {
		k.caption.SetIn(widgets.ColorMuted, "locked against Tune")
	} else {
		k.caption.SetIn(widgets.ColorMuted, k.param.Name)
	}
	k.box.Display(k.param.Brief(settings.Get(k.key)))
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

// along returns where a value lies on a track of some width.
func (k *knob) along(value float64, width float32) float32 {
	margin := theme.IconInlineSize()/2 + theme.InnerPadding() - 3.5 // as Fyne's slider has
	return margin + float32(k.param.Slider.Position(value))*(width-2*margin)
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
		err = k.run.Set(k.key, value, joined)
	}
	k.note.Refuse(err)
	if err != nil {
		k.caption.SetIn(theme.ColorNameError, "not allowed: see below")
		return false
	}
	k.value = value
	k.show(k.run.InForce())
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

// newHeading lays out a symbol, a caption and a box in a row as high as the box, letting the texts' own padding
// overlap.
func newHeading(symbol, caption, box fyne.CanvasObject) fyne.CanvasObject {
	return widgets.Arranged(box.MinSize, func(size fyne.Size) {
		indent, boxWidth := 1.2*theme.TextSubHeadingSize(), box.MinSize().Width
		if !box.Visible() {
			boxWidth = 0
		}
		if wide := symbol.MinSize().Width - theme.InnerPadding(); wide > 1.5*indent { // a word, and not a letter
			indent = wide
		}
		place := func(object fyne.CanvasObject, x, width float32) {
			height := object.MinSize().Height
			widgets.Place(object, x, (size.Height-height)/2, width, height)
		}
		place(symbol, 0, symbol.MinSize().Width)
		place(caption, indent, size.Width-indent-boxWidth+theme.InnerPadding())
		place(box, size.Width-boxWidth, boxWidth)
	}, symbol, caption, box)
}
