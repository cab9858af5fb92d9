package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// Pictures belong to no one run. Each is a panel, counted from 0.
type Pictures []picture.Picture

func (all Pictures) draw(p *Painter, c draw.Canvas, scale float64, style Style) {
	if int(p.Panel) < len(all) {
		p.drawPicture(all[p.Panel], Run{Snapshot: &engine.Snapshot{}}, c, scale, style)
	}
}

func graphFigure(style Style, pic picture.Graph) figure {
	f, across, up := figure{title: pic.Title, up: pic.Up, layers: []layer{grid}}, nothing, nothing
	shown := func(path picture.Path) []engine.Point {
		return slices.DeleteFunc(slices.Clone(path.Points), func(p engine.Point) bool {
			if math.IsNaN(p.X-p.X+p.Y-p.Y) || pic.LogAcross && p.X <= 0 || pic.LogUp && p.Y <= 0 {
				return true
			}
			across, up = across.Union(spanOf(p.X)), up.Union(spanOf(p.Y))
			return false
		})
	}
	guide := shown(pic.Guide)
	f.addLayer(key{pic.Guide.Name, style.Ghost, lineSymbol}, func(a area) {
		curve(a, style.Ghost, style.unit(), a.points(guide))
	})
	for i, path := range slices.Concat(pic.Lines, pic.Spots) {
		points, colour, isJoined := shown(path), style.Colour(i), i < len(pic.Lines)
		f.addLayer(key{path.Name, colour, map[bool]symbol{true: lineSymbol, false: dotSymbol}[isJoined]}, func(a area) {
			if isJoined {
				curve(a, colour, 1.5*style.unit(), a.points(points))
			}
			if path.Dotted {
				dots(a.Canvas, colour, 3*style.unit(), a.points(points)...)
			}
		})
	}
	f.x, f.y = axisOver(across, pic.Across, pic.LogAcross), axisOver(up, "", pic.LogUp)
	return f
}

// axisOver is logarithmic only if that is asked for, and the values span more than a decade.
func axisOver(extent engine.Span, label string, isLog bool) axis {
	switch {
	case extent == nothing:
		return linearAxis(engine.Span{Max: 1}, label)
	case isLog && extent.Max > 10*extent.Min:
		return logAxis(engine.Span{Min: extent.Min / 1.3, Max: extent.Max * 1.3}, label)
	case extent.Min == extent.Max:
		extent = engine.Span{Min: extent.Min - 1, Max: extent.Max + 1}
	}
	return linearAxis(padded(extent, 0.04), label)
}
