package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Backdrop is a rectangle that follows the theme.
type Backdrop struct {
	widget.BaseWidget
	rectangle *canvas.Rectangle
	colour    func() color.Color
}

// NewBackdrop asks for the colour afresh whenever it is refreshed.
func NewBackdrop(radius float32, colour func() color.Color) *Backdrop {
	b := &Backdrop{rectangle: canvas.NewRectangle(colour()), colour: colour}
	b.rectangle.CornerRadius = radius
	b.ExtendBaseWidget(b)
	return b
}

// Themed returns a backdrop in one of the theme's colours.
func Themed(radius float32, colour fyne.ThemeColorName) *Backdrop {
	return NewBackdrop(radius, func() color.Color { return theme.Color(colour) })
}

func (b *Backdrop) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.rectangle) }

func (b *Backdrop) Refresh() {
	b.rectangle.FillColor = b.colour()
	b.BaseWidget.Refresh()
}
