// Package plots is the four live plots, with the zoom and the crosshair that they share.
package plots

import (
	"math"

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
	// RecentOnly and WholeRun are tools, for the frame to place. The second undoes a zoom.
	RecentOnly *widget.Check
	WholeRun   *widget.Button

	session  *state.Session
	lookUp   func(term string)
	scenario *scenarios.Scenario // that the panels were chosen for
	views    [chart.Panels]*widgets.PlotView
	clip     *clipControl
	viewport *viewport
	lower    fyne.CanvasObject
	enlarged chart.Panel
	run      chart.Run // the one on show
}

// New is given the way to the glossary.
func New(s *state.Session, lookUp func(term string)) *Plots {
	p := &Plots{
		session: s, lookUp: lookUp, scenario: s.Experiment().Scenario, enlarged: All,
		clip: newClipControl(s.Redraw), viewport: &viewport{redraw: s.Redraw},
	}
	p.RecentOnly = widgets.NewCheck(widgets.English.Sprintf("Last %d only", engine.RecentIterations), func(on bool) {
		p.viewport.RecentOnly = on
		p.Unzoom()
	})
	p.WholeRun = widget.NewButtonWithIcon("Whole run", theme.ZoomFitIcon(), p.Unzoom)
	var objects []fyne.CanvasObject
	for panel := range chart.Panels {
		view := widgets.NewPlotView(panel)
		view.Corner = &widget.Button{
			Icon: theme.ViewFullScreenIcon(), Importance: widget.LowImportance, OnTapped: func() { p.Toggle(panel) },
		}
		view.Chooser = &widget.Button{
			Icon: theme.MenuDropDownIcon(), Importance: widget.LowImportance,
			OnTapped: func() { p.offerChoices(panel) },
		}
		view.Clickable = func() bool { return p.startKeys(view)[0] != "" }
		view.OnTap = func(at engine.Point) { p.moveStart(p.startKeys(view), at) }
		p.viewport.attach(view)
		p.views[panel], objects = view, append(objects, view)
	}
	p.Content = container.New(p, append(objects, p.clip.content)...)
	return p
}

// SetLower gives what ShowLower is to show. It must be called before that.
func (p *Plots) SetLower(lower fyne.CanvasObject) {
	p.lower = lower
	lower.Hide()
	p.Content.Add(lower)
}

// startKeys returns the settings that a click on the picture sets, if a click sets any.
func (p *Plots) startKeys(view *widgets.PlotView) [2]string {
	if p.run.Snapshot == nil || view.Painter.Panel != chart.Picture {
		return [2]string{}
	}
	plane, _ := p.run.View.Picture(p.run.Snapshot, p.run.Assessment).(picture.Plane)
	return plane.StartKeys
}

func (p *Plots) moveStart(keys [2]string, to engine.Point) {
	// Three decimals are finer than a pixel, and short enough to read in the form.
	rounded := func(value float64) float64 { return math.Round(1e3*value) / 1e3 }
	if keys[0] != "" {
		_, err := p.session.SetProblem(map[string]float64{keys[0]: rounded(to.X), keys[1]: rounded(to.Y)})
		p.session.Note.Refuse(err)
	}
}

// Tick keeps the clip and the zoom up to date, whether or not the plots are on show.
func (p *Plots) Tick(news state.News) {
	if news.Loaded {
		p.RecentOnly.SetChecked(false)
		p.Unzoom()
	}
	if scenario := p.session.Experiment().Scenario; scenario != p.scenario {
		p.scenario, p.viewport.Chosen = scenario, [chart.Panels]picture.Plot{}
	}
	p.clip.advance()
	p.viewport.follow(p.session.Trajectory(), p.session.Frame())
}

// Draw shows the session's frame.
func (p *Plots) Draw(style chart.Style) {
	if p.clip.bind(p.session.Instance().Frames) {
		p.Content.Refresh()
	}
	p.run = p.Run()
	for place, panel := range p.run.Layout() {
		view := p.views[place]
		if view.Painter.Panel != panel {
			view.Painter = chart.Painter{Panel: panel}
		}
		view.Display(style, p.run)
	}
	widgets.PaintTogether(p.views[:])
}

// Run returns the session's frame, as the user is looking at it.
func (p *Plots) Run() chart.Run {
	run := p.session.Run()
	run.Lens = p.viewport.Lens
	run.Frame, run.Update = p.clip.frame(), p.session.Update()
	return run
}

// IsPlayingClip reports whether the pictures move by themselves.
func (p *Plots) IsPlayingClip() bool { return p.clip.isPlaying() }

// Axes returns the scales, which the caller may change before it has the session redraw.
func (p *Plots) Axes() *chart.Lens { return &p.viewport.Lens }

// ShowsMerit reports whether the merit function is drawn.
func (p *Plots) ShowsMerit() bool { return p.viewport.ShowMerit }

// ShowMerit sets that.
func (p *Plots) ShowMerit(on bool) {
	p.viewport.ShowMerit = on
	p.session.Redraw()
}

// IsZoomed reports whether only a stretch of the iterations is on show.
func (p *Plots) IsZoomed() bool { return p.viewport.zoomed() }

// Unzoom shows them all.
func (p *Plots) Unzoom() { p.viewport.unzoom() }

// Enlarged returns the place whose panel fills the page, or All.
func (p *Plots) Enlarged() chart.Panel { return p.enlarged }

// Toggle enlarges the panel in a place, or restores it.
func (p *Plots) Toggle(panel chart.Panel) {
	if p.enlarged == panel {
		panel = All
	}
	p.Enlarge(panel)
}

// Enlarge shows the panel of one place, or All.
func (p *Plots) Enlarge(panel chart.Panel) {
	p.enlarged = panel
	icon := theme.ViewRestoreIcon()
	if panel == All {
		icon = theme.ViewFullScreenIcon()
	}
	for i, view := range p.views {
		widgets.SetVisible(view, panel == chart.Panel(i) || panel == All && (i < 2 || !p.showsLower()))
		view.Corner.SetIcon(icon)
	}
	p.Content.Refresh()
}

// ShowLower puts what SetLower gave in place of the lower two panels, or takes it away.
func (p *Plots) ShowLower(visible bool) {
	widgets.SetVisible(p.lower, visible)
	p.Enlarge(All)
}

func (p *Plots) showsLower() bool { return p.lower != nil && p.lower.Visible() }

// Close stops the replay that a zoom may have begun.
func (p *Plots) Close() { p.viewport.replay.Stop() }
