package ui

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"admmlab/engine"
)

// transport is the row of play, step, reset and pin, the timeline, and the speed.
type transport struct {
	content           fyne.CanvasObject
	session           *session
	play, step, reset *widget.Button
	iteration         text
	pin, unpin        *widget.Button
	timeline          *track
	furthest          int // the iteration at the timeline's end
	speed             *widget.Select
}

var speeds = []float64{1, 2, 5, 15, 30, 60, 120, 300, 1000, 10000, engine.Unlimited}

// english writes thousands separators.
var english = message.NewPrinter(language.English)

func speedName(speed float64) string {
	if speed == engine.Unlimited {
		return "unlimited"
	}
	return english.Sprintf("%.0f it/s", speed)
}

func newTransport(s *session, pin, unpin func(), showHint func(string)) *transport {
	t := &transport{
		session:   s,
		play:      &widget.Button{Importance: widget.HighImportance, OnTapped: s.togglePlay},
		step:      widget.NewButtonWithIcon("Step", theme.MediaSkipNextIcon(), s.step),
		reset:     widget.NewButtonWithIcon("Reset", theme.MediaSkipPreviousIcon(), s.reset),
		iteration: newText(theme.SizeNameText, theme.ColorNameForeground),
		speed:     newChoice(func(i int) { s.setSpeed(speeds[i]) }),
	}
	t.pin = widget.NewButton("Pin", pin)
	t.unpin = &widget.Button{Icon: theme.CancelIcon(), OnTapped: unpin}
	rail := &hoverable{showHint: showHint, hint: func() string {
		return "The timeline. Drag it back to see the run exactly as it was. Move a slider there, and the run branches off."
	}}
	t.timeline = newTrack(rail, s.togglePlay)
	t.timeline.OnChanged = func(share float64) { s.seek(int(math.Round(share * float64(t.furthest)))) }
	t.timeline.OnChangeEnded = func(float64) { unfocus(t.timeline) } // so that the arrow keys step
	t.speed.PlaceHolder = speedName(10000)                           // the widest name sets the width
	t.iteration.Truncation = fyne.TextTruncateEllipsis
	t.content = container.NewBorder(nil, nil,
		container.NewHBox(withWidth(sizeBox, t.play), t.step, t.reset, t.pin, t.unpin), t.speed,
		container.NewGridWithColumns(2, container.NewThemeOverride(t.timeline, trackLook{}), t.iteration.RichText))
	return t
}

func (t *transport) showState(frame *engine.Frame) {
	label, icon := "Play", theme.MediaPlayIcon()
	switch {
	case frame.Finished:
		label, icon = "Again", theme.MediaReplayIcon()
	case t.session.playing:
		label, icon = "Pause", theme.MediaPauseIcon()
	}
	if label != t.play.Text {
		t.play.Text = label
		t.play.SetIcon(icon)
	}
	if t.furthest = frame.Iteration; frame.Later != nil {
		t.furthest = frame.Later.Iteration
	}
	if share := float64(frame.Iteration) / float64(max(t.furthest, 1)); share != t.timeline.Value && !frame.Redrawing {
		t.timeline.Value = share
		t.timeline.Refresh()
	}
	setVisible(t.unpin, len(t.session.pins) > 0)
	if name := speedName(t.session.speed); name != t.speed.Selected {
		showChoice(t.speed, names(speeds, speedName), name)
	}
}

func (t *transport) showIteration(frame *engine.Frame) {
	text := english.Sprintf("iteration %d", frame.Iteration)
	if frame.Later != nil {
		text += english.Sprintf(" of %d", frame.Later.Iteration)
	} else if gradients := math.Round(frame.Gradients); gradients > float64(frame.Iteration) { // otherwise it says nothing new
		text += english.Sprintf(", %.0f gradients", gradients)
	}
	t.iteration.set(text)
}

// shiftSpeed moves to the next speed on the list that is faster, or slower.
func (t *transport) shiftSpeed(faster bool) {
	rate := func(speed float64) float64 {
		if speed == engine.Unlimited {
			return math.Inf(1)
		}
		return speed
	}
	now := rate(t.session.speed)
	i := slices.IndexFunc(speeds, func(speed float64) bool { return rate(speed) >= now })
	switch {
	case !faster:
		i--
	case rate(speeds[i]) == now:
		i++
	}
	t.session.setSpeed(speeds[min(max(i, 0), len(speeds)-1)])
}
