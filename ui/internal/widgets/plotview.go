package widgets

import (
	"image"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// PlotView shows one figure, and reports the pointer in that figure's own coordinates.
type PlotView struct {
	widget.BaseWidget
	Raster *canvas.Raster
	// These stand at the two ends of the title, and a click on the title is one on the chooser. Both may be nil.
	Chooser, Corner *widget.Button

	// Any of these may be nil. OnPoint is given nil as the pointer leaves the axes.
	OnPoint   func(*engine.Point)
	OnTap     func(engine.Point)
	OnScroll  func(at engine.Point, notches float64)
	OnDrag    func(shareOfWidth float64)
	Clickable func() bool
	// OnGrab is told where a drag begins. It returns what to do with each move, or nil to leave the drag to OnDrag.
	OnGrab   func(from engine.Point) (move func(to engine.Point))
	OnDrop   func()
	dragging bool
	move     func(to engine.Point)

	Painter chart.Painter
	style   chart.Style
	subject chart.Subject
	img     *image.RGBA
	painted bool      // img shows the subject
	size    fyne.Size // that img was painted for
}

// NewPlotView shows nothing until it is given a subject.
func NewPlotView(panel chart.Panel) *PlotView {
	v := &PlotView{Painter: chart.Painter{Panel: panel}}
	v.Raster = canvas.NewRaster(v.Paint)
	v.Raster.ScaleMode = canvas.ImageScalePixels
	v.ExtendBaseWidget(v)
	return v
}

func (v *PlotView) CreateRenderer() fyne.WidgetRenderer {
	if v.Corner == nil {
		return widget.NewSimpleRenderer(v.Raster)
	}
	title := NewTappable(layout.NewSpacer(), v.Chooser.OnTapped)
	row := Arranged(NoRoom, func(size fyne.Size) {
		side := theme.IconInlineSize() + 4
		Place(v.Corner, size.Width-side-4, 0, side, side)
		Place(title, 0, 0, size.Width/2, side)
		Place(v.Chooser, 4, 0, side, side)
	}, v.Corner, title, v.Chooser)
	return widget.NewSimpleRenderer(container.NewStack(v.Raster, row))
}

// Display draws a subject at the next frame.
func (v *PlotView) Display(style chart.Style, subject chart.Subject) {
	v.style, v.subject, v.painted = style, subject, false
	if v.Visible() {
		v.Raster.Refresh()
	}
}

// Subject returns what is on show, or nil, and its style.
func (v *PlotView) Subject() (chart.Subject, chart.Style) { return v.subject, v.style }

// Paint is called by Fyne, at the device's resolution, just before it copies the
// image to the screen. So the image is never drawn into while it is in use.
func (v *PlotView) Paint(width, height int) image.Image {
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); v.img == nil || v.img.Rect != bounds {
		v.img, v.painted = image.NewRGBA(bounds), false
	}
	if !v.painted && v.subject != nil && width > 0 && v.Raster.Size().Width > 0 {
		v.Painter.Paint(v.img, float64(width)/float64(v.Raster.Size().Width), v.style, v.subject)
		v.painted, v.size = true, v.Raster.Size()
	}
	return v.img
}

// PaintTogether paints some views on all cores, at the sizes that they last had, so that Fyne finds them ready.
func PaintTogether(views []*PlotView) {
	var painters sync.WaitGroup
	for _, v := range views {
		if v.Visible() && v.img != nil && v.Raster.Size() == v.size {
			painters.Go(func() {
				// A plot that panics is left unpainted. It then panics again on the window's goroutine, where the
				// user's work is saved on the way out.
				defer func() { _ = recover() }()
				v.Paint(v.img.Rect.Dx(), v.img.Rect.Dy())
			})
		}
	}
	painters.Wait()
}

func (v *PlotView) locate(at fyne.Position) (engine.Point, bool) {
	return v.Painter.Locate(float64(at.X), float64(v.Size().Height-at.Y))
}

func (v *PlotView) Tapped(event *fyne.PointEvent) {
	if point, inside := v.locate(event.Position); inside && v.OnTap != nil {
		v.OnTap(point)
	}
}

func (v *PlotView) MouseIn(event *desktop.MouseEvent) { v.MouseMoved(event) }

func (v *PlotView) MouseMoved(event *desktop.MouseEvent) {
	if point, inside := v.locate(event.Position); inside && v.OnPoint != nil {
		v.OnPoint(&point)
	} else {
		v.MouseOut()
	}
}

func (v *PlotView) MouseOut() {
	if v.OnPoint != nil {
		v.OnPoint(nil)
	}
}

func (v *PlotView) Scrolled(event *fyne.ScrollEvent) {
	if point, inside := v.locate(event.Position); inside && v.OnScroll != nil {
		v.OnScroll(point, min(max(float64(event.Scrolled.DY)/10, -1), 1))
	}
}

func (v *PlotView) Dragged(event *fyne.DragEvent) {
	if from, inside := v.locate(event.Position.Subtract(event.Dragged)); !v.dragging && inside && v.OnGrab != nil {
		v.move = v.OnGrab(from)
	}
	v.dragging = true
	if to, inside := v.locate(event.Position); v.move != nil && inside {
		v.move(to)
	} else if v.move == nil && v.OnDrag != nil {
		v.OnDrag(float64(event.Dragged.DX) / v.Painter.Width())
	}
}

func (v *PlotView) DragEnd() {
	if v.move != nil {
		v.OnDrop()
	}
	v.dragging, v.move = false, nil
}

func (v *PlotView) Cursor() desktop.Cursor {
	if v.Clickable != nil && v.Clickable() {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}
