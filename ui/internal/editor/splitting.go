package editor

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/internal/widgets"
)

var bold = fyne.TextStyle{Bold: true}

// describeSplitting sets out how the problem was split, and what the solver does with the parts.
func describeSplitting(parts []string, solver engine.Info) (segments []widget.RichTextSegment) {
	var symbols []string
	for _, p := range solver.Params {
		symbols = append(symbols, "{"+p.Key+"}", p.Label())
	}
	withSymbols := strings.NewReplacer(symbols...)
	section := func(title string, lines ...string) {
		segments = append(segments, segment(title, widget.RichTextStyle{TextStyle: bold}))
		for _, line := range lines {
			segments = append(segments, small(widgets.Foreground, withSymbols.Replace(line)))
		}
	}
	section("The splitting", parts...)
	section("The augmented Lagrangian", solver.Lagrangian)
	section("One iteration of "+solver.Name, solver.Updates...)
	return segments
}

func segment(text string, style widget.RichTextStyle) widget.RichTextSegment {
	return &widget.TextSegment{Text: text, Style: style}
}

func small(colour fyne.ThemeColorName, text string) widget.RichTextSegment {
	return segment(text, widget.RichTextStyle{ColorName: colour, SizeName: theme.SizeNameCaptionText})
}

// newParagraphs returns text that wraps, and asks for all the height that it then needs.
func newParagraphs() *widget.RichText {
	text := widget.NewRichText()
	text.Wrapping = fyne.TextWrapWord
	return text
}
