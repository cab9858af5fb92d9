package transport

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/ui/internal/widgets"
)

// A Waiter knows what the user is waiting on.
type Waiter interface {
	Waiting() (_ *scenarios.Stage, since time.Time)
	CancelWaiting()
}

// A Progress lies over the plots while a long set-up runs.
type Progress struct {
	Content fyne.CanvasObject
	waiter  Waiter
	label   widgets.Text
	bar     *widget.ProgressBar
	cancel  *widget.Button
}

// NewProgress returns one that is hidden.
func NewProgress(waiter Waiter) *Progress {
	p := &Progress{
		waiter: waiter,
		label:  widgets.NewText(theme.SizeNameText, theme.ColorNameForeground).Truncated(),
		bar:    widget.NewProgressBar(), cancel: widget.NewButton("Cancel", waiter.CancelWaiting),
	}
	p.bar.TextFormatter = func() string { return fmt.Sprintf("step %.0f of %.0f", p.bar.Value+0.5, p.bar.Max) }
	card := container.NewStack(
		widgets.Themed(8, theme.ColorNameBackground),
		widgets.Padded(16, 16, 20, 20, widgets.WithWidth(widgets.SizeSidebar,
			container.NewVBox(p.label.RichText, p.bar, container.NewCenter(p.cancel)))),
	)
	p.Content = container.NewCenter(card)
	p.Content.Hide()
	return p
}

// showAfter is how long a set-up may take unannounced. Most take a few milliseconds.
const showAfter = 200 * time.Millisecond

// Tick follows whatever the user is waiting on.
func (p *Progress) Tick() {
	stage, began := p.waiter.Waiting()
	slow := stage != nil && time.Since(began) > showAfter
	widgets.SetVisible(p.Content, slow)
	if !slow {
		return
	}
	p.label.Set(fmt.Sprintf("%s… %.0f s", stage.Name, time.Since(began).Seconds()))
	widgets.SetVisible(p.bar, stage.Count > 0)
	if value := float64(stage.Index) + 0.5; value != p.bar.Value {
		p.bar.Max = float64(stage.Count)
		p.bar.SetValue(value)
	}
}
