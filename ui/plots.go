package ui

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
)

// allPanels, in place of a panel, means that none is enlarged.
const allPanels = chart.Panels

// plots is the four panels, or one of them enlarged. Something else may take the place of the lower two.
type plots struct {
	content  *fyne.Container
	views    [chart.Panels]*plotView
	film     *film
	lens     *lens
	lower    fyne.CanvasObject
	enlarged chart.Panel
	run      chart.Run // the one on show
}

func newPlots(lower fyne.CanvasObject, moveStart func([2]string, engine.Point), redraw func(), lookUp func(string)) *plots {
	p := &plots{enlarged: allPanels, film: newFilm(redraw), lens: &lens{redraw: redraw}, lower: lower}
	var objects []fyne.CanvasObject
	for panel := range chart.Panels {
		view := newPlotView(panel)
		view.corner = &widget.Button{Icon: theme.ViewFullScreenIcon(), Importance: widget.LowImportance, OnTapped: func() { p.toggle(panel) }}
		if p.lens.attach(view); panel != chart.Picture {
			view.title = newTappable(layout.NewSpacer(), func() { lookUp(chart.PanelNames[panel]) })
		}
		p.views[panel], objects = view, append(objects, view)
	}
	p.views[chart.Picture].clickable = func() bool { return p.startKeys()[0] != "" }
	p.views[chart.Picture].onTap = func(at engine.Point) {
		if keys := p.startKeys(); keys[0] != "" {
			// Three decimals are finer than a pixel, and short enough to read in the form.
			moveStart(keys, engine.Point{X: math.Round(1e3*at.X) / 1e3, Y: math.Round(1e3*at.Y) / 1e3})
		}
	}
	lower.Hide()
	p.content = container.New(p, append(objects, p.film.content, lower)...)
	return p
}

// startKeys returns the settings that a click on the picture sets, if a click sets any.
func (p *plots) startKeys() [2]string {
	if p.run.Snapshot == nil {
		return [2]string{}
	}
	plane, _ := p.run.View.Picture(p.run.Snapshot, p.run.Assessment).(picture.Plane)
	return plane.StartKeys
}

func (p *plots) show(style chart.Style, run chart.Run) {
	if p.film.bind(run.View.Frames) {
		p.content.Refresh()
	}
	run.Lens = p.lens.Lens
	run.Frame = p.film.frame()
	p.run = run
	for _, view := range p.views {
		view.show(style, run)
	}
	paintTogether(p.views[:])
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
		setVisible(view, panel == chart.Panel(i) || panel == allPanels && (i < 2 || !p.lower.Visible()))
		view.corner.SetIcon(icon)
	}
	p.content.Refresh()
}

func (p *plots) showLower(visible bool) {
	setVisible(p.lower, visible)
	p.enlarge(allPanels)
}

// MinSize implements fyne.Layout.
func (p *plots) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(460, 280) }

// Layout implements fyne.Layout. Whole numbers keep the plots on the pixel grid, and sharp.
func (p *plots) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const gap = 4
	place := func(object fyne.CanvasObject, x, y, width, height float32) {
		object.Move(fyne.NewPos(float32(int(x)), float32(int(y))))
		object.Resize(fyne.NewSize(float32(int(width)), float32(int(height))))
	}
	if control := p.film.content; control.Visible() {
		size.Height -= control.MinSize().Height
		place(control, size.Width/2, size.Height, size.Width/2, control.MinSize().Height)
	}
	width, height := (size.Width-gap)/2, (size.Height-gap)/2
	if p.lower.Visible() {
		height = 0.45 * size.Height
		place(p.lower, 0, height+gap, size.Width, size.Height-height-gap)
		size.Height = height
	}
	if p.enlarged != allPanels {
		place(p.views[p.enlarged], 0, 0, size.Width, size.Height)
		return
	}
	for i, view := range p.views {
		place(view, float32(i%2)*(width+gap), float32(i/2)*(height+gap), width, height)
	}
}
