package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Tappable makes anything a button. Fyne's own cannot wrap its text, or hold a plot.
type Tappable struct {
	widget.BaseWidget
	content fyne.CanvasObject
	action  func()
}

// NewTappable does the action on a click.
func NewTappable(content fyne.CanvasObject, action func()) *Tappable {
	t := &Tappable{content: content, action: action}
	t.ExtendBaseWidget(t)
	return t
}

// NewCard is a tappable on a background of its own.
func NewCard(content fyne.CanvasObject, action func()) *Tappable {
	return NewTappable(container.NewStack(Themed(6, theme.ColorNameInputBackground), content), action)
}

func (t *Tappable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }
func (t *Tappable) Tapped(*fyne.PointEvent)             { t.action() }
func (*Tappable) Cursor() desktop.Cursor                { return desktop.PointerCursor }

// NewIconButton returns a button that is only an icon, with no background.
func NewIconButton(icon fyne.Resource, action func()) *widget.Button {
	return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: action}
}
