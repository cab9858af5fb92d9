package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios/picture"
	"admmlab/scenarios/study"
)

// This file draws what lies over a stability map.

func (m Map) addOverlays(f *figure, style Style) {
	x, hasX := m.Present.Param(m.X.Key)
	if _, hasY := m.Present.Param(m.Y.Key); hasX && (hasY || m.Y.Key == "") {
		at := engine.Point{X: m.X.Place(m.Present.Get(x.Key))}
		if hasY {
			at.Y = m.Y.Place(m.Present.Get(m.Y.Key))
		}
		f.addKey("now", style.Text, ringSymbol)
		// This is deferred so that the target lies over the other layers.
		defer func() { f.layers = append(f.layers, func(a area) { drawTarget(a, a.point(at.X, at.Y)) }) }()
	}
	theory := ""
	m.cells(func(cell *study.Cell) {
		if cell.Theory.Holds() {
			theory = cell.Theory.Gist + " guaranteed"
			if cell.Theory.Unknown != "" {
				theory = "the theorem's checkable conditions hold"
			}
		}
	})
	f.addKey(theory, style.Text, hatchSymbol)
	if boundary := m.Boundary(); boundary != nil {
		f.addLayer(key{"predicted boundary", style.Text, lineSymbol}, func(a area) {
			var lines [][]vg.Point
			for pair := range slices.Chunk(boundary, 2) {
				lines = append(lines, a.points(pair))
			}
			stroke(a.Canvas, style.Text, 2*style.unit(), lines...)
		})
	}
	if cell := m.Hover; cell != nil {
		x, y := float64(cell.Column), float64(cell.Row)
		box := picture.Box{X: engine.Span{Min: x - 0.5, Max: x + 0.5}, Y: engine.Span{Min: y - 0.5, Max: y + 0.5}}
		f.layers = append(f.layers, boxLayer(box, style.Text))
	}
}

func drawTarget(a area, at vg.Point) {
	rings(a.Canvas, a.style.Background, 9*a.style.unit(), at)
	rings(a.Canvas, a.style.Text, 7.5*a.style.unit(), at)
	dots(a.Canvas, a.style.Text, 2.2*a.style.unit(), at)
}
