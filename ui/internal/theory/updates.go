package theory

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// typesetUpdates sets out an iteration, and under it the sliders' values. The
// setting that is pointed at stands out wherever it appears.
func typesetUpdates(solver engine.Info, s engine.Settings, pointedAt string, numbers bool) []widget.RichTextSegment {
	emphasis := func(key, text string) *widget.TextSegment {
		if key == pointedAt {
			return phrase(theme.ColorNameWarning, true, text)
		}
		return phrase(theme.ColorNamePrimary, false, text)
	}
	segments := []widget.RichTextSegment{heading("One iteration")}
	for _, rest := range solver.Updates {
		for strings.Contains(rest, "{") {
			before, after, _ := strings.Cut(rest, "{")
			key, after, _ := strings.Cut(after, "}")
			p, declared := s.Param(key)
			text := cmp.Or(p.Symbol, key)
			if declared && (numbers || p.Symbol == "") {
				text = experiment.Typeset(p.Brief(s.Get(key))) + timesBefore(after)
			}
			segments, rest = append(segments, phrase(widgets.Foreground, false, before), emphasis(key, text)), after
		}
		segments = append(segments, line(widgets.Foreground, rest+" "))
	}
	segments = append(segments, phrase(widgets.ColorMuted, false, "with  "))
	for _, p := range s.Params() {
		if state.HasSlider(p) {
			segments = append(segments,
				emphasis(p.Key, p.Label()+"\u00a0=\u00a0"+experiment.Typeset(p.Brief(s.Get(p.Key)))+"   "))
		}
	}
	return segments
}

// timesBefore returns the dot that a number needs before a factor.
func timesBefore(following string) string {
	if next, _ := utf8.DecodeRuneInString(following); unicode.IsLetter(next) || strings.ContainsRune("({‖∇", next) {
		return "·"
	}
	return ""
}
