package plots

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
	"admmlab/ui/internal/widgets"
)

// This file chooses which panel stands in each of the four places.

// choices lists the panels that the run has, and then the way to the glossary.
func (p *Plots) choices(place chart.Panel) *fyne.Menu {
	run, menu := p.Run(), fyne.NewMenu("")
	shown := run.Layout()[place]
	for _, panel := range run.Panels() {
		menu.Items = append(menu.Items, &fyne.MenuItem{
			Label: widgets.Capitalised(run.TitleOf(panel)), Checked: panel == shown,
			Action: func() { p.Choose(place, panel) },
		})
	}
	if shown != chart.Picture && shown.Title() != "" {
		menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem("What does this plot show?", func() { p.lookUp(shown.Title()) }))
	}
	return menu
}

func (p *Plots) offerChoices(place chart.Panel) {
	chooser := p.views[place].Chooser
	if c := fyne.CurrentApp().Driver().CanvasForObject(chooser); c != nil {
		widget.ShowPopUpMenuAtRelativePosition(p.choices(place), c, fyne.NewPos(0, chooser.Size().Height), chooser)
	}
}

// Choose puts a panel in a place, until another scenario is opened.
func (p *Plots) Choose(place, panel chart.Panel) {
	p.viewport.Chosen[place] = picture.Plot(p.Run().NameOf(panel))
	p.run.Redraw()
}

// reveal returns the place of a panel. One that is not on show goes to its usual place, or else to the first that
// is not taken.
func (p *Plots) reveal(panel chart.Panel, taken ...chart.Panel) (place chart.Panel) {
	layout := p.Run().Layout()
	if i := slices.Index(layout[:], panel); i >= 0 {
		return chart.Panel(i)
	}
	if panel < chart.Panels && !slices.Contains(taken, panel) {
		place = panel
	}
	for slices.Contains(taken, place) {
		place++
	}
	p.Choose(place, panel)
	return place
}

// ShowOnly gives the page to some panels. With none, it goes back to the scenario's own four.
func (p *Plots) ShowOnly(panels ...chart.Panel) {
	p.viewport.Chosen, p.only = [chart.Panels]picture.Plot{}, nil
	for _, panel := range panels {
		p.only = append(p.only, p.reveal(panel, p.only...))
	}
	p.arrange()
}

// ShowEigenvalues reveals the eigenvalues, or gives their place back to the scenario's own plot.
func (p *Plots) ShowEigenvalues(visible bool) {
	if visible {
		if !slices.Contains(p.places(), p.reveal(chart.Eigenvalues)) {
			p.Enlarge(All)
		}
		return
	}
	for place, name := range p.viewport.Chosen {
		if name == picture.EigenvaluesPlot {
			p.viewport.Chosen[place] = ""
		}
	}
	p.run.Redraw()
}

// Shows reports whether a panel has a place.
func (p *Plots) Shows(panel chart.Panel) bool {
	layout := p.Run().Layout()
	return slices.Contains(layout[:], panel)
}
