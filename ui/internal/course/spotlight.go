package course

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/ui/internal/widgets"
)

// spotlight draws a ring around a control. It lies over the whole window, and takes no clicks.
type spotlight struct {
	content *fyne.Container
	ring    *canvas.Rectangle
}

func newSpotlight() *spotlight {
	ring := &canvas.Rectangle{FillColor: color.Transparent, StrokeWidth: 3, CornerRadius: 8}
	ring.Hide()
	return &spotlight{content: container.NewWithoutLayout(ring), ring: ring}
}

// shine follows the target, which may be nil, as the window's layout moves it.
func (s *spotlight) shine(target fyne.CanvasObject) {
	widgets.SetVisible(s.ring, target != nil)
	if target == nil {
		return
	}
	const margin = 4
	locate := fyne.CurrentApp().Driver().AbsolutePositionForObject
	place := locate(target).Subtract(locate(s.content)).SubtractXY(margin, margin)
	size := target.Size().AddWidthHeight(2*margin, 2*margin)
	colour := theme.Color(theme.ColorNameWarning)
	if place != s.ring.Position() || size != s.ring.Size() || colour != s.ring.StrokeColor {
		s.ring.StrokeColor = colour
		s.ring.Move(place)
		s.ring.Resize(size)
		s.ring.Refresh()
	}
}
