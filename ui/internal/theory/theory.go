// Package theory puts a solver's theorem and its updates beside the present settings.
package theory

import (
	"errors"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// Plots is what the panel needs of the plots above it.
type Plots interface {
	ShowsMerit() bool
	ShowMerit(bool)
}

// A Theory is the panel.
type Theory struct {
	Content fyne.CanvasObject
	session *state.Session
	plots   Plots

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

// New returns the panel for a session.
func New(s *state.Session, plots Plots) *Theory {
	t := &Theory{
		session: s, plots: plots,
		conditions: &widget.RichText{Wrapping: fyne.TextWrapWord},
		updates:    &widget.RichText{Wrapping: fyne.TextWrapWord},
		merit:      widgets.NewCheck("Plot the merit", plots.ShowMerit),
		numbers:    widgets.NewCheck("Put in the numbers", func(bool) {}),
	}
	t.jump = widget.NewButton("Make them hold", func() { s.Note.Refuse(t.meetConditions()) })
	t.Content = container.NewGridWithColumns(2, card(t.conditions, t.jump, t.merit), card(t.updates, t.numbers))
	return t
}

func card(text *widget.RichText, tools ...fyne.CanvasObject) fyne.CanvasObject {
	page := container.NewBorder(nil, container.NewHBox(tools...), nil, nil, container.NewVScroll(widgets.Airy(text)))
	return container.NewStack(widgets.Themed(0, theme.ColorNameInputBackground), container.NewPadded(page))
}

func (t *Theory) meetConditions() error {
	nearest, found := study.NearestGuaranteed(t.session.Task(), t.session.Settings())
	if !found {
		return errors.New("no setting of the sliders meets every condition on this problem")
	}
	return t.session.SetAll(nearest)
}

// Tick follows the sliders, and the one that is pointed at.
func (t *Theory) Tick() {
	s := t.session
	t.merit.SetChecked(t.plots.ShowsMerit())
	solver, pointedAt := s.Experiment().Solver, s.Note.PointedAt()
	key := theoryKey{
		s.Instance(), solver, pointedAt, describeRises(solver.Merit, s.Frame().MeritRises), t.numbers.Checked,
	}
	if key == t.shown && s.Settings().Equal(t.settings) {
		return
	}
	t.shown, t.settings = key, s.Settings()
	claims := s.Task().Theory(s.Settings())
	t.conditions.Segments = append(describeTheory(claims), line(widgets.ColorMuted, key.rises))
	t.updates.Segments = typesetUpdates(solver.Info, s.Settings(), pointedAt, key.numbers)
	t.conditions.Refresh()
	t.updates.Refresh()
	widgets.SetVisible(t.jump, len(claims.Conditions) > 0 && !claims.Holds())
	widgets.SetVisible(t.merit, solver.Merit != "")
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
		return []widget.RichTextSegment{
			heading("Conditions"),
			line(widgets.Foreground,
				"No theorem in the papers gives this solver a condition to check on this problem."),
		}
	}
	segments := []widget.RichTextSegment{heading(widgets.Capitalised(t.Source))}
	for _, c := range t.Conditions {
		mark, colour := "✓  ", theme.ColorNameSuccess
		if !c.Holds {
			mark, colour = "✗  ", theme.ColorNameWarning
		}
		segments = append(segments, phrase(colour, true, mark), phrase(widgets.Foreground, false, c.Claim+"     "),
			line(widgets.ColorMuted, experiment.Number(c.Left, 3)+" "+c.Relation+" "+experiment.Number(c.Right, 3)))
	}
	verdict := "If all of these hold, " + t.Promise + ". The bounds are cautious: much outside them works."
	switch {
	case t.Unknown != "":
		verdict = "If all of these hold, " + t.Promise + ". Since one cannot be checked, nothing is guaranteed."
		segments = append(segments, phrase(widgets.ColorMuted, true, "?  "),
			phrase(widgets.Foreground, false, t.Unknown+"     "), line(widgets.ColorMuted, "no bound can be computed"))
	case t.Holds():
		verdict = "Guaranteed from here: " + t.Promise + "."
	}
	return append(segments, line(widgets.Foreground, verdict))
}
