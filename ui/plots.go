package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// allPanels, in place of a panel, means that none is enlarged.
const allPanels = chart.Panels

// plots is the four panels, or one of them enlarged.
type plots struct {
	content  *fyne.Container
	views    [chart.Panels]*plotView
	film     *film
	enlarged chart.Panel
}

func newPlots(moveStart func([2]string, engine.Point), redraw func()) *plots {
	p := &plots{enlarged: allPanels, film: newFilm(redraw)}
	var objects []fyne.CanvasObject
	for panel := range chart.Panels {
		p.views[panel] = newPlotView(panel, func() { p.toggle(panel) }, moveStart)
		objects = append(objects, p.views[panel])
	}
	p.content = container.New(p, append(objects, p.film.content)...)
	return p
}

func (p *plots) show(style chart.Style, run chart.Run) {
	if p.film.bind(run.View.Frames) {
		p.content.Refresh()
	}
	run.Frame = p.film.frame()
	for _, view := range p.views {
		view.show(style, run)
	}
}

func (p *plots) toggle(panel chart.Panel) {
	if p.enlarged == panel {
		panel = allPanels
	}
	p.enlarge(panel)
}

func (p *plots) enlarge(panel chart.Panel) {
	p.enlarged = panel
	icon := theme.ViewRestoreIcon()
	if panel == allPanels {
		icon = theme.ViewFullScreenIcon()
	}
	for i, view := range p.views {
		setVisible(view, panel == allPanels || panel == chart.Panel(i))
		view.corner.SetIcon(icon)
	}
	p.content.Refresh()
}

// MinSize implements fyne.Layout.
func (p *plots) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(560, 340) }

// Layout implements fyne.Layout. Whole numbers keep the plots on the pixel grid, and sharp.
func (p *plots) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if control := p.film.content; control.Visible() {
		height := control.MinSize().Height
		size.Height -= height
		control.Move(fyne.NewPos(size.Width/2, size.Height))
		control.Resize(fyne.NewSize(size.Width/2, height))
	}
	if p.enlarged != allPanels {
		objects[p.enlarged].Move(fyne.Position{})
		objects[p.enlarged].Resize(fyne.NewSize(float32(int(size.Width)), float32(int(size.Height))))
		return
	}
	const gap = 4
	cell := fyne.NewSize(float32(int((size.Width-gap)/2)), float32(int((size.Height-gap)/2)))
	for i, object := range objects[:chart.Panels] {
		object.Move(fyne.NewPos(float32(i%2)*(cell.Width+gap), float32(i/2)*(cell.Height+gap)))
		object.Resize(cell)
	}
}
