package ui

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/assets"
	"admmlab/engine"
	"admmlab/scenarios/lesson"
)

// lessons is the panel beside the plots: the list of lessons, or a step of one.
type lessons struct {
	content fyne.CanvasObject
	lab     *lab
	all     []*lesson.Lesson
	open    *lesson.Lesson // these two are nil while the list is on show
	tutor   *tutor
	shown   phase

	page             *fyne.Container
	scroll           *container.Scroll
	head, foot       *fyne.Container
	place            text
	choices          []*tappable
	back, next, doIt *widget.Button
}

func newLessons(l *lab) *lessons {
	c := &lessons{lab: l, page: container.New(layout.NewCustomPaddedVBoxLayout(2)), place: newText(theme.SizeNameCaptionText, colorMuted)}
	c.place.Truncation = fyne.TextTruncateEllipsis
	c.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 8), c.page))
	c.back, c.next = widget.NewButton("Back", func() { c.goTo(c.number()-1, -1) }), widget.NewButton("Next", c.onNext)
	c.doIt = widget.NewButton("Do it for me", func() { c.tutor.demonstrate() })
	c.head = container.NewBorder(nil, nil, nil, &widget.Button{Icon: theme.CancelIcon(), Importance: widget.LowImportance, OnTapped: c.showList}, c.place.RichText)
	c.foot = container.NewGridWithColumns(3, c.back, widget.NewButton("Redo", func() { c.goTo(c.number(), -1) }), c.next)
	c.content = withWidth(sizeLesson, container.New(layout.NewCustomPaddedLayout(0, 0, 4, 0), container.NewBorder(c.head, c.foot, nil, nil, c.scroll)))
	return c
}

func (c *lessons) number() int { return slices.Index(c.open.Steps, c.tutor.Step) }

func (c *lessons) show(objects ...fyne.CanvasObject) {
	setVisible(c.head, c.open != nil)
	setVisible(c.foot, c.open != nil)
	c.page.Objects = objects
	c.content.Refresh()
	c.scroll.Refresh() // now that the paragraphs know their widths, and so their heights
	c.scroll.ScrollToTop()
}

func (c *lessons) showList() {
	if c.all == nil {
		folder, _ := fs.Sub(assets.Lessons, "lessons")
		all, err := lesson.ReadAll(folder)
		c.lab.complain(err)
		c.all = all
	}
	c.stop()
	c.open, c.tutor = nil, nil
	var cards []fyne.CanvasObject
	for i, one := range c.all {
		cards = append(cards, newCard(entry(fmt.Sprint(i+1, ". ", one.Title), one.Summary), func() { c.begin(one) }))
	}
	c.show(append(cards, widget.NewButton("Open a lesson of your own…", func() { c.lab.chooseFile(c.read) }))...)
	setVisible(c.content, c.lab.tabs.selected == lessonsTab)
	relayout(c.lab.main)
}

func (c *lessons) read(path string) {
	doChore(c.lab, "Reading "+filepath.Base(path), func(context.Context) (*lesson.Lesson, error) { return lesson.Read(path) }, func(own *lesson.Lesson) {
		c.lab.remember(path)
		c.begin(own)
	})
}

func (c *lessons) begin(one *lesson.Lesson) {
	c.open = one
	c.lab.showTab(lessonsTab)
	c.goTo(0, 0)
}

// goTo begins a step. Given a direction, it goes that way to one with an experiment of its own, since the others continue a run.
func (c *lessons) goTo(step, direction int) {
	for direction != 0 && step > 0 && step < len(c.open.Steps) && !c.open.Steps[step].Opens() {
		step += direction
	}
	if c.stop(); step < len(c.open.Steps) {
		c.tutor = newTutor(c.lab, c.open.Steps[max(step, 0)])
		c.showStep()
	} else if i := slices.Index(c.all, c.open); i >= 0 && i+1 < len(c.all) {
		c.begin(c.all[i+1])
	} else {
		c.showList()
	}
}

func (c *lessons) onNext() {
	if c.tutor.isOver() {
		c.goTo(c.number()+1, 0)
	} else {
		c.goTo(c.number()+1, 1)
	}
}

