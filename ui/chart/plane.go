package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

func planeFigure(style Style, pic picture.Plane, ghost []engine.Point, contours *contourCache) figure {
	f := figure{
		title: pic.Title,
		x:     linearAxis(padded(drawable(pic.X), 0.06), "x₁ →  x₂ ↑"),
		y:     linearAxis(padded(drawable(pic.Y), 0.08), ""),
	}
	if pic.Field != nil {
		f.layers = append(f.layers, func(a area) { a.DrawImage(a.Rectangle, contours.image(a, pic.Field)) })
	}
	if pic.Box != nil {
		f.layers = append(f.layers, boxLayer(*pic.Box))
	}
	for _, line := range pic.Lines {
		f.layers = append(f.layers, lineLayer(line))
	}
	f.layers = append(f.layers, func(a area) { stroke(a.Canvas, style.Ghost, 1.2*style.unit(), a.ClipLinesXY(a.points(ghost))...) })
	colours := []color.RGBA{style.Blue, style.Orange, style.Green}
	under := len(f.layers)
	for i, path := range pic.Paths {
		// Each path lies under the one before, and is wider, so that both show where they coincide.
		colour := colours[i%len(colours)]
		f.layers = slices.Insert(f.layers, under, pathLayer(path.Points, colour, 1+0.4*vg.Length(i)))
		f.legend = append(f.legend, key{path.Name, colour, lineSymbol})
	}
	if len(pic.Lines) > 0 {
		f.legend = append(f.legend, key{pic.Lines[0].Name, style.Text, dashSymbol})
	}
	f.layers = append(f.layers, func(a area) { rings(a.Canvas, style.Text, 5.5*style.unit(), a.point(pic.Start.X, pic.Start.Y)) })
	f.legend = append(f.legend, key{"start", style.Text, ringSymbol})
	return f
}

func boxLayer(box picture.Box) layer {
	return func(a area) {
		low, high := a.point(box.X.Min, box.Y.Min), a.point(box.X.Max, box.Y.Max)
		outline := []vg.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low}
		a.StrokeLines(draw.LineStyle{Color: a.style.Muted, Width: 1.5 * a.style.unit()}, a.ClipLinesXY(outline)...)
	}
}

func lineLayer(l picture.Line) layer {
	return func(a area) {
		// The line is solved for whichever coordinate it depends on more.
		x, y := a.figure.x, a.figure.y
		var ends []vg.Point
		switch {
		case l.A == 0 && l.B == 0:
			return
		case math.Abs(l.B) >= math.Abs(l.A):
			ends = []vg.Point{a.point(x.Min, (l.C-l.A*x.Min)/l.B), a.point(x.Max, (l.C-l.A*x.Max)/l.B)}
		default:
			ends = []vg.Point{a.point((l.C-l.B*y.Min)/l.A, y.Min), a.point((l.C-l.B*y.Max)/l.A, y.Max)}
		}
		style := draw.LineStyle{Color: a.style.Text, Width: 1.2 * a.style.unit(), Dashes: []vg.Length{6, 4}}
		a.StrokeLines(style, a.ClipLinesXY(ends)...)
	}
}

// freshSteps is how much of a path is drawn at full strength, like a comet's tail.
const freshSteps = 45

func pathLayer(points []engine.Point, colour color.RGBA, weight vg.Length) layer {
	return func(a area) {
		if len(points) == 0 {
			return
		}
		line := a.points(points)
		unit, fresh := weight*a.style.unit(), max(len(line)-1-freshSteps, 0)
		stroke(a.Canvas, a.style.Tint(colour, 0.7), 1.1*unit, a.ClipLinesXY(line[:fresh+1])...)
		stroke(a.Canvas, colour, 2.4*unit, a.ClipLinesXY(line[fresh:])...)
		if head := line[len(line)-1]; a.Contains(head) {
			dots(a.Canvas, colour, 5*unit, head)
		}
	}
}
