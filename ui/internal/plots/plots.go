// Package plots is the four live plots, with the zoom and the crosshair that they share.
package plots

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// All, instead of a place, means that none is enlarged.
const All = chart.Panels

// Plots is the four panels, or one of them enlarged. Something else may take the place of the lower two.
type Plots struct {
	Content *fyne.Container
	// RecentOnly and WholeRun are tools, for the main window to place. The second undoes a zoom.
	RecentOnly *widget.Check
	WholeRun   *widget.Button

	document       *state.Document
	run            *state.LiveRun
	studies        *state.Studies
	note           *state.Note
	lookUp         func(term string)
	scenario       *scenarios.Scenario // that the panels were chosen for
	views          [chart.Panels]*widgets.PlotView
	clip           *clipControl
	viewport       *viewport
	lower          fyne.CanvasObject
	formulas       fyne.CanvasObject
	formulasHeight func(width float32) float32
	only           []chart.Panel // the places on show, or nil for all
	dragged        bool          // whether the drag in hand has moved its handle yet
	drawn          chart.Run     // the one on show
}

// New returns the plots. lookUp opens the glossary at a term.
func New(
	document *state.Document, run *state.LiveRun, studies *state.Studies, note *state.Note, lookUp func(term string),
) *Plots {
	p := &Plots{
		document: document, run: run, studies: studies, note: note, lookUp: lookUp, scenario: run.Experiment().Scenario,
		clip: newClipControl(run.Redraw), viewport: &viewport{redraw: run.Redraw},
	}
	p.RecentOnly = widgets.NewCheck(widgets.English.Sprintf("Last %d only", engine.RecentIterations), func(on bool) {
		p.viewport.RecentOnly = on
		p.Unzoom()
	})
	p.WholeRun = widget.NewButtonWithIcon("Whole run", theme.ZoomFitIcon(), p.Unzoom)
	var objects []fyne.CanvasObject
	for panel := range chart.Panels {
		view := widgets.NewPlotView(panel)
		view.Corner = widgets.NewIconButton(theme.ViewFullScreenIcon(), func() { p.Toggle(panel) })
		view.Chooser = widgets.NewIconButton(theme.MenuDropDownIcon(), func() { p.offerChoices(panel) })
		p.attachHandles(view)
		p.viewport.attach(view)
		p.views[panel], objects = view, append(objects, view)
	}
	p.Content = container.New(p, append(objects, p.clip.content)...)
	return p
}

// SetCards gives what ShowLower and ShowFormulas are to show, and the height that the formulas need at a width. It
// must be called before those.
func (p *Plots) SetCards(lower, formulas fyne.CanvasObject, formulasHeight func(width float32) float32) {
	p.lower, p.formulas, p.formulasHeight = lower, formulas, formulasHeight
	for _, card := range []fyne.CanvasObject{lower, formulas} {
		card.Hide()
		p.Content.Add(card)
	}
}

// Tick keeps the clip and the zoom up to date, whether or not the plots are on show.
func (p *Plots) Tick(news state.News) {
	if news.Loaded {
		p.RecentOnly.SetChecked(false)
		p.Unzoom()
		widgets.Relayout(p.Content)
	}
	if scenario := p.run.Experiment().Scenario; scenario != p.scenario {
		p.scenario, p.viewport.Chosen = scenario, [chart.Panels]picture.Plot{}
	}
	p.clip.advance()
	p.viewport.follow(p.run.Trajectory(), p.run.Frame())
}

// Draw shows the run's frame.
func (p *Plots) Draw(style chart.Style) {
	if p.clip.bind(p.run.Instance().Frames) {
		p.Content.Refresh()
	}
	p.drawn = p.Run()
	for place, panel := range p.drawn.Layout() {
		view := p.views[place]
		if view.Painter.Panel != panel {
			view.Painter = chart.Painter{Panel: panel}
		} else if panel == chart.Eigenvalues && p.showsSameEigenvalues(view, style) {
			continue
		}
		view.Display(style, p.drawn)
	}
	widgets.PaintTogether(p.views[:])
}

