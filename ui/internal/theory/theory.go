// Package theory puts a solver's theorem and its updates beside the present settings.
package theory

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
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
	run     *state.LiveRun
	plots   Plots

	conditions     *widget.RichText
	formulas       *Formulas
	merit, numbers *widget.Check
	jump           *widget.Button

	shown    theoryKey
	settings engine.Settings
	nearest  engine.Settings // under which every condition holds
}

// A theoryKey is what the panel depends on, besides the settings.
type theoryKey struct {
	instance *scenarios.Instance
	solver   *scenarios.Solver
	rises    string
}

// New returns the panel for a run.
func New(run *state.LiveRun, studies *state.Studies, note *state.Note, plots Plots) *Theory {
	t := &Theory{
		run: run, plots: plots,
		conditions: &widget.RichText{Wrapping: fyne.TextWrapWord},
		formulas:   NewFormulas(run, studies, note),
		merit:      widgets.NewCheck("Plot the merit", plots.ShowMerit),
	}
	t.numbers = widgets.NewCheck("Put in the numbers", func(on bool) { t.formulas.WithNumbers = on })
	t.jump = widget.NewButton("Make them hold", func() { note.Refuse(run.SetAll(t.nearest, false)) })
	t.Content = container.New(widgets.Columns{0.42, 0.004, 0.576},
		card(container.NewVScroll(widgets.Airy(t.conditions)), t.jump, t.merit), layout.NewSpacer(),
		card(t.formulas.Content, t.numbers))
	return t
}

func card(text fyne.CanvasObject, tools ...fyne.CanvasObject) fyne.CanvasObject {
	page := container.NewBorder(nil, container.NewHBox(tools...), nil, nil, text)
	return container.NewStack(widgets.Themed(0, theme.ColorNameInputBackground), container.NewPadded(page))
}

// Tick follows the sliders, and the one that is pointed at.
func (t *Theory) Tick(style chart.Style) {
	t.merit.SetChecked(t.plots.ShowsMerit())
	t.formulas.Tick(style)
	solver, claims := t.run.Experiment().Solver, t.run.Task().Theory(t.run.Settings())
	key := theoryKey{t.run.Instance(), solver, describeRises(claims, solver.Merit, t.run.Frame().MeritRises)}
	if key == t.shown && t.run.Settings().Equal(t.settings) {
		return
	}
	if key.instance != t.shown.instance || solver != t.shown.solver || !t.run.Settings().Equal(t.settings) {
		canHold := false
		if len(claims.Conditions) > 0 && !claims.Holds() {
			t.nearest, canHold = study.NearestGuaranteed(t.run.Task(), t.run.Settings())
		}
		widgets.SetVisible(t.jump, canHold)
	}
	t.shown, t.settings = key, t.run.Settings()
	t.conditions.Segments = append(describeTheory(claims), line(widgets.ColorMuted, key.rises))
	t.conditions.Refresh()
	widgets.SetVisible(t.merit, solver.Merit != "")
}

func describeRises(t engine.Theory, merit string, rises int) string {
	switch {
	case merit == "":
		return ""
	case len(t.Conditions) > 0 && t.Gist != "descent":
		return "This is no promise of descent: the " + merit + " may rise on the way."
	case rises == 0:
		return "Under these settings, the " + merit + " has never risen."
	case rises >= 100: // a count that changed at every frame could not be read
		return "Under these settings, the " + merit + " has risen 100 times or more."
	}
	return fmt.Sprintf("Under these settings, the %s has risen at %d of the iterations.", merit, rises)
}

// opposites has the relation that is true when a condition's is not.
var opposites = map[string]string{">": " ≤ ", "≥": " < ", "<": " ≥ ", "=": " ≠ "}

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
		mark, colour, relation := "✓  ", theme.ColorNameSuccess, " "+c.Relation+" "
		if !c.Holds {
			mark, colour, relation = "✗  ", theme.ColorNameWarning, opposites[c.Relation]
		}
		segments = append(segments, phrase(colour, true, mark), phrase(widgets.Foreground, false, c.Claim+"     "),
			line(widgets.ColorMuted, experiment.Number(c.Left, 3)+relation+experiment.Number(c.Right, 3)))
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
