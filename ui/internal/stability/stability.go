// Package stability is the tab with the stability map. It computes only while it is on show.
package stability

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Map is the tab.
type Map struct {
	Content                    fyne.CanvasObject
	run                        *state.LiveRun
	studies                    *state.Studies
	note                       *state.Note
	across, up, shading, limit *widget.Select
	halt                       *widget.Button
	family                     *widget.Check
	span                       *widgets.ValueBox
	shown                      engine.Span // by the colour bar, or zero to fit it
	view                       *widgets.PlotView
	preview                    *preview

	solver              *scenarios.Solver // that the lists are for
	params              []engine.Param
	instance            *scenarios.Instance
	grid                *study.Map      // nil if the solver has no slider
	over                *study.Family   // that it was begun on, or nil
	from                engine.Settings // the live run's, when it was begun
	filling, predicting *state.Job[struct{}]
	halted              bool
	staleAt             time.Time // when the map stopped matching the other sliders, or zero

	drawn   mapKey
	drawnAt time.Time
	present engine.Settings
}

// A mapKey is what the picture depends on, besides the present settings.
type mapKey struct {
	grid      *study.Map
	filled    int
	predicted bool
	shading   string
	span      engine.Span
	hover     *study.Cell
	style     chart.Style
}

// While it fills, the map is redrawn this often. It waits this long for a slider to stop.
const redrawInterval, sliderWait = 80 * time.Millisecond, 300 * time.Millisecond

// New returns the tab, with no map yet.
func New(document *state.Document, run *state.LiveRun, studies *state.Studies, note *state.Note) *Map {
	m := &Map{run: run, studies: studies, note: note, view: widgets.NewPlotView(0), preview: newPreview()}
	anew := func(int) { m.begin() }
	m.across = widgets.NewChoice(func(int) { m.chooseAxis(m.across, m.up) })
	m.up = widgets.NewChoice(func(int) { m.chooseAxis(m.up, m.across) })
	m.limit, m.shading = widgets.NewChoice(anew), widgets.NewChoice(func(int) { m.fitRange() })
	m.across.PlaceHolder, m.up.PlaceHolder = "–", noAxis
	m.limit.PlaceHolder, m.shading.PlaceHolder = "100,000", "iterations"
	m.halt = widget.NewButton("Stop", func() { m.halted = !m.halted })
	m.view.Clickable = func() bool { return true }
	m.view.OnPoint = func(at *engine.Point) { m.preview.pointAt(m.grid, m.instance, m.cellAt(at)) }
	m.view.OnTap = func(at engine.Point) {
		if cell := m.cellAt(&at); cell != nil && cell.Refusal != nil {
			note.Refuse(cell.Refusal)
		} else if cell != nil && m.grid.Family != nil {
			document.OpenMember(m.grid.Family, cell.Experiment(), cell.Worst())
		} else if cell != nil && m.solver == run.Experiment().Solver && m.instance == run.Instance() {
			note.Refuse(run.ShowOutcome(cell.Outcome))
		}
	}
	label := widget.NewLabel
	m.family = widgets.NewCheck("", run.UseFamily)
	m.span = widgets.NewValueBox(func(text string) bool {
		span, err := chart.ParseRange(text)
		if note.Refuse(err); err == nil {
			m.shown = span
			m.span.Display(text)
		}
		return err == nil
	}, func() {})
	m.span.PlaceHolder = "LO:HI"
	choices := container.NewHBox(label("Across"), m.across, label("Up"), m.up, label("Iterations"), m.limit, m.family)
	tools := container.NewHScroll(container.NewBorder(nil, nil, choices, m.halt))
	shade := container.NewHScroll(
		container.NewHBox(label("Shade by"), m.shading, widgets.WithWidth(widgets.SizeBox, m.span)))
	page := container.New(widgets.Columns{0.61, 0.004, 0.386}, m.view, layout.NewSpacer(),
		container.NewBorder(shade, nil, nil, nil, m.preview.content))
	m.Content = container.NewBorder(tools, nil, nil, nil, page)
	return m
}

func (m *Map) cellAt(at *engine.Point) *study.Cell {
	if at == nil || m.grid == nil {
		return nil
	}
	within := func(place float64, a study.Axis) int { return min(max(int(math.Round(place)), 0), len(a.Values)-1) }
	return m.grid.Nearest(within(at.X, m.grid.X), within(at.Y, m.grid.Y))
}

func (m *Map) begin() {
	m.Stop()
	limit := mapLimits[m.limit.SelectedIndex()]
	family, runs := m.run.Family(), 1
	if family != nil {
		runs = len(family.Members)
	}
	side := study.MapSide(m.run.Instance(), runs*limit)
	axis := func(choice *widget.Select) study.Axis {
		if i := choice.SelectedIndex(); i >= 0 && i < len(m.params) {
			return study.SliderAxis(m.params[i], side).Through(m.run.Settings().Get(m.params[i].Key))
		}
		return study.Axis{}
	}
	m.instance, m.halted, m.staleAt = m.run.Instance(), false, time.Time{}
	e := m.run.Experiment()
	if m.from = e.Settings; m.across.Selected == "ρ" && m.up.Selected == noAxis { // the rules are drawn beside it
		e.Settings = study.Unaided(e.Settings)
	}
	e.Settings = study.WithoutEarlyPolish(e.Settings)
	m.grid, _ = study.NewMap(e, m.instance, axis(m.across), axis(m.up), limit) // nil with no axes
	if m.grid != nil {
		m.grid.Family = family
	}
	m.offerShadings(family)
}

