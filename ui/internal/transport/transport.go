// Package transport plays, steps and rewinds the run, and shows the progress of a long wait.
package transport

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Transport is the row of play, step, reset and pin, the timeline, and the speed.
type Transport struct {
	Content    fyne.CanvasObject
	Play, Step *widget.Button

	run        *state.LiveRun
	reset      *widget.Button
	iteration  widgets.Text
	pin, unpin *widget.Button
	timeline   *widgets.Track
	furthest   int // the iteration at the timeline's end
	speed      *widget.Select
}

var speeds = []float64{1, 2, 5, 15, 30, 60, 120, 300, 1000, 10000, engine.Unlimited}

func speedName(speed float64) string {
	if speed == engine.Unlimited {
		return "unlimited"
	}
	return widgets.English.Sprintf("%.0f it/s", speed)
}

// New returns the row for a run.
func New(run *state.LiveRun, note *state.Note) *Transport {
	t := &Transport{
		run:       run,
		Play:      &widget.Button{Importance: widget.HighImportance, OnTapped: run.TogglePlay},
		Step:      widget.NewButtonWithIcon("Step", theme.MediaSkipNextIcon(), run.Step),
		reset:     widget.NewButtonWithIcon("Reset", theme.MediaSkipPreviousIcon(), run.Reset),
		iteration: widgets.NewText(theme.SizeNameText, theme.ColorNameForeground).Truncated(),
		speed:     widgets.NewChoice(func(i int) { run.SetSpeed(speeds[i]) }),
	}
	t.pin = widget.NewButton("Pin", run.Pin)
	t.unpin = &widget.Button{Icon: theme.CancelIcon(), OnTapped: run.Unpin}
	rail := &widgets.Hoverable{ShowHint: note.Hint, Hint: func() string {
		return "The timeline. Drag it back to see the run exactly as it was. " +
			"Move a slider there, and the run branches off."
	}}
	t.timeline = widgets.NewTrack(rail, run.TogglePlay)
	t.timeline.OnChanged = func(share float64) { run.Seek(int(math.Round(share * float64(t.furthest)))) }
	t.timeline.OnChangeEnded = func(float64) { widgets.Unfocus(t.timeline) } // so that the arrow keys step
	t.speed.PlaceHolder = speedName(10000)                                   // the widest name sets the width
	t.Content = container.NewBorder(nil, nil,
		container.NewHBox(widgets.WithWidth(widgets.SizeBox, t.Play), t.Step, t.reset, t.pin, t.unpin), t.speed,
		container.NewGridWithColumns(2, t.timeline.Coloured(), t.iteration.RichText))
	return t
}

// Tick follows the run, in all but the count of iterations.
func (t *Transport) Tick() {
	frame := t.run.Frame()
	label, icon := "Play", theme.MediaPlayIcon()
	switch {
	case frame.Finished:
		label, icon = "Again", theme.MediaReplayIcon()
	case t.run.IsPlaying():
		label, icon = "Pause", theme.MediaPauseIcon()
	}
	if label != t.Play.Text {
		t.Play.Text = label
		t.Play.SetIcon(icon)
	}
	t.furthest = frame.Iteration
	if frame.Later != nil {
		t.furthest = frame.Later.Iteration
	}
	share := float64(frame.Iteration) / float64(max(t.furthest, 1))
	if share != t.timeline.Value && !frame.Redrawing {
		t.timeline.Value = share
		t.timeline.Refresh()
	}
	widgets.SetVisible(t.unpin, len(t.run.Pinned()) > 0)
	if name := speedName(t.run.Speed()); name != t.speed.Selected {
		widgets.ShowChoice(t.speed, widgets.Names(speeds, speedName), name)
	}
}

// ShowIteration brings the count of iterations up to date.
func (t *Transport) ShowIteration() {
	frame := t.run.Frame()
	gradients := math.Round(frame.Gradients)
	text := widgets.English.Sprintf("iteration %d", frame.Iteration)
	if frame.Later != nil {
		text += widgets.English.Sprintf(" of %d", frame.Later.Iteration)
	} else if gradients > float64(frame.Iteration) { // otherwise it says nothing new
		text += widgets.English.Sprintf(" (%.0f gradients)", gradients)
	}
	t.iteration.Set(text)
}

// ShiftSpeed moves to the next speed on the list that is faster, or slower.
func (t *Transport) ShiftSpeed(faster bool) {
	rate := func(speed float64) float64 {
		if speed == engine.Unlimited {
			return math.Inf(1)
		}
		return speed
	}
	now := rate(t.run.Speed())
	i := slices.IndexFunc(speeds, func(speed float64) bool { return rate(speed) >= now })
	switch {
	case !faster:
		i--
	case rate(speeds[i]) == now:
		i++
	}
	t.run.SetSpeed(speeds[min(max(i, 0), len(speeds)-1)])
}
