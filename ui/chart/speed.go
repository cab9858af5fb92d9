package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
)

// This file makes the plots that show how fast a run is, and what its rule and its accelerator do.

func suboptimalityFigure(style Style, run Run) figure {
	f := figure{title: "Suboptimality |f − f*|", x: iterationAxis(run), y: decadeAxis(nothing), layers: []layer{grid}}
	best := run.Reference
	switch {
	case best == nil:
		f.addKey("Solving tightly, to find f*…", style.Background, lineSymbol)
		return f
	case math.IsNaN(best.Objective):
		f.addKey("There is no f* to measure from: "+best.Source, style.Background, lineSymbol)
		return f
	}
	f.title = withValue(f.title, run, math.Abs(run.Objective-best.Objective), 2)
	extent := f.addSeries(logDistance(best), key{label: describeReference(best, run.View.Stated), color: style.Blue},
		run.histories()...)
	run.Pins = slices.DeleteFunc(slices.Clone(run.Pins), func(p Pin) bool {
		return !p.Settings.SameProblem(run.Settings)
	})
	f.y = decadeAxis(extent.Union(f.addPast(style, run, logDistance(best), true)))
	f.addEvents(style, run)
	f.layers = append(f.layers, marks(run, true), readOff(run, reading{distanceFrom(best), style.Blue}))
	return f
}

func describeReference(best *experiment.Reference, stated func(float64) float64) string {
	return "f* = " + experiment.Number(stated(best.Objective), 7) + ", " + best.Source
}

// distanceFrom is never less than the rounding of f*, or a curve would plunge wherever the two happen to be equal.
func distanceFrom(best *experiment.Reference) measure {
	rounding := 1e-16 * math.Abs(best.Objective)
	return func(c engine.Column) engine.Span {
		low, high := c.Objective.Min-best.Objective, c.Objective.Max-best.Objective
		least := max(low, -high)
		if least < 0 { // f has crossed f* within this column, and how near it came is not known
			least = min(-low, high)
		}
		return engine.Span{Min: max(least, rounding), Max: max(high, -low, rounding)}
	}
}

func logDistance(best *experiment.Reference) measure { return logSize(distanceFrom(best)) }

func penaltyFigure(style Style, run Run) figure {
	f := figure{x: iterationAxis(run), layers: []layer{grid}}
	f.title = "Penalty ρ  " + experiment.Number(cmp.Or(run.Penalty, run.Settings.Get(engine.Rho)), 3)
	var histories []*engine.History
	for _, h := range run.histories() {
		histories = append(histories, withEveryPenalty(h, run.Snapshot))
	}
	name := cmp.Or(speedup.Describe(run.Settings), "ρ")
	f.y = decadeAxis(f.addSeries(logSize(penaltyOf), key{label: name, color: style.Green}, histories...))
	f.addEvents(style, run)
	f.layers = append(f.layers, marks(run, true))
	return f
}

// withEveryPenalty fills in the setting's value wherever nothing was moving ρ, and so the run has recorded 0.
func withEveryPenalty(h *engine.History, run *engine.Snapshot) *engine.History {
	filled, rho, changes := *h, run.Initial.Get(engine.Rho), run.Changes
	filled.Columns = slices.Clone(h.Columns)
	for i := range filled.Columns {
		for ; len(changes) > 0 && float64(changes[0].Iteration) < middleOf(h, i); changes = changes[1:] {
			if changes[0].Key == engine.Rho {
				rho = changes[0].Value
			}
		}
		if p := &filled.Columns[i].Penalty; p.Min == 0 {
			*p = spanOf(rho, cmp.Or(p.Max, rho))
		}
	}
	return &filled
}

// addEvents marks what an accelerator or a polish did.
func (f *figure) addEvents(style Style, run Run) {
	for event, k := range [...]key{
		engine.Restarted: {"restart", style.Sky, blockSymbol},
		engine.Rejected:  {"rejected step", style.Yellow, blockSymbol},
		engine.Polished:  {"polished", style.Text, blockSymbol},
	} {
		if k.label != "" {
			f.addTicks(style, run, k, func(c engine.Column) bool { return c.Events&engine.Events(event) != 0 })
		}
	}
}

// addTicks marks, along the foot, the iterations at which something happened.
func (f *figure) addTicks(style Style, run Run, k key, happened func(engine.Column) bool) {
	if !slices.ContainsFunc(run.history().Columns, happened) {
		return
	}
	f.addLayer(k, func(a area) {
		var ticks [][]vg.Point
		for i, c := range run.history().Columns {
			if x := a.point(middleOf(run.history(), i), 0).X; happened(c) && x >= a.Min.X && x <= a.Max.X {
				ticks = append(ticks, []vg.Point{{X: x, Y: a.Min.Y}, {X: x, Y: a.Min.Y + 0.6*style.TextSize}})
			}
		}
		stroke(a.Canvas, k.color, 1.5*style.unit(), ticks...)
	})
}
