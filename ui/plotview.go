package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
)

// plotView shows one panel.
type plotView struct {
	widget.BaseWidget
	raster    *canvas.Raster
	corner    *widget.Button
	moveStart func(keys [2]string, to engine.Point)

	painter chart.Painter
	style   chart.Style
	run     chart.Run
	img     *image.RGBA
}

func newPlotView(panel chart.Panel, toggleSize func(), moveStart func([2]string, engine.Point)) *plotView {
	v := &plotView{painter: chart.Painter{Panel: panel}, moveStart: moveStart}
	v.raster = canvas.NewRaster(v.paint)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.corner = &widget.Button{Icon: theme.ViewFullScreenIcon(), Importance: widget.LowImportance, OnTapped: toggleSize}
	v.ExtendBaseWidget(v)
	return v
}

func (v *plotView) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(v.raster, container.New(inCorner{}, v.corner)))
}

func (v *plotView) show(style chart.Style, run chart.Run) {
	v.style, v.run = style, run
	if v.Visible() {
		v.raster.Refresh()
	}
}

// paint is called by Fyne, at the device's resolution, just before it copies the
// image to the screen. So the image is never drawn into while it is in use.
func (v *plotView) paint(width, height int) image.Image {
	if bounds := image.Rect(0, 0, max(width, 1), max(height, 1)); v.img == nil || v.img.Rect != bounds {
		v.img = image.NewRGBA(bounds)
	}
	if v.run.Snapshot != nil && width > 0 {
		v.painter.Paint(v.img, float64(width)/float64(v.Size().Width), v.style, v.run)
	}
	return v.img
}

// startKeys returns the settings that a click on this plot sets, if a click sets any.
func (v *plotView) startKeys() (keys [2]string, ok bool) {
	if v.painter.Panel != chart.Picture || v.run.Snapshot == nil {
		return keys, false
	}
	plane, _ := v.run.View.Picture(v.run.Snapshot, v.run.Assessment).(picture.Plane)
	return plane.StartKeys, plane.StartKeys[0] != ""
}

func (v *plotView) Tapped(event *fyne.PointEvent) {
	keys, ok := v.startKeys()
	point, inside := v.painter.Locate(float64(event.Position.X), float64(v.Size().Height-event.Position.Y))
	if ok && inside {
		// Three decimals are finer than a pixel, and short enough to read in the form.
		v.moveStart(keys, engine.Point{X: math.Round(1e3*point.X) / 1e3, Y: math.Round(1e3*point.Y) / 1e3})
	}
}

func (v *plotView) Cursor() desktop.Cursor {
	if _, ok := v.startKeys(); ok {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// inCorner puts a button at the right end of a plot's title row.
type inCorner struct{}

func (inCorner) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (inCorner) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	side := theme.IconInlineSize() + 4
	objects[0].Resize(fyne.NewSquareSize(side))
	objects[0].Move(fyne.NewPos(size.Width-side-4, 0))
}
