package stability

import (
	"slices"

	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// This file chooses the two settings that the map varies.

var mapLimits = []int{200, 450, 1000, study.SweepIterations, 10000, 100000}

// noAxis leaves the map one setting, against which it draws the iterations as a curve.
const noAxis = "nothing"

// bind offers the present solver's sliders, and starts with β against ρ if those have an effect.
func (m *Map) bind() {
	e := m.run.Experiment()
	m.solver = e.Solver
	m.params = slices.DeleteFunc(slices.Clone(e.Settings.Params()), func(p engine.Param) bool {
		return !state.HasSlider(p) && p.Key != engine.Rule && p.Key != engine.Accelerate
	})
	labels := widgets.Names(m.params, engine.Param.Label)
	preferred := slices.DeleteFunc(slices.Clone(labels), func(label string) bool {
		p := m.params[slices.Index(labels, label)]
		return p.Choices != nil || e.Settings.Idle(p.Key) != ""
	})
	for _, first := range []string{"ρ", "β"} {
		if i := slices.Index(preferred, first); i >= 0 {
			preferred = slices.Insert(slices.Delete(preferred, i, i+1), 0, first)
		}
	}
	preferred = append(preferred, noAxis, noAxis)
	widgets.ShowChoice(m.across, labels, preferred[0])
	widgets.ShowChoice(m.up, append(slices.Clip(labels), noAxis), preferred[1])
	limits := widgets.Names(mapLimits, func(limit int) string { return widgets.English.Sprint(limit) })
	usual, _ := slices.BinarySearch(mapLimits, study.MapLimit(e, m.run.Instance())) // or the next above it
	widgets.ShowChoice(m.limit, limits, limits[usual])
}

// Choose begins a map of two sliders, by their keys, or the usual one if those are empty. With only the first,
// it begins a curve.
func (m *Map) Choose(across, up string, iterations int) {
	m.bind()
	for choice, key := range map[*widget.Select]string{m.across: across, m.up: up} {
		if p, found := m.run.Settings().Param(key); found {
			widgets.ShowChoice(choice, choice.Options, p.Label())
		}
	}
	if across != "" && up == "" {
		widgets.ShowChoice(m.up, m.up.Options, noAxis)
	}
	if iterations > 0 {
		limit, _ := slices.BinarySearch(mapLimits[:len(mapLimits)-1], iterations)
		widgets.ShowChoice(m.limit, m.limit.Options, m.limit.Options[limit])
	}
	m.begin()
}

// chooseAxis keeps the two axes different.
func (m *Map) chooseAxis(chosen, other *widget.Select) {
	if chosen.Selected == other.Selected {
		widgets.ShowChoice(other, other.Options, other.Options[(chosen.SelectedIndex()+1)%len(other.Options)])
	}
	if len(m.params) == 1 {
		widgets.ShowChoice(m.up, m.up.Options, noAxis)
	}
	m.begin()
}
