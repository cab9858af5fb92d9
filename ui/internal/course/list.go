package course

import (
	"fmt"
	"io/fs"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/assets"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/widgets"
)

// ShowList leaves any lesson for the list of them all, with the keyboard on the first that is not finished.
func (c *Course) ShowList() {
	if c.all == nil {
		folder, _ := fs.Sub(assets.Lessons, "lessons")
		all, err := lesson.ReadAll(folder)
		c.session.Note.Refuse(err)
		c.all = all
	}
	c.Close()
	c.open, c.tutor = nil, nil
	isUnfinished := func(one *lesson.Lesson) bool { return !c.window.Store.HasFinished(one.Title) }
	c.cursor = max(slices.IndexFunc(c.all, isUnfinished), 0)
	c.window.PlacePanel()
	c.showList()
}

func (c *Course) showList() {
	var cards []fyne.CanvasObject
	for i, one := range c.all {
		title := fmt.Sprint(i+1, ". ", one.Title)
		if c.window.Store.HasFinished(one.Title) {
			title += "  ✓"
		}
		face := widgets.Titled(title, one.Summary)
		if i == c.cursor {
			face = container.NewStack(widgets.Themed(6, theme.ColorNameSelection), face)
		}
		cards = append(cards, widgets.NewCard(face, func() { c.Begin(one) }))
	}
	c.show(append(cards, widget.NewButton("Open a lesson of your own…", c.window.ChooseLesson))...)
	if len(cards) > 0 {
		card := cards[c.cursor]
		c.scroll.ScrollToOffset(fyne.NewPos(0, max(card.Position().Y+card.Size().Height-c.scroll.Size().Height, 0)))
	}
}
