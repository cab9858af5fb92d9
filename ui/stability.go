package ui

import (
	"context"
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
)

// stability is the tab with the stability map. It computes only while it is on show.
type stability struct {
	content                    fyne.CanvasObject
	session                    *session
	across, up, shading, limit *widget.Select
	halt                       *widget.Button
	view                       *plotView
	preview                    *preview

	solver   *scenarios.Solver // that the lists are for
	params   []engine.Param
	instance *scenarios.Instance
	grid     *study.Map // nil if the solver has no slider
	filling  *job[struct{}]
	halted   bool
	staleAt  time.Time // when the map stopped matching the other sliders, or zero

	drawn   mapKey
	drawnAt time.Time
	present engine.Settings
}

// A mapKey is what the picture depends on, besides the present settings.
type mapKey struct {
	grid    *study.Map
	filled  int
	shading int
	hover   *study.Cell
	style   chart.Style
}

const (
	mapCells = 48
	// While it fills, the map is redrawn this often. It waits this long for a slider to stop.
	mapInterval, mapPatience = 80 * time.Millisecond, 300 * time.Millisecond
)

var mapLimits = []int{200, 450, 1000, study.SweepIterations, 10000, 100000}

func newStability(s *session, refuse func(error)) *stability {
	m := &stability{session: s, view: newPlotView(0), preview: newPreview()}
	anew := func(int) { m.begin() }
	m.across, m.up = newChoice(func(int) { m.chooseAxis(m.across, m.up) }), newChoice(func(int) { m.chooseAxis(m.up, m.across) })
	m.limit, m.shading = newChoice(anew), newChoice(func(int) {})
	m.across.PlaceHolder, m.up.PlaceHolder, m.limit.PlaceHolder, m.shading.PlaceHolder = "–", "–", "100,000", "iterations"
	m.halt = widget.NewButton("Stop", func() { m.halted = !m.halted })
	m.view.clickable = func() bool { return true }
	m.view.onPoint = func(at *engine.Point) { m.preview.pointAt(m.grid, m.instance, m.cellAt(at)) }
	m.view.onTap = func(at engine.Point) {
		if cell := m.cellAt(&at); cell != nil && cell.Refusal != nil {
			refuse(cell.Refusal)
		} else if cell != nil && m.solver == s.experiment.Solver && m.instance == s.instance {
			refuse(s.replay(cell.Settings, cell.Iteration, cell.Status))
		}
	}
	label := widget.NewLabel
	tools := container.NewHScroll(container.NewBorder(nil, nil,
		container.NewHBox(label("Across"), m.across, label("Up"), m.up, label("Shade by"), m.shading, label("Iterations"), m.limit), m.halt))
	m.content = container.NewBorder(tools, nil, nil, nil, container.New(columns{0.61, 0.004, 0.386}, m.view, layout.NewSpacer(), m.preview.content))
	return m
}

func (m *stability) cellAt(at *engine.Point) *study.Cell {
	if at == nil || m.grid == nil {
		return nil
	}
	within := func(place float64, a study.Axis) int { return min(max(int(math.Round(place)), 0), len(a.Values)-1) }
	return m.grid.Nearest(within(at.X, m.grid.X), within(at.Y, m.grid.Y))
}

// bind offers the present solver's sliders, and starts with β against ρ if it has those.
func (m *stability) bind() {
	e := m.session.now()
	m.solver, m.params = e.Solver, slices.DeleteFunc(slices.Clone(e.Settings.Params()), func(p engine.Param) bool { return !hasSlider(p) })
	labels := names(m.params, engine.Param.Label)
	liked := slices.Clone(labels)
	for _, first := range []string{"ρ", "β"} {
		if i := slices.Index(liked, first); i >= 0 && (first != "β" || e.Settings.Idle(engine.Beta) == "") {
			liked = slices.Insert(slices.Delete(liked, i, i+1), 0, first)
		}
	}
	liked = append(liked, "", "")
	showChoice(m.across, labels, liked[0])
	showChoice(m.up, labels, liked[1])
	limits := names(mapLimits, func(limit int) string { return english.Sprint(limit) })
	usual, _ := slices.BinarySearch(mapLimits, min(e.Iterations, study.SweepIterations)) // or the next above it
	showChoice(m.limit, limits, limits[usual])
}

