package ui

import (
	"errors"
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// theory puts a solver's theorem and its updates beside the present settings.
type theory struct {
	content             fyne.CanvasObject
	conditions, updates *widget.RichText
	merit, numbers      *widget.Check
	jump                *widget.Button

	shown    theoryKey
	settings engine.Settings
}

// A theoryKey is what the panel depends on, besides the settings.
type theoryKey struct {
	instance         *scenarios.Instance
	solver           *scenarios.Solver
	pointedAt, rises string
	numbers          bool
}

func newTheory(s *session, showMerit func(bool), refuse func(error)) *theory {
	t := &theory{conditions: &widget.RichText{Wrapping: fyne.TextWrapWord}, updates: &widget.RichText{Wrapping: fyne.TextWrapWord}}
	t.merit, t.numbers = newCheck("Plot the merit", showMerit), newCheck("Put in the numbers", func(bool) {})
	t.jump = widget.NewButton("Make them hold", func() {
		if nearest, found := study.NearestGuaranteed(s.task(), s.settings); found {
			refuse(s.setAll(nearest))
		} else {
			refuse(errors.New("no setting of the sliders meets every condition on this problem"))
		}
	})
	card := func(text *widget.RichText, tools ...fyne.CanvasObject) fyne.CanvasObject {
		paper := newBackdrop(0, func() color.Color { return theme.Color(theme.ColorNameInputBackground) })
		return container.NewStack(paper, container.NewPadded(container.NewBorder(nil, container.NewHBox(tools...), nil, nil, container.NewVScroll(container.NewThemeOverride(text, airyLook{})))))
	}
	t.content = container.NewGridWithColumns(2, card(t.conditions, t.jump, t.merit), card(t.updates, t.numbers))
	return t
}

func (t *theory) show(s *session, frame *engine.Frame, pointedAt string) {
	solver := s.experiment.Solver
	key := theoryKey{s.instance, solver, pointedAt, describeRises(solver.Merit, frame.MeritRises), t.numbers.Checked}
	if key == t.shown && s.settings.Equal(t.settings) {
		return
	}
	t.shown, t.settings = key, s.settings
	claims := s.task().Theory(s.settings)
	t.conditions.Segments = append(describeTheory(claims), line(colorMuted, key.rises))
	t.updates.Segments = typesetUpdates(solver.Info, s.settings, pointedAt, key.numbers)
	t.conditions.Refresh()
	t.updates.Refresh()
	setVisible(t.jump, len(claims.Conditions) > 0 && !claims.Holds())
	setVisible(t.merit, solver.Merit != "")
}

func describeRises(merit string, rises int) string {
	switch {
	case merit == "":
		return ""
	case rises == 0:
		return "Under these settings, the " + merit + " has never risen."
	case rises >= 100: // a count that changed at every frame could not be read
		return "Under these settings, the " + merit + " has risen 100 times or more."
	}
	return fmt.Sprintf("Under these settings, the %s has risen at %d of the iterations.", merit, rises)
}

func describeTheory(t engine.Theory) []widget.RichTextSegment {
	if len(t.Conditions) == 0 {
		return []widget.RichTextSegment{heading("Conditions"), line(theme.ColorNameForeground, "No theorem in the papers gives this solver a condition to check on this problem.")}
	}
	segments := []widget.RichTextSegment{heading(capitalised(t.Source))}
	for _, c := range t.Conditions {
		mark, colour := "✓  ", theme.ColorNameSuccess
		if !c.Holds {
			mark, colour = "✗  ", theme.ColorNameWarning
		}
		segments = append(segments, phrase(colour, true, mark), phrase(theme.ColorNameForeground, false, c.Claim+"     "),
			line(colorMuted, scenarios.Number(c.Left, 3)+" "+c.Relation+" "+scenarios.Number(c.Right, 3)))
	}
	verdict := "If all of these hold, " + t.Promise + ". The bounds are cautious: much outside them works."
	switch {
	case t.Unknown != "":
		verdict = "If all of these hold, " + t.Promise + ". Since one cannot be checked, nothing is guaranteed."
		segments = append(segments, phrase(colorMuted, true, "?  "), phrase(theme.ColorNameForeground, false, t.Unknown+"     "), line(colorMuted, "no bound can be computed"))
	case t.Holds():
		verdict = "Guaranteed from here: " + t.Promise + "."
	}
	return append(segments, line(theme.ColorNameForeground, verdict))
}

func phrase(colour fyne.ThemeColorName, bold bool, text string) *widget.TextSegment {
	return &widget.TextSegment{Text: text, Style: widget.RichTextStyle{ColorName: colour, Inline: true, TextStyle: fyne.TextStyle{Bold: bold}}}
}

// line is a phrase that ends its line.
func line(colour fyne.ThemeColorName, text string) *widget.TextSegment {
	segment := phrase(colour, false, text)
	segment.Style.Inline = false
	return segment
}

func heading(text string) *widget.TextSegment {
	segment := line(theme.ColorNameForeground, text)
	segment.Style.TextStyle.Bold = true
	return segment
}
