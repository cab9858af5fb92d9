package ui

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
)

// banner gives the verdict, the figures behind it, and what to try.
type banner struct {
	content  fyne.CanvasObject
	row      *fyne.Container
	backdrop *backdrop
	headline text
	detail   text
	button   *widget.Button
	offer    *scenarios.Offer // what the button does, or nil
}

func newBanner(accept func(), lookUp func(string)) *banner {
	b := &banner{
		headline: newText(theme.SizeNameText, theme.ColorNamePrimary),
		detail:   newText(theme.SizeNameText, theme.ColorNameForeground),
		button:   widget.NewButton("", accept),
	}
	b.headline.segment.Style.TextStyle.Bold = true
	b.detail.Wrapping = fyne.TextWrapWord
	b.button.Importance = widget.HighImportance
	b.backdrop = newBackdrop(6, func() color.Color {
		tint := color.NRGBAModel.Convert(theme.Color(b.headline.segment.Style.ColorName)).(color.NRGBA)
		tint.A = 0x20
		return tint
	})
	centred := func(object fyne.CanvasObject) fyne.CanvasObject {
		return container.New(layout.NewCustomPaddedVBoxLayout(0), layout.NewSpacer(), object, layout.NewSpacer())
	}
	headline := newTappable(b.headline.RichText, func() { lookUp(strings.TrimPrefix(b.headline.segment.Text, "● ")) })
	b.row = container.NewBorder(nil, nil, centred(headline), centred(b.button), centred(b.detail.RichText))
	b.content = container.NewStack(b.backdrop, container.New(layout.NewCustomPaddedLayout(0, 0, 6, 8), withLines(2, b.row)))
	return b
}

func (b *banner) show(report scenarios.Report) {
	colour := verdictColour(report)
	if colour != b.headline.segment.Style.ColorName {
		defer b.backdrop.Refresh()
	}
	b.headline.setIn(colour, "● "+report.Headline)
	b.detail.set(report.Text())
	b.offer = report.Offer
	if b.offer != nil && b.button.Text != capitalised(b.offer.Label) {
		b.button.SetText(capitalised(b.offer.Label))
	}
	setVisible(b.button, b.offer != nil)
	relayout(b.row)
}

func verdictColour(report scenarios.Report) fyne.ThemeColorName {
	switch {
	case report.Status == engine.Undecided:
		return theme.ColorNamePrimary
	case report.Status == engine.Diverged:
		return theme.ColorNameError
	case report.Status == engine.Converged && report.Caveat == "":
		return theme.ColorNameSuccess
	}
	return theme.ColorNameWarning
}