// offerShadings keeps the choice, except that a new family begins with its share.
func (m *Map) offerShadings(family *study.Family) {
	shadings, chosen := chart.Shadings(family != nil, m.instance.Truth != nil), m.shading.Selected
	if family != nil && !family.Is(m.over) && m.up.Selected != noAxis {
		chosen = "share"
	}
	if chosen = shadings[max(slices.Index(shadings, chosen), 0)]; chosen != m.shading.Selected {
		m.fitRange()
	}
	m.over = family
	widgets.ShowChoice(m.shading, shadings, chosen)
}

func (m *Map) fitRange() {
	m.shown = engine.Span{}
	m.span.Display("")
}

// Restore repeats a saved map.
func (m *Map) Restore(plan *study.Plan) {
	m.Choose(plan.X.Key, plan.Y.Key, plan.Limit)
	if grid, err := plan.Map(m.instance); err == nil {
		m.Stop()
		m.grid = grid
	}
}

// Stop ends the computing, until the next tick.
func (m *Map) Stop() {
	m.filling.Stop()
	m.predicting.Stop()
	m.filling, m.predicting = nil, nil
	m.preview.pointAt(nil, nil, nil)
}

// isStale reports whether a setting that the map holds fixed has moved.
func (m *Map) isStale() bool {
	return m.grid != nil &&
		slices.ContainsFunc(m.from.Differences(m.run.Settings()), func(p engine.Param) bool {
			isAsMapped := m.run.Settings().Get(p.Key) == m.grid.Settings.Get(p.Key) // as after a click on a cell
			return p.Key != m.grid.X.Key && p.Key != m.grid.Y.Key && !isAsMapped
		})
}

// Grid returns the map of the present problem, or nil if there is none.
func (m *Map) Grid() *study.Map {
	if m.instance != m.run.Instance() {
		return nil
	}
	return m.grid
}

// Subject returns the map as it is drawn.
func (m *Map) Subject() chart.Map {
	return chart.Map{
		Map: m.grid, Shading: chart.ShadingNamed(m.shading.Selected), Range: m.shown, Present: m.run.Settings(),
		Hover: m.preview.cell,
	}
}

// Tick follows the sliders and the filling, and if the live run has moved, that too.
func (m *Map) Tick(style chart.Style, moved bool) {
	widgets.ShowFamilyChoice(m.family, m.run.FamilySize(), m.run.Family() != nil)
	if m.over != nil && m.over.Is(m.run.Family()) { // whichever of its instances is on show
		m.instance = m.run.Instance()
	}
	m.followRun()
	key, all := mapKey{m.grid, 0, false, m.shading.Selected, m.shown, m.preview.cell, style}, 0
	if m.grid != nil {
		key.filled, all = m.grid.Progress()
		key.predicted = m.keepPredicting()
	}
	m.keepFilling(key.filled, all)
	m.preview.tick(style, m.studies.Chart(), moved, key.filled, all)

	if key.filled < all && time.Since(m.drawnAt) < redrawInterval {
		key.filled = m.drawn.filled // more cells alone are not yet worth a frame
	}
	if key == m.drawn && m.present.Equal(m.run.Settings()) {
		return
	}
	m.drawn, m.drawnAt, m.present = key, time.Now(), m.run.Settings()
	widgets.SetVisible(m.view, m.grid != nil)
	if m.grid != nil {
		m.view.Display(style, m.Subject())
	}
}

// followRun begins again if the problem, the solver or the family has changed, or a slider that the map holds has.
func (m *Map) followRun() {
	switch changed := !m.present.Equal(m.run.Settings()); {
	case m.solver != m.run.Experiment().Solver || m.instance != m.run.Instance():
		m.bind()
		m.begin()
	case !m.over.Is(m.run.Family()):
		m.begin()
	case m.isStale() && (changed || m.staleAt.IsZero()):
		m.staleAt = time.Now()
	case m.isStale() && time.Since(m.staleAt) > sliderWait:
		m.begin()
	}
}

// keepPredicting reports whether there is a boundary, or the outcome of the rules, to draw.
func (m *Map) keepPredicting() bool {
	if grid := m.grid; m.predicting == nil {
		m.predicting = state.StartJob(func(ctx context.Context) (struct{}, error) {
			return struct{}{}, errors.Join(grid.TryRules(ctx), grid.Predict(ctx))
		})
	}
	return m.grid.Boundary() != nil || m.grid.Rules() != nil
}

func (m *Map) keepFilling(filled, all int) {
	if m.filling.Ready() && m.filling.Err != nil {
		m.note.Refuse(m.filling.Err)
		m.halted = true
	}
	label := "Stop"
	switch grid := m.grid; {
	case m.halted:
		m.filling.Stop()
		m.filling, label = nil, "Go on"
	case m.filling == nil && filled < all:
		m.filling = state.StartJob(func(ctx context.Context) (struct{}, error) { return struct{}{}, grid.Fill(ctx) })
	}
	widgets.SetVisible(m.halt, filled < all)
	if label != m.halt.Text {
		m.halt.SetText(label)
	}
}
