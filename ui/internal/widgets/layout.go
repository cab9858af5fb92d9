package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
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

// Padded puts margins around an object.
func Padded(top, bottom, left, right float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(top, bottom, left, right), object)
}

// Stacked puts objects one under another, with a gap between them.
func Stacked(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Place moves and resizes an object.
func Place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// Arranged returns a container that is laid out by a function. Its least size is worked out afresh, so it follows the
// theme.
func Arranged(least func() fyne.Size, arrange func(fyne.Size), objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(funcLayout{least, arrange}, objects...)
}

// NoRoom is the least size of something that only lies over something else.
func NoRoom() fyne.Size { return fyne.Size{} }

type funcLayout struct {
	least   func() fyne.Size
	arrange func(fyne.Size)
}

func (l funcLayout) MinSize([]fyne.CanvasObject) fyne.Size        { return l.least() }
func (l funcLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) { l.arrange(size) }

// WithWidth gives an object one of the theme's widths.
func WithWidth(name fyne.ThemeSizeName, object fyne.CanvasObject) *fyne.Container {
	least := func() fyne.Size { return fyne.NewSize(theme.Size(name), object.MinSize().Height) }
	return Arranged(least, object.Resize, object)
}

// WithLines keeps room for some lines of text, so that what follows does not jump as the text changes.
func WithLines(lines float32, object fyne.CanvasObject) *fyne.Container {
	return Arranged(func() fyne.Size {
		line := fyne.MeasureText("M", theme.TextSize(), fyne.TextStyle{}).Height + theme.LineSpacing()
		return object.MinSize().Max(fyne.NewSize(0, lines*line+2*theme.InnerPadding()))
	}, object.Resize, object)
}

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
		Place(object, x, 0, width, size.Height)
		x += width
	}
}