func (c *lessons) stop() {
	if c.tutor != nil {
		c.tutor.assessing.stop()
	}
}

// tick returns the control that the student is to use, or nil.
func (c *lessons) tick(frame *engine.Frame) fyne.CanvasObject {
	if c.tutor == nil {
		return nil
	}
	if c.tutor.advance(frame); c.tutor.phase != c.shown {
		c.showStep()
	}
	return c.tutor.control()
}

func (c *lessons) showStep() {
	t := c.tutor
	c.shown, c.choices = t.phase, nil
	c.place.set(fmt.Sprintf("Step %d of %d · %s", c.number()+1, len(c.open.Steps), c.open.Title))
	page := []fyne.CanvasObject{prose(t.Title, foreground, true)}
	words := t.Text
	if t.isOver() && t.said != "" {
		page, words = append(page, c.outcome()...), t.said
	}
	for paragraph := range strings.SplitSeq(words, "\n") {
		page = append(page, prose(paragraph, foreground, false))
	}
	page = append(page, c.prompt()...)
	if page = append(page, c.terms(words)); words != t.Text {
		page = append(page, widget.NewSeparator(), caption(strings.TrimSpace(t.Text+"\n"+t.Question)))
	}
	c.show(page...)

	c.next.Text, c.next.Importance = "Skip", widget.MediumImportance
	if t.isOver() {
		c.next.Text, c.next.Importance = "Next", widget.HighImportance
	}
	c.next.Refresh()
}

func notice(colour fyne.ThemeColorName, words string) fyne.CanvasObject {
	return container.NewStack(themed(theme.ColorNameInputBackground), prose(words, colour, true))
}

func (c *lessons) outcome() []fyne.CanvasObject {
	switch t := c.tutor; {
	case t.phase == outdated:
		return []fyne.CanvasObject{notice(colorMuted, "You have changed the run since this was said.")}
	case t.failed != nil:
		return []fyne.CanvasObject{notice(theme.ColorNameWarning, "This run is not the one described below; Redo repeats the step. It fails the check: "+strings.Join(t.failed, ", ")+".")}
	case t.choice < 0:
		return nil
	case t.choice == t.Answer:
		return []fyne.CanvasObject{notice(theme.ColorNameSuccess, "✓ You said “"+t.Choices[t.Answer]+"”, and so it is.")}
	default:
		return []fyne.CanvasObject{notice(theme.ColorNameWarning, "You said “"+t.Choices[t.choice]+"”. The answer is “"+t.Choices[t.Answer]+"”.")}
	}
}

func (c *lessons) prompt() (objects []fyne.CanvasObject) {
	switch t := c.tutor; {
	case t.phase == strayed:
		return append(objects, notice(theme.ColorNameWarning, "The window is not on this step's experiment. Redo sets it up."))
	case t.phase == predicting && t.Question != "":
		objects = append(objects, prose(t.Question, theme.ColorNamePrimary, true))
		for i, choice := range t.Choices {
			c.choices = append(c.choices, newCard(prose("○  "+choice, foreground, false), func() { t.choice = i }))
			objects = append(objects, c.choices[i])
		}
	case t.phase == acting && t.Task.Verb != "":
		objects = append(objects, notice(theme.ColorNameWarning, t.Task.Instruction), c.doIt)
	case t.phase == watching && t.Task.Verb != lesson.Press && t.Explanation != "":
		objects = append(objects, notice(theme.ColorNamePrimary, "Watch…"))
	}
	return objects
}

func (c *lessons) terms(words string) fyne.CanvasObject {
	row := container.New(layout.NewRowWrapLayoutWithCustomPadding(0, -6))
	for _, term := range glossary().In(words) {
		if len(row.Objects) == 0 {
			row.Add(&widget.Label{Text: "Look up:", SizeName: theme.SizeNameCaptionText, Importance: widget.LowImportance})
		}
		name := term.MentionIn(words)
		row.Add(&widget.Hyperlink{Text: name, SizeName: theme.SizeNameCaptionText, OnTapped: func() { c.lab.lookUp(name) }})
	}
	return row
}