// choose begins a map of two sliders, by their keys, or the usual one if those are empty.
func (m *stability) choose(across, up string, iterations int) {
	m.bind()
	for choice, key := range map[*widget.Select]string{m.across: across, m.up: up} {
		if p, found := m.session.settings.Param(key); found {
			showChoice(choice, choice.Options, p.Label())
		}
	}
	if iterations > 0 {
		limit, _ := slices.BinarySearch(mapLimits[:len(mapLimits)-1], iterations)
		showChoice(m.limit, m.limit.Options, m.limit.Options[limit])
	}
	m.begin()
}

// chooseAxis keeps the two axes different.
func (m *stability) chooseAxis(chosen, other *widget.Select) {
	if chosen.Selected == other.Selected {
		showChoice(other, other.Options, other.Options[(chosen.SelectedIndex()+1)%len(other.Options)])
	}
	if len(m.params) == 1 {
		showChoice(m.across, m.across.Options, m.across.Options[0])
		showChoice(m.up, m.up.Options, "")
	}
	m.begin()
}

func (m *stability) begin() {
	m.stop()
	axis := func(choice *widget.Select) study.Axis {
		if i := choice.SelectedIndex(); i >= 0 {
			return study.SliderAxis(m.params[i], mapCells).Through(m.session.settings.Get(m.params[i].Key))
		}
		return study.Axis{}
	}
	m.instance, m.halted, m.staleAt = m.session.instance, false, time.Time{}
	m.grid, _ = study.NewMap(m.session.now(), m.instance, axis(m.across), axis(m.up), mapLimits[m.limit.SelectedIndex()]) // nil with no axes
	shadings := []string{"iterations", "objective", "support"}
	if m.instance.Truth == nil {
		shadings = shadings[:2]
	}
	showChoice(m.shading, shadings, shadings[max(slices.Index(shadings, m.shading.Selected), 0)])
}

func (m *stability) stop() {
	m.filling.stop()
	m.filling = nil
	m.preview.pointAt(nil, nil, nil)
}

// isStale reports whether a setting that the map holds fixed has moved.
func (m *stability) isStale() bool {
	return m.grid != nil && slices.ContainsFunc(m.grid.Settings.Differences(m.session.settings), func(p engine.Param) bool {
		return p.Key != m.grid.X.Key && p.Key != m.grid.Y.Key
	})
}

func (m *stability) subject() chart.Map {
	return chart.Map{Map: m.grid, Shading: chart.Shading(m.shading.SelectedIndex()), Present: m.session.settings, Hover: m.preview.cell}
}

func (m *stability) tick(style chart.Style, live chart.Run, moved bool) {
	switch changed := !m.present.Equal(m.session.settings); {
	case m.solver != m.session.experiment.Solver || m.instance != m.session.instance:
		m.bind()
		m.begin()
	case m.isStale() && (changed || m.staleAt.IsZero()):
		m.staleAt = time.Now()
	case m.isStale() && time.Since(m.staleAt) > mapPatience:
		m.begin()
	}
	key, all := mapKey{m.grid, 0, m.shading.SelectedIndex(), m.preview.cell, style}, 0
	if m.grid != nil {
		key.filled, all = m.grid.Progress()
	}
	m.keepFilling(key.filled, all)
	m.preview.tick(style, live, moved, key.filled, all)

	if key.filled < all && time.Since(m.drawnAt) < mapInterval {
		key.filled = m.drawn.filled // more cells alone are not yet worth a frame
	}
	if key == m.drawn && m.present.Equal(m.session.settings) {
		return
	}
	m.drawn, m.drawnAt, m.present = key, time.Now(), m.session.settings
	if setVisible(m.view, m.grid != nil); m.grid != nil {
		m.view.show(style, m.subject())
	}
}

func (m *stability) keepFilling(filled, all int) {
	label := "Stop"
	switch grid := m.grid; {
	case m.halted:
		m.filling.stop()
		m.filling, label = nil, "Go on"
	case m.filling == nil && filled < all:
		m.filling = startJob(func(ctx context.Context) (struct{}, error) { return struct{}{}, grid.Fill(ctx) })
	}
	if setVisible(m.halt, filled < all); label != m.halt.Text {
		m.halt.SetText(label)
	}
}
