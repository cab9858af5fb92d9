// Package course plays lessons, in a panel beside the plots.
package course

import (
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Course is the panel: the list of lessons, or a step of one.
type Course struct {
	Content fyne.CanvasObject
	// Overlay is to lie over the whole window. It rings the control that the student is to use.
	Overlay fyne.CanvasObject

	session   *state.Session
	window    Window
	spotlight *spotlight
	all       []*lesson.Lesson
	open      *lesson.Lesson // these two are nil while the list is on show
	tutor     *tutor
	shown     phase
	cursor    int // the lesson of the list that the keyboard is on

	page       *fyne.Container
	scroll     *container.Scroll
	head, foot *fyne.Container
	place      widgets.Text
	next, doIt *widget.Button
}

// New returns an empty panel.
func New(s *state.Session, window Window) *Course {
	c := &Course{
		session: s, window: window, spotlight: newSpotlight(),
		page:  widgets.Stacked(2),
		place: widgets.NewText(theme.SizeNameCaptionText, widgets.ColorMuted).Truncated(),
	}
	c.Overlay = c.spotlight.content
	c.scroll = container.NewVScroll(widgets.Padded(0, 0, 0, 8, c.page))
	c.next = widget.NewButton("Next", c.onNext)
	c.doIt = widget.NewButton("Do it for me", func() { c.tutor.demonstrate() })
	leave := widgets.NewIconButton(theme.CancelIcon(), c.ShowList)
	c.head = container.NewBorder(nil, nil, nil, leave, c.place.RichText)
	redo := widget.NewButton("Redo", func() { c.goTo(c.number(), -1) })
	c.foot = container.NewGridWithColumns(3, widget.NewButton("Back", c.goBack), redo, c.next)
	panel := container.NewBorder(c.head, c.foot, nil, nil, c.scroll)
	c.Content = widgets.WithWidth(widgets.SizeLesson, widgets.Padded(0, 0, 4, 0, panel))
	return c
}

func (c *Course) number() int { return slices.Index(c.open.Steps, c.tutor.Step) }

func (c *Course) show(objects ...fyne.CanvasObject) {
	widgets.SetVisible(c.head, c.open != nil)
	widgets.SetVisible(c.foot, c.open != nil)
	c.page.Objects = objects
	c.Content.Refresh()
	c.scroll.Refresh() // now that the paragraphs know their widths, and so their heights
	c.scroll.ScrollToTop()
}

// IsOpen reports whether a lesson is being played.
func (c *Course) IsOpen() bool { return c.open != nil }

// Begin plays a lesson from its first step.
func (c *Course) Begin(one *lesson.Lesson) {
	c.open = one
	c.window.Show(lesson.View{Name: "plots"})
	c.goTo(0, 0)
}

// goTo begins a step. Given a direction, it goes that way to one with an experiment of its own, since the others
// continue a run.
func (c *Course) goTo(step, direction int) {
	for direction != 0 && step > 0 && step < len(c.open.Steps) && !c.open.Steps[step].Opens() {
		step += direction
	}
	c.Close()
	if step < len(c.open.Steps) {
		c.tutor = newTutor(c.session, c.window, c.open.Steps[max(step, 0)])
		c.showStep()
	} else if i := slices.Index(c.all, c.open); i >= 0 && i+1 < len(c.all) {
		c.Begin(c.all[i+1])
	} else {
		c.ShowList()
	}
}

// goBack leads from a lesson's first step to the list.
func (c *Course) goBack() {
	if c.number() == 0 {
		c.ShowList()
	} else {
		c.goTo(c.number()-1, -1)
	}
}

func (c *Course) onNext() {
	if c.tutor.isOver() {
		c.goTo(c.number()+1, 0)
	} else {
		c.goTo(c.number()+1, 1)
	}
}

// Close stops the step in hand.
func (c *Course) Close() {
	if c.tutor != nil {
		c.tutor.stop()
	}
}

// Tick follows the student.
func (c *Course) Tick() {
	if c.tutor != nil {
		c.tutor.advance()
		if c.tutor.phase != c.shown {
			c.showStep()
		}
	}
	if c.tutor != nil && c.tutor.isOver() && c.number() == len(c.open.Steps)-1 {
		c.window.Store.Finish(c.open.Title)
	}
	c.session.Studies.SetAsking(c.tutor != nil && c.tutor.Question != "" && c.tutor.phase <= predicting)
	c.spotlight.shine(c.Highlighted())
}

// Highlighted returns the control that the student is to use now, or nil.
func (c *Course) Highlighted() fyne.CanvasObject {
	if c.tutor == nil || c.tutor.phase != acting || c.tutor.Task.Verb == "" {
		return nil
	}
	return c.window.Control(c.tutor.Task)
}

// Controls returns the sliders that this step moves or speaks of, and whether it changes the solver.
func (c *Course) Controls() (keys []string, solvers bool) {
	if c.tutor == nil {
		return nil, false
	}
	if c.tutor.Task.Verb == lesson.Set {
		keys = append(keys, c.tutor.Task.Key)
	}
	words := strings.FieldsFunc(c.tutor.Text+" "+c.tutor.Explanation,
		func(r rune) bool { return !unicode.IsLetter(r) })
	for _, p := range c.session.Run.Settings().Params() {
		if slices.Contains(words, p.Symbol) {
			keys = append(keys, p.Key)
		}
	}
	return keys, c.tutor.Task.Verb == lesson.Switch
}
