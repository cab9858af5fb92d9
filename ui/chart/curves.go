package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/scenarios/picture"
)

func curvesFigure(style Style, pic picture.Curves) figure {
	f := figure{title: pic.Title, x: linearAxis(pic.X, pic.Across), layers: []layer{grid}}
	extent := nothing
	// Each line lies under the one before, and is wider, so that both show where they coincide.
	add := func(s picture.Series, clr color.RGBA, width vg.Length) {
		extent = extent.Union(spanOf(s.Values...))
		f.layers = slices.Insert(f.layers, 1, func(a area) {
			points := make([]vg.Point, len(s.Values))
			for i, value := range s.Values {
				points[i] = a.point(at(pic.X, float64(i)/float64(max(len(points)-1, 1))), value)
			}
			curve(a, clr, width*style.unit(), points)
		})
		f.addKey(s.Name, clr, lineSymbol)
	}
	for i, line := range pic.Lines {
		add(line, style.Colour(i), 1.8+1.6*vg.Length(i))
	}
	add(pic.Backdrop, style.Ghost, 1.2)
	f.y = steadyAxis(extent)

	if pic.Ticks.Values != nil {
		f.addLayer(key{pic.Ticks.Name, style.Green, dotSymbol}, func(a area) {
			places := make([]vg.Point, len(pic.Ticks.Values))
			for i, x := range pic.Ticks.Values {
				places[i] = vg.Point{X: a.point(x, 0).X, Y: a.Min.Y}
			}
			dots(a.Canvas, style.Green, 3.5*style.unit(), places...)
		})
	}
	return f
}
