package chart

import (
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
)

// This file draws a map of one setting as a curve of the iterations against it. Its x axis counts cells too.

func (m Map) curveFigure(style Style) figure {
	f := figure{title: "Iterations against " + m.X.Label(), x: cellAxis(m.X, m.X.Label()), layers: []layer{grid}}
	if f.up = "iterations"; m.Family != nil {
		f.up += ", on the worst instance"
	}
	rules, extent := m.Rules(), nothing
	heightOf := func(o study.Outcome) float64 {
		if !o.Sound {
			return float64(m.Limit)
		}
		return float64(max(o.Iteration, 1))
	}
	var line []engine.Point
	byVerdict := map[string][]engine.Point{}
	colours := map[string]color.RGBA{}
	m.cells(func(cell *study.Cell) {
		at := engine.Point{X: float64(cell.Column), Y: heightOf(cell.Outcome)}
		line, extent = append(line, at), extent.Union(spanOf(at.Y))
		name, colour := verdictOf(style, cell)
		if name == "converging" || name == "undecided" {
			name, colour = "not done by "+strconv.Itoa(m.Limit), style.Ghost
		}
		byVerdict[name], colours[name] = append(byVerdict[name], at), colour
	})
	f.addLayer(key{m.curveName(), style.Blue, lineSymbol}, func(a area) {
		stroke(a.Canvas, style.Blue, 1.5*style.unit(), a.points(line))
	})
	for _, name := range slices.Sorted(maps.Keys(byVerdict)) {
		k := key{name, colours[name], dotSymbol}
		if name == verdictNames[0] {
			k.label = ""
		}
		f.addLayer(k, func(a area) { dots(a.Canvas, k.color, 3*style.unit(), a.points(byVerdict[name])...) })
	}
	for i, o := range rules {
		label := speedup.Describe(o.Settings) + ": " + strconv.Itoa(o.Iteration)
		if !o.Sound {
			label = speedup.Describe(o.Settings) + ": " + strings.ToLower(o.Headline)
		}
		colour := [...]color.RGBA{style.Orange, style.Green, style.Purple, style.Text}[i%4]
		extent = extent.Union(f.addLevel(heightOf(o), label, colour))
	}
	if extent == nothing {
		extent = spanOf(1, float64(m.Limit))
	}
	f.y = logAxis(engine.Span{Min: extent.Min / 1.3, Max: extent.Max * 1.3}, "")
	m.markCurve(&f, style)
	return f
}

func (m Map) curveName() string {
	for cell := range m.Cells() {
		if name := speedup.Describe(cell.Settings); name != "" {
			return "with " + name
		}
		if cell.MovedRho {
			return "converged"
		}
	}
	if m.X.Key == engine.Rho {
		return "fixed ρ"
	}
	return "converged"
}

// markCurve marks the best value, the present one, and any that is pointed at.
func (m Map) markCurve(f *figure, style Style) {
	upright := func(label string, place float64, colour color.RGBA) {
		f.addLayer(key{label, colour, lineSymbol}, func(a area) {
			x := a.point(place, 1).X
			stroke(a.Canvas, colour, style.unit(), []vg.Point{{X: x, Y: a.Min.Y}, {X: x, Y: a.Max.Y}})
		})
	}
	if _, declared := m.Present.Param(m.X.Key); declared {
		now := m.Present.Get(m.X.Key)
		if now >= m.X.Values[0] && now <= m.X.Values[len(m.X.Values)-1] {
			upright("now: "+m.X.Brief(now), m.X.Place(now), style.Muted)
		}
	}
	if best := m.Best(); best != nil {
		label := fmt.Sprintf("best: %d at %s = %s", best.Iteration, m.X.Label(),
			experiment.Number(m.X.Values[best.Column], 3))
		f.addLayer(key{label, style.Text, ringSymbol}, func(a area) {
			drawTarget(a, a.point(float64(best.Column), float64(max(best.Iteration, 1))))
		})
	}
	if m.Hover != nil {
		upright("", float64(m.Hover.Column), style.Ghost)
	}
}
