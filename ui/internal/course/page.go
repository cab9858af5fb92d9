package course

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/widgets"
)

// This file lays out the page of a step.

func (c *Course) showStep() {
	t := c.tutor
	c.shown = t.phase
	c.place.Set(fmt.Sprintf("Step %d of %d · %s", c.number()+1, len(c.open.Steps), c.open.Title))
	page := []fyne.CanvasObject{widgets.Prose(t.Title, widgets.Foreground, true)}
	words := t.Text
	if t.isOver() && t.said != "" {
		if colour, outcome := t.outcome(); outcome != "" {
			page = append(page, notice(colour, outcome))
		}
		words = t.said
	}
	for paragraph := range strings.SplitSeq(words, "\n") {
		page = append(page, c.paragraph(paragraph, false))
	}
	page = append(page, c.prompt()...)
	page = append(page, c.terms(words))
	if words != t.Text {
		page = append(page, widget.NewSeparator())
		for paragraph := range strings.SplitSeq(strings.TrimSpace(t.Text+"\n"+t.Question), "\n") {
			page = append(page, c.paragraph(paragraph, true))
		}
	}
	c.show(page...)

	c.next.Text, c.next.Importance = "Skip", widget.MediumImportance
	if t.isOver() {
		c.next.Text, c.next.Importance = "Next", widget.HighImportance
	}
	c.next.Refresh()
}

// formulaMark begins a paragraph that is a formula.
const formulaMark = "$ "

func (c *Course) paragraph(text string, small bool) fyne.CanvasObject {
	line := widgets.Sentence(text, widgets.Foreground, false)
	if formula, isFormula := strings.CutPrefix(text, formulaMark); isFormula {
		line = widgets.Formula(formula, c.session.Run.Experiment().Solver.Info)
	} else if small {
		line = widgets.Sentence(text, widgets.ColorMuted, false)
	}
	line.Small = small
	return widgets.NewFormulas(line)
}

func notice(colour fyne.ThemeColorName, words string) fyne.CanvasObject {
	return container.NewStack(widgets.Themed(6, theme.ColorNameInputBackground), widgets.Prose(words, colour, true))
}

// outcome returns what to say first of a step that is over, if anything.
func (t *tutor) outcome() (colour fyne.ThemeColorName, words string) {
	switch {
	case t.phase == outdated:
		return widgets.ColorMuted, "You have changed the run since this was said."
	case t.failed != nil:
		return theme.ColorNameWarning, "This run is not the one described below; Redo repeats the step. " +
			"It fails the check: " + strings.Join(t.failed, ", ") + "."
	case t.Question == "":
		return "", ""
	case t.choice < 0: // a clicker passes over the question, though the class may have answered it
		return widgets.Foreground, "The answer is “" + t.Choices[t.Answer] + "”."
	case t.choice == t.Answer:
		return theme.ColorNameSuccess, "✓ You said “" + t.Choices[t.Answer] + "”, and so it is."
	}
	return theme.ColorNameWarning, "You said “" + t.Choices[t.choice] +
		"”. The answer is “" + t.Choices[t.Answer] + "”."
}

func (c *Course) prompt() (objects []fyne.CanvasObject) {
	switch t := c.tutor; {
	case t.phase == strayed:
		return append(objects,
			notice(theme.ColorNameWarning, "The window is not on this step's experiment. Redo sets it up."))
	case t.phase == predicting && t.Question != "":
		objects = append(objects, widgets.NewFormulas(widgets.Sentence(t.Question, theme.ColorNamePrimary, true)))
		for i, choice := range t.Choices {
			face := widgets.Prose(string('①'+rune(i))+"  "+choice, widgets.Foreground, false)
			objects = append(objects, widgets.NewCard(face, func() { t.choice = i }))
		}
	case t.phase == acting && t.Task.Verb != "":
		objects = append(objects, notice(theme.ColorNameWarning, t.Task.Instruction), c.doIt)
	case t.phase == watching && t.Task.Verb != lesson.Press && t.Explanation != "":
		objects = append(objects, notice(theme.ColorNamePrimary, "Watch…"))
	}
	return objects
}

func (c *Course) terms(words string) fyne.CanvasObject {
	row := container.New(layout.NewRowWrapLayoutWithCustomPadding(0, -6))
	for _, term := range c.window.Glossary.In(words) {
		if len(row.Objects) == 0 {
			row.Add(&widget.Label{
				Text: "Look up:", SizeName: theme.SizeNameCaptionText, Importance: widget.LowImportance,
			})
		}
		name := term.MentionIn(words)
		row.Add(&widget.Hyperlink{Text: name, SizeName: theme.SizeNameCaptionText, OnTapped: func() {
			c.window.LookUp(name)
		}})
	}
	return row
}
