package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
)

// This file makes the two plots of a run's progress: objective and feasibility.

func objectiveFigure(style Style, run Run) figure {
	stated := run.View.Stated
	f := figure{
		title: withValue("Objective", run, stated(run.Objective), 4), x: iterationAxis(run), layers: []layer{grid},
	}
	shown := func(of measure) measure { return signed(stated, of) }
	readings := []reading{{shown(objectiveOf), style.Blue}}
	if run.LogObjective {
		f.title, shown = withValue("|Objective|", run, math.Abs(run.Objective), 4), logSize
	}
	extent := f.addSeries(shown(objectiveOf), key{label: "objective", color: style.Blue}, run.histories()...)
	if run.ShowMerit && run.Method.Merit != "" {
		merit := key{label: run.Method.Merit, color: style.Green}
		extent = extent.Union(f.addSeries(shown(meritOf), merit, run.histories()...))
		readings = append(readings, reading{signed(stated, meritOf), style.Green})
		f.addTicks(style, run, key{"it rose", style.Orange, blockSymbol}, func(c engine.Column) bool {
			return c.MeritRose
		})
	}
	if !run.LogObjective && !run.ShowMerit && run.Zoom == (engine.Span{}) && !run.View.Negated {
		extent = withoutOpeningSpike(extent, run.history())
	}
	extent = extent.Union(f.addPast(style, run, shown(objectiveOf), true))
	if best := run.Assessment.Optimum; best != nil && !run.LogObjective {
		extent = extent.Union(f.addLevel(stated(best.Objective), "exact optimum", style.Green))
	}
	if search := run.Assessment.Search; search != nil && len(search.Minima) > 0 && !run.LogObjective {
		extent = extent.Union(spanOf(stated(search.Minima[0]), stated(search.Minima[len(search.Minima)-1])))
		f.addMinima(style, search.Minima, stated)
	}
	f.y = steadyAxis(extent)
	if run.LogObjective {
		f.y = decadeAxis(extent)
	}
	f.layers = append(f.layers, marks(run, true), readOff(run, readings...))
	return f
}

// logSize is the logarithm of a measure's magnitude.
func logSize(of measure) measure {
	return func(c engine.Column) engine.Span {
		s := of(c)
		return logarithm(engine.Span{Min: max(s.Min, -s.Max, 0), Max: max(s.Max, -s.Min)})
	}
}

// addMinima marks, along the right edge, the local minima that other starts have found.
func (f *figure) addMinima(style Style, minima []float64, stated func(float64) float64) {
	f.addLayer(key{"other starts", style.Orange, lineSymbol}, func(a area) {
		var ticks [][]vg.Point
		for _, objective := range minima {
			y := a.point(0, stated(objective)).Y
			ticks = append(ticks, []vg.Point{{X: a.Max.X - 1.5*style.TextSize, Y: y}, {X: a.Max.X, Y: y}})
		}
		stroke(a.Canvas, style.Orange, style.unit(), ticks...)
	})
}

// withoutOpeningSpike lowers the top of the objective's range if the first few
// iterations tower so far over the rest that those would be a flat line.
func withoutOpeningSpike(extent engine.Span, h *engine.History) engine.Span {
	if h.First > 1 || len(h.Columns) < 100 {
		return extent
	}
	later := nothing
	for _, c := range h.Columns[len(h.Columns)/30:] {
		later = later.Union(c.Objective)
	}
	if room := max(later.Max-later.Min, math.Abs(later.Max)); room > 0 && extent.Max > later.Max+25*room {
		extent.Max = later.Max + room
	}
	return extent
}

func feasibilityFigure(style Style, run Run) figure {
	f := figure{title: "Step size (always feasible)", x: iterationAxis(run), layers: []layer{grid}}
	shown := logSize
	if run.LinearFeasibility {
		shown = func(of measure) measure { return of }
	}
	extent, readings, main := nothing, []reading{}, measure(stepOf)
	add := func(of measure, label string, colour color.RGBA) {
		own := f.addSeries(shown(of), key{label: label, color: colour}, run.histories()...)
		extent = extent.Union(own)
		readings = append(readings, reading{of, colour})
	}
	add(stepOf, "step "+run.Method.Step, style.Orange)
	if run.Method.Feasibility != "" {
		f.title, main = withValue("Feasibility", run, run.Feasibility, 2), feasibilityOf
		add(main, run.Method.Feasibility, style.Blue)
		slices.Reverse(f.legend)
		slices.Reverse(readings)
	}
	if rhoHasMoved(run) {
		add(penaltyOf, "ρ "+experiment.Number(cmp.Or(run.Penalty, run.Settings.Get(engine.Rho)), 3), style.Green)
	}
	extent = extent.Union(f.addPast(style, run, shown(main), false))
	f.y = decadeAxis(extent)
	if run.LinearFeasibility {
		f.y = steadyAxis(extent.Union(spanOf(0)))
	}
	f.addEvents(style, run)
	f.layers = append(f.layers, marks(run, false), readOff(run, readings...))
	return f
}

// rhoHasMoved reports whether a rule has taken ρ from where it began.
func rhoHasMoved(run Run) bool {
	return slices.ContainsFunc(run.Whole.Columns, func(c engine.Column) bool {
		return c.Penalty.Max != 0 && (c.Penalty.Min != c.Penalty.Max || c.Penalty != run.Whole.Columns[0].Penalty)
	})
}

func withValue(title string, run Run, value float64, digits int) string {
	if run.Iteration == 0 {
		return title
	}
	return title + "  " + experiment.Number(value, digits)
}
