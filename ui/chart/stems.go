package chart

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

func stemsFigure(style Style, pic picture.Stems) figure {
	if pic.Log {
		return logStemsFigure(style, pic)
	}
	n := float64(len(pic.Values.Values))
	extent := spanOf(0).Union(pic.Span).Union(spanOf(pic.Values.Values...)).Union(spanOf(pic.Rings.Values...))
	for _, own := range pic.Copies {
		extent = extent.Union(spanOf(own.Values...))
	}
	bounds := spanOf(pic.Lower...).Union(spanOf(pic.Upper...))
	f := figure{
		title: pic.Title, up: cmp.Or(pic.Values.Name, "value"), isTitled: true,
		x:      countAxis(engine.Span{Min: 0.5 - n/100, Max: 0.5 + n*1.01}, cmp.Or(pic.Across, "entry")),
		y:      steadyAxis(extent.Union(bounds)),
		layers: []layer{grid, bound(pic.Lower), bound(pic.Upper), func(a area) { drawStems(a, pic) }},
	}
	f.addKey(pic.Values.Name, style.Ink(pic.Role, style.Blue), dotSymbol)
	if pic.Copies != nil {
		f.layers = append(f.layers, func(a area) { drawCopies(a, pic.Copies) })
		f.addKey(fmt.Sprintf("the %d copies xᵢ", len(pic.Copies)), style.Blue, dotSymbol)
	}
	if pic.Rings.Values != nil {
		f.legend = append(f.legend, key{pic.Rings.Name, style.Text, ringSymbol})
	}
	if bounds != nothing {
		f.legend = append(f.legend, key{"bounds", style.Orange, lineSymbol})
	}
	return f
}

// logStemsFigure draws the decades above a floor, and labels the axis to suit.
func logStemsFigure(style Style, pic picture.Stems) figure {
	floor, decades := math.Floor(math.Log10(pic.Span.Min)), make([]float64, len(pic.Values.Values))
	for i, value := range pic.Values.Values {
		if value > 0 {
			decades[i] = max(math.Log10(value)-floor, 1e-9)
		}
	}
	top := max(math.Log10(pic.Span.Max), floor+spanOf(decades...).Max)
	pic.Values.Values, pic.Log, pic.Span = decades, false, engine.Span{}
	f := stemsFigure(style, pic)
	f.y = decadeAxis(engine.Span{Min: floor, Max: top})
	f.y.Min, f.y.Max = f.y.Min-floor, f.y.Max-floor
	for i := range f.y.ticks {
		f.y.ticks[i].Value -= floor
	}
	return f
}

// bound draws a short level line at each entry's finite bound.
func bound(values []float64) layer {
	return func(a area) {
		var lines [][]vg.Point
		for i, v := range values {
			if !math.IsInf(v, 0) {
				lines = append(lines, []vg.Point{a.point(float64(i)+0.5, v), a.point(float64(i)+1.5, v)})
			}
		}
		stroke(a.Canvas, a.style.Orange, 1.2*a.style.unit(), lines...)
	}
}

// drawCopies spreads an entry's copies a little to either side of it, so that they form a row once they agree.
func drawCopies(a area, copies []picture.Series) {
	var points []vg.Point
	for c, own := range copies {
		aside := 0.7 * ((float64(c)+0.5)/float64(len(copies)) - 0.5)
		for i := 0; i < len(own.Values) && len(points) < 10*maxMarkers; i++ {
			points = append(points, a.point(float64(i+1)+aside, own.Values[i]))
		}
	}
	dots(a.Canvas, a.style.Blue, min(max(a.Size().X/vg.Length(2*len(points)), 1.3), 3.5*a.style.unit()), points...)
}

// maxMarkers is how many entries can carry a marker before they merge into a smear.
const maxMarkers = 400

func drawStems(a area, pic picture.Stems) {
	tips := func(values []float64) (points []vg.Point) {
		for i, v := range values {
			if v != 0 || !pic.Sparse {
				points = append(points, a.point(float64(i+1), v))
			}
		}
		return points
	}
	values, compared := tips(pic.Values.Values), tips(pic.Rings.Values)
	// Markers shrink as they crowd.
	size := a.style.unit() * min(max(a.Size().X/vg.Length(12*max(len(values), len(compared), 1)), 0.45), 1)

	zero := a.point(0, 0).Y
	stroke(a.Canvas, a.style.Ghost, 1, []vg.Point{{X: a.Min.X, Y: zero}, {X: a.Max.X, Y: zero}})
	stems := make([][]vg.Point, len(values))
	for i, tip := range values {
		stems[i] = []vg.Point{{X: tip.X, Y: zero}, tip}
	}
	stroke(a.Canvas, a.style.Ink(pic.Role, a.style.Blue), 1.5*size, stems...)
	if len(values) <= maxMarkers {
		dots(a.Canvas, a.style.Ink(pic.Role, a.style.Blue), 3.2*size, values...)
	}
	if len(compared) <= maxMarkers {
		rings(a.Canvas, a.style.Text, 6.5*size, compared...)
	} else {
		dots(a.Canvas, a.style.Text, size, compared...)
	}
}
