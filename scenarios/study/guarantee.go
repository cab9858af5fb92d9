package study

import (
	"math"
	"slices"

	"admmlab/engine"
)

// A Stretch is an interval of a slider's values on which a theorem's conditions hold.
type Stretch struct{ From, To float64 }

// stops returns a grid of values along a slider. It includes the present value and
// the default, since a condition may be an equality that only those meet.
func stops(task engine.Task, s engine.Settings, p engine.Param, n int) []float64 {
	a := SliderAxis(p, n)
	a.add(s.Get(p.Key))
	if defaults, err := task.Settings(); err == nil {
		defaults, err = task.Resolve(defaults)
		if err == nil {
			a.add(defaults.Get(p.Key))
		}
	}
	slices.Sort(a.Values)
	return a.Values
}

// Guaranteed returns where one slider makes every condition hold, with the others as they are.
func Guaranteed(task engine.Task, s engine.Settings, p engine.Param) (stretches []Stretch) {
	if len(task.Theory(s).Conditions) == 0 {
		return nil
	}
	inside := false
	for _, value := range stops(task, s, p, 120) {
		moved, err := s.With(p.Key, value)
		switch holds := err == nil && task.Theory(moved).Holds(); {
		case holds && inside:
			stretches[len(stretches)-1].To = value
		case holds:
			stretches, inside = append(stretches, Stretch{value, value}), true
		default:
			inside = false
		}
	}
	return stretches
}

// NearestGuaranteed moves the sliders as little as it can, on a coarse grid, to
// make every condition hold. It leaves the problem as it is.
func NearestGuaranteed(task engine.Task, s engine.Settings) (nearest engine.Settings, found bool) {
	params, least := Tunable(s), math.Inf(1)
	grid := make([][]float64, len(params))
	for i, p := range params {
		grid[i] = stops(task, s, p, max(8, 120/(len(params)*len(params))+5))
	}
	var visit func(i int, at engine.Settings, distance float64)
	visit = func(i int, at engine.Settings, distance float64) {
		switch {
		case distance >= least:
		case i < len(params):
			p := params[i]
			for _, value := range grid[i] {
				if next, err := at.With(p.Key, value); err == nil {
					visit(i+1, next, distance+math.Abs(p.Slider.Position(value)-position(s, p)))
				}
			}
		case task.Theory(at).Holds() && task.Check(at) == nil:
			nearest, found, least = at, true, distance
		}
	}
	visit(0, s, 0)
	return nearest, found
}
