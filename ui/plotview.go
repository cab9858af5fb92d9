package ui

import (
	"image"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// plotView shows one figure, and reports the pointer in that figure's own coordinates.
type plotView struct {
	widget.BaseWidget
	raster *canvas.Raster
	corner *widget.Button // may be nil
	title  *tappable      // lies over the title; may be nil

	// Any of these may be nil. onPoint is given nil as the pointer leaves the axes.
	onPoint   func(*engine.Point)
	onTap     func(engine.Point)
	onScroll  func(at engine.Point, notches float64)
	onDrag    func(shareOfWidth float64)
	clickable func() bool

	painter chart.Painter
	style   chart.Style
	subject chart.Subject
	img     *image.RGBA
	painted bool      // img shows the subject
	size    fyne.Size // that img was painted for
}

func newPlotView(panel chart.Panel) *plotView {
	v := &plotView{painter: chart.Painter{Panel: panel}}
	v.raster = canvas.NewRaster(v.paint)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.ExtendBaseWidget(v)
	return v
}

func (v *plotView) CreateRenderer() fyne.WidgetRenderer {
	if v.corner == nil {
		return widget.NewSimpleRenderer(v.raster)
	}
	row := container.New(titleRow{}, v.corner)
	if v.title != nil {
		row.Add(v.title)
	}
	return widget.NewSimpleRenderer(container.NewStack(v.raster, row))
}

func (v *plotView) show(style chart.Style, subject chart.Subject) {
	v.style, v.subject, v.painted = style, subject, false
	if v.Visible() {
		v.raster.Refresh()
	}
}

// paint is called by Fyne, at the device's resolution, just before it copies the
// image to the screen. So the image is never drawn into while it is in use.
func (v *plotView) paint(width, height int) image.Image {
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); v.img == nil || v.img.Rect != bounds {
		v.img, v.painted = image.NewRGBA(bounds), false
	}
	if !v.painted && v.subject != nil && width > 0 && v.raster.Size().Width > 0 {
		v.painter.Paint(v.img, float64(width)/float64(v.raster.Size().Width), v.style, v.subject)
		v.painted, v.size = true, v.raster.Size()
	}
	return v.img
}

// paintTogether paints some views on all cores, at the sizes that they last had, so that Fyne finds them ready.
func paintTogether(views []*plotView) {
	var painters sync.WaitGroup
	for _, v := range views {
		if v.Visible() && v.img != nil && v.raster.Size() == v.size {
			painters.Go(func() { v.paint(v.img.Rect.Dx(), v.img.Rect.Dy()) })
		}
	}
	painters.Wait()
}

func (v *plotView) locate(at fyne.Position) (engine.Point, bool) {
	return v.painter.Locate(float64(at.X), float64(v.Size().Height-at.Y))
}

func (v *plotView) Tapped(event *fyne.PointEvent) {
	if point, inside := v.locate(event.Position); inside && v.onTap != nil {
		v.onTap(point)
	}
}

func (v *plotView) MouseIn(event *desktop.MouseEvent) { v.MouseMoved(event) }

func (v *plotView) MouseMoved(event *desktop.MouseEvent) {
	if point, inside := v.locate(event.Position); inside && v.onPoint != nil {
		v.onPoint(&point)
	} else {
		v.MouseOut()
	}
}

func (v *plotView) MouseOut() {
	if v.onPoint != nil {
		v.onPoint(nil)
	}
}

func (v *plotView) Scrolled(event *fyne.ScrollEvent) {
	if point, inside := v.locate(event.Position); inside && v.onScroll != nil {
		v.onScroll(point, min(max(float64(event.Scrolled.DY)/10, -1), 1))
	}
}

func (v *plotView) Dragged(event *fyne.DragEvent) {
	if v.onDrag != nil {
		v.onDrag(float64(event.Dragged.DX) / v.painter.Width())
	}
}

func (*plotView) DragEnd() {}

func (v *plotView) Cursor() desktop.Cursor {
	if v.clickable != nil && v.clickable() {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// titleRow puts a button at the right end of a plot's title row, and anything else over its left half.
type titleRow struct{}

func (titleRow) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (titleRow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	side := theme.IconInlineSize() + 4
	objects[0].Resize(fyne.NewSquareSize(side))
	objects[0].Move(fyne.NewPos(size.Width-side-4, 0))
	for _, other := range objects[1:] {
		other.Resize(fyne.NewSize(size.Width/2, side))
	}
}
