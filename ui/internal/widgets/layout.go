package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// SetVisible shows or hides an object, and draws nothing if it is so already.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible && !object.Visible():
		object.Show()
	case !visible && object.Visible():
		object.Hide()
	}
}

// Relayout is for when several parts of a container change size in one frame:
// Fyne then lays out only the parents of the last.
func Relayout(c *fyne.Container) { c.Layout.Layout(c.Objects, c.Size()) }

// sized gives its objects a least size that is worked out afresh, so it follows the theme.
type sized func(own fyne.Size) fyne.Size

// WithWidth gives an object one of the theme's widths.
func WithWidth(name fyne.ThemeSizeName, object fyne.CanvasObject) *fyne.Container {
	return container.New(sized(func(own fyne.Size) fyne.Size { return fyne.NewSize(theme.Size(name), own.Height) }),
		object)
}

// WithLines keeps room for some lines of text, so that what follows does not jump as the text changes.
func WithLines(lines float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(sized(func(own fyne.Size) fyne.Size {
		line := fyne.MeasureText("M", theme.TextSize(), fyne.TextStyle{}).Height + theme.LineSpacing()
		return own.Max(fyne.NewSize(0, lines*line+2*theme.InnerPadding()))
	}), object)
}

func (s sized) MinSize(objects []fyne.CanvasObject) fyne.Size { return s(objects[0].MinSize()) }

func (sized) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// Columns lays objects out in a row, with widths in these proportions.
type Columns []float32

// MinSize implements fyne.Layout.
func (Columns) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, object := range objects {
		size.Height = max(size.Height, object.MinSize().Height)
	}
	return size
}

// Layout implements fyne.Layout.
func (c Columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var total, x float32
	for _, share := range c {
		total += share
	}
	for i, object := range objects {
		width := float32(int(size.Width * c[i] / total))
		object.Move(fyne.NewPos(x, 0))
		object.Resize(fyne.NewSize(width, size.Height))
		x += width
	}
}
