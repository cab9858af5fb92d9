package ui

import (
	"fmt"
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
)

// progress lies over the plots while a long set-up runs.
type progress struct {
	content fyne.CanvasObject
	label   text
	bar     *widget.ProgressBar
	cancel  *widget.Button
}

func newProgress(cancel func()) *progress {
	p := &progress{
		label: newText(theme.SizeNameText, theme.ColorNameForeground),
		bar:   widget.NewProgressBar(), cancel: widget.NewButton("Cancel", cancel),
	}
	p.bar.TextFormatter = func() string { return fmt.Sprintf("step %.0f of %.0f", p.bar.Value+0.5, p.bar.Max) }
	p.label.Truncation = fyne.TextTruncateEllipsis
	card := container.NewStack(
		newBackdrop(8, func() color.Color { return theme.Color(theme.ColorNameBackground) }),
		container.New(layout.NewCustomPaddedLayout(16, 16, 20, 20),
			withWidth(sizeSidebar, container.NewVBox(p.label.RichText, p.bar, container.NewCenter(p.cancel)))),
	)
	p.content = container.NewCenter(card)
	p.content.Hide()
	return p
}

// patience is how long a set-up may take unannounced. Most take a few milliseconds.
const patience = 200 * time.Millisecond

func (p *progress) show(l *load, chores []*chore) {
	var stage *scenarios.Stage
	var began time.Time
	if len(chores) > 0 {
		stage, began = &scenarios.Stage{Name: chores[0].label}, chores[0].began
	} else if l != nil {
		stage, began = l.stage.Load(), l.began
	}
	slow := stage != nil && time.Since(began) > patience
	if setVisible(p.content, slow); !slow {
		return
	}
	p.label.set(fmt.Sprintf("%s… %.0f s", stage.Name, time.Since(began).Seconds()))
	setVisible(p.bar, stage.Count > 0)
	if value := float64(stage.Index) + 0.5; value != p.bar.Value {
		p.bar.Max = float64(stage.Count)
		p.bar.SetValue(value)
	}
}