// DrawEigenvalues is Draw for when only the eigenvalues have changed.
func (p *Plots) DrawEigenvalues(style chart.Style) {
	p.drawn = p.Run()
	for _, view := range p.views {
		if view.Painter.Panel == chart.Eigenvalues {
			view.Display(style, p.drawn)
		}
	}
}

// showsSameEigenvalues spares a redraw: they change with the settings, not with each iteration.
func (p *Plots) showsSameEigenvalues(view *widgets.PlotView, style chart.Style) bool {
	subject, drawnIn := view.Subject()
	drawn, _ := subject.(chart.Run)
	e := p.drawn.Explanation
	return e != nil && e.Eigenvalues != nil && e == drawn.Explanation && style == drawnIn
}

// Run returns the run's frame, as the user is looking at it.
func (p *Plots) Run() chart.Run {
	run := p.studies.Chart()
	run.Lens = p.viewport.Lens
	run.Frame, run.Update = p.clip.frame(), p.run.Update()
	return run
}

// IsPlayingClip reports whether the pictures move by themselves.
func (p *Plots) IsPlayingClip() bool { return p.clip.isPlaying() }

// Axes returns the scales, which the caller may change before it has the run redraw.
func (p *Plots) Axes() *chart.Lens { return &p.viewport.Lens }

// ShowsMerit reports whether the merit function is drawn.
func (p *Plots) ShowsMerit() bool { return p.viewport.ShowMerit }

// ShowMerit adds the merit function to the plot of the objective, or takes it away.
func (p *Plots) ShowMerit(on bool) {
	p.viewport.ShowMerit = on
	p.run.Redraw()
}

// IsZoomed reports whether only a stretch of the iterations is on show.
func (p *Plots) IsZoomed() bool { return p.viewport.zoomed() }

// Unzoom shows all the iterations.
func (p *Plots) Unzoom() {
	p.viewport.Zoom = engine.Span{}
	p.run.Redraw()
}

// Enlarged returns the place whose panel fills the page, or All.
func (p *Plots) Enlarged() chart.Panel {
	if len(p.only) == 1 {
		return p.only[0]
	}
	return All
}

// Toggle enlarges the panel in a place, or restores it.
func (p *Plots) Toggle(panel chart.Panel) {
	if slices.Contains(p.only, panel) {
		panel = All
	}
	p.Enlarge(panel)
}

// Enlarge shows the panel of one place, or All.
func (p *Plots) Enlarge(place chart.Panel) {
	p.only = nil
	if place != All {
		p.only = []chart.Panel{place}
	}
	p.arrange()
}

func (p *Plots) places() []chart.Panel {
	switch {
	case p.only != nil:
		return p.only
	case p.showsLower():
		return []chart.Panel{chart.Objective, chart.Feasibility}
	}
	return []chart.Panel{chart.Objective, chart.Feasibility, chart.Pattern, chart.Picture}
}

func (p *Plots) arrange() {
	icon := theme.ViewRestoreIcon()
	if p.only == nil {
		icon = theme.ViewFullScreenIcon()
	}
	for place, view := range p.views {
		widgets.SetVisible(view, slices.Contains(p.places(), chart.Panel(place)))
		view.Corner.SetIcon(icon)
	}
	p.Content.Refresh()
	p.run.Redraw()
}

// ShowFormulas puts the formulas beside the plots, or takes them away.
func (p *Plots) ShowFormulas(visible bool) {
	widgets.SetVisible(p.formulas, visible && !p.showsLower())
	p.arrange()
}

// ShowsFormulas reports whether the formulas stand beside the picture.
func (p *Plots) ShowsFormulas() bool { return p.formulas != nil && p.formulas.Visible() }

// ShowLower puts the first card of SetCards in place of the lower two panels, or takes it away.
func (p *Plots) ShowLower(visible bool) {
	widgets.SetVisible(p.lower, visible)
	p.ShowFormulas(false)
	p.Enlarge(All)
}

func (p *Plots) showsLower() bool { return p.lower != nil && p.lower.Visible() }

// Close stops the replay that a zoom may have begun.
func (p *Plots) Close() { p.viewport.replay.Stop() }
