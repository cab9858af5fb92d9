package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// tappable makes anything a button. Fyne's own cannot wrap its text, or hold a plot.
type tappable struct {
	widget.BaseWidget
	content fyne.CanvasObject
	action  func()
}

func newTappable(content fyne.CanvasObject, action func()) *tappable {
	t := &tappable{content: content, action: action}
	t.ExtendBaseWidget(t)
	return t
}

// newCard is a tappable on a background of its own.
func newCard(content fyne.CanvasObject, action func()) *tappable {
	return newTappable(container.NewStack(themed(theme.ColorNameInputBackground), content), action)
}

func themed(colour fyne.ThemeColorName) *backdrop {
	return newBackdrop(6, func() color.Color { return theme.Color(colour) })
}

func (t *tappable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }
func (t *tappable) Tapped(*fyne.PointEvent)             { t.action() }
func (*tappable) Cursor() desktop.Cursor                { return desktop.PointerCursor }

// prose returns a paragraph at the usual size.
func prose(content string, colour fyne.ThemeColorName, bold bool) *widget.RichText {
	t := newText(theme.SizeNameText, colour)
	t.Wrapping, t.segment.Style.TextStyle.Bold, t.segment.Text = fyne.TextWrapWord, bold, content
	return t.RichText
}

func caption(content string) *widget.RichText {
	t := newParagraph(colorMuted)
	t.segment.Text = content
	return t.RichText
}

// tight stacks paragraphs so that their own padding overlaps.
var tight = layout.NewCustomPaddedVBoxLayout(-9)

// entry returns a heading close above its text.
func entry(heading, body string) fyne.CanvasObject {
	return container.New(tight, prose(heading, foreground, true), caption(body))
}
