package theory

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

func phrase(colour fyne.ThemeColorName, bold bool, text string) *widget.TextSegment {
	return &widget.TextSegment{
		Text: text, Style: widget.RichTextStyle{ColorName: colour, Inline: true, TextStyle: fyne.TextStyle{Bold: bold}},
	}
}

// line is a phrase that ends its line.
func line(colour fyne.ThemeColorName, text string) *widget.TextSegment {
	segment := phrase(colour, false, text)
	segment.Style.Inline = false
	return segment
}

func heading(text string) *widget.TextSegment {
	segment := line(widgets.Foreground, text)
	segment.Style.TextStyle.Bold = true
	return segment
}
