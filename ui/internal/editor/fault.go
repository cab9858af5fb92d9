package editor

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/widgets"
)

// A faultView says what is wrong with the draft, under a quotation of the place. A click goes there.
type faultView struct {
	content *fyne.Container
	words   *widget.RichText
	place   *experiment.TextError // nil if the fault has none
}

func newFaultView(goTo func(line, column int)) *faultView {
	v := &faultView{words: widget.NewRichText()}
	v.words.Wrapping = fyne.TextWrapWord
	v.content = container.NewStack(widgets.NewTappable(v.words, func() {
		if v.place != nil {
			goTo(v.place.Line, v.place.Column)
		}
	}))
	return v
}

func (v *faultView) show(err error, text string) {
	v.place, v.words.Segments = nil, nil
	add := func(words string, style widget.RichTextStyle) {
		v.words.Segments = append(v.words.Segments, &widget.TextSegment{Text: words, Style: style})
	}
	if errors.As(err, &v.place) {
		before, after := around(text, v.place.Line, v.place.Column)
		add(before, widget.RichTextStyle{Inline: true})
		add("▸"+after, widget.RichTextStyle{ColorName: theme.ColorNameError, TextStyle: fyne.TextStyle{Bold: true}})
	}
	if err != nil {
		add(widgets.Capitalised(err.Error())+".",
			widget.RichTextStyle{ColorName: theme.ColorNameError, SizeName: theme.SizeNameCaptionText})
	}
	v.words.Refresh()
	widgets.SetVisible(v.content, err != nil)
}

// around returns a little of a line on each side of a place.
func around(text string, line, column int) (before, after string) {
	const most = 18
	lines := strings.Split(text, "\n")
	characters := []rune(lines[min(line, len(lines))-1])
	at := min(column-1, len(characters))
	return string(characters[max(at-most, 0):at]), string(characters[at:min(at+most, len(characters))])
}
