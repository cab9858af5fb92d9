package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/scenarios/picture"
)

func planeFigure(style Style, pic picture.Plane, past []layer, contours *contourCache) figure {
	f := figure{
		title:     pic.Title,
		x:         linearAxis(padded(drawable(pic.X), 0.06), pic.Across),
		up:        pic.Up,
		y:         linearAxis(padded(drawable(pic.Y), 0.08), ""),
		isotropic: pic.Isotropic,
	}
	if pic.Field != nil {
		f.layers = append(f.layers, func(a area) { contours.draw(a, pic.Field, pic.Curved) })
	}
	f.addRegion(style, pic)
	f.addKeysOfCurved(style, pic)
	if pic.Box != nil {
		f.layers = append(f.layers, boxLayer(*pic.Box, style.Muted))
	}
	for _, line := range pic.Lines {
		f.layers = append(f.layers, lineLayer(line, style.Text))
	}
	f.layers = append(f.layers, past...)
	under := len(f.layers)
	for i, path := range pic.Paths {
		// Each path lies under the one before, and is wider, so that both show where they coincide.
		colour := style.Ink(path.Role, style.Colour(i))
		f.layers = slices.Insert(f.layers, under, pathLayer(path, colour, 1+0.4*vg.Length(i)))
		f.addKey(path.Name, colour, lineSymbol)
	}
	if len(pic.Lines) > 0 {
		f.addKey(pic.Lines[0].Name, style.Text, dashSymbol)
	}
	f.addAnnotations(style, pic)
	return f
}

// addAnnotations draws what lies over the paths.
func (f *figure) addAnnotations(style Style, pic picture.Plane) {
	for _, outline := range pic.Outlines {
		colour := style.Ink(outline.Role, style.Text)
		line := draw.LineStyle{Color: colour, Width: 1.4 * style.unit(), Dashes: []vg.Length{6, 4}}
		f.addLayer(key{outline.Name, colour, dashSymbol}, func(a area) {
			a.StrokeLines(line, a.ClipLinesXY(a.points(outline.Points))...)
		})
	}
	if pic.Spring != nil {
		f.addLayer(key{pic.Spring.Name, style.Purple, blockSymbol}, springLayer(*pic.Spring, style.Purple))
	}
	for _, spots := range pic.Spots {
		f.addLayer(key{spots.Name, style.Text, dotSymbol}, func(a area) {
			dots(a.Canvas, style.Text, 4.5*style.unit(), a.points(spots.Points)...)
		})
	}
	for _, arrow := range pic.Arrows {
		f.addLayer(key{arrow.Name, style.Purple, lineSymbol}, arrowLayer(arrow, style.Purple))
	}
	if start := pic.Start; start != nil {
		f.addLayer(key{"start", style.Text, ringSymbol}, func(a area) {
			rings(a.Canvas, style.Text, 5.5*style.unit(), a.point(start.X, start.Y))
		})
	}
}

// springLayer draws a square at the anchor, a coil, and a ring at its other end.
func springLayer(spring picture.Arrow, colour color.RGBA) layer {
	return func(a area) {
		const turns = 10
		from, to, unit := a.point(spring.From.X, spring.From.Y), a.point(spring.To.X, spring.To.Y), a.style.unit()
		run := to.Sub(from)
		length := vg.Length(math.Hypot(float64(run.X), float64(run.Y)))
		side := vg.Point{X: -run.Y, Y: run.X}.Scale(min(4*unit/length, 0.2))
		coil := []vg.Point{from}
		for i := range turns {
			coil = append(coil, from.Add(run.Scale((vg.Length(i)+1.5)/(turns+2))).Add(side))
			side = side.Scale(-1)
		}
		stroke(a.Canvas, colour, 1.8*unit, a.ClipLinesXY(append(coil, to))...)
		if half := (vg.Point{X: 5 * unit, Y: 5 * unit}); a.Contains(from) {
			fill(a.Canvas, colour, vg.Rectangle{Min: from.Sub(half), Max: from.Add(half)}.Path())
		}
		if a.Contains(to) {
			rings(a.Canvas, colour, 11*unit, to)
		}
	}
}

func boxLayer(box picture.Box, colour color.RGBA) layer {
	return func(a area) {
		low, high := a.point(box.X.Min, box.Y.Min), a.point(box.X.Max, box.Y.Max)
		outline := []vg.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low}
		a.StrokeLines(draw.LineStyle{Color: colour, Width: 1.5 * a.style.unit()}, a.ClipLinesXY(outline)...)
	}
}

func arrowLayer(arrow picture.Arrow, colour color.RGBA) layer {
	return func(a area) {
		from, to, unit := a.point(arrow.From.X, arrow.From.Y), a.point(arrow.To.X, arrow.To.Y), a.style.unit()
		run := to.Sub(from)
		length := vg.Length(math.Hypot(float64(run.X), float64(run.Y)))
		if length < 1 {
			return
		}
		back := run.Scale(-min(13*unit/length, 0.6))
		side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.5)
		shaft, head := []vg.Point{from, to}, []vg.Point{to.Add(back).Add(side), to, to.Add(back).Sub(side)}
		stroke(a.Canvas, colour, 2.6*unit, a.ClipLinesXY(shaft, head)...)
	}
}

func lineLayer(l picture.Line, colour color.RGBA) layer {
	return func(a area) {
		// The line is solved for whichever coordinate it depends on more.
		x, y := a.figure.x, a.figure.y
		var ends []vg.Point
		switch {
		case l.A == 0 && l.B == 0:
			return
		case math.Abs(l.B) >= math.Abs(l.A):
			left := a.point(x.value(x.Min), (l.C-l.A*x.Min)/l.B)
			right := a.point(x.value(x.Max), (l.C-l.A*x.Max)/l.B)
			ends = []vg.Point{left, right}
		default:
			ends = []vg.Point{a.point((l.C-l.B*y.Min)/l.A, y.Min), a.point((l.C-l.B*y.Max)/l.A, y.Max)}
		}
		style := draw.LineStyle{Color: colour, Width: 1.2 * a.style.unit(), Dashes: []vg.Length{6, 4}}
		a.StrokeLines(style, a.ClipLinesXY(ends)...)
	}
}

// freshSteps is how much of a path is drawn at full strength, like a comet's tail.
const freshSteps = 45

func pathLayer(path picture.Path, colour color.RGBA, weight vg.Length) layer {
	return func(a area) {
		if len(path.Points) == 0 {
			return
		}
		line := a.points(path.Points)
		unit, fresh := weight*a.style.unit(), max(len(line)-1-freshSteps, 0)
		strokeOnce(a.Canvas, a.style.Tint(colour, 0.7), 1.1*unit, a.ClipLinesXY(line[:fresh+1])...)
		stroke(a.Canvas, colour, 2.4*unit, a.ClipLinesXY(line[fresh:])...)
		if path.Dotted {
			dots(a.Canvas, colour, 3.5*unit, line[fresh:]...)
		}
		if head := line[len(line)-1]; a.Contains(head) {
			dots(a.Canvas, colour, 6*unit, head)
		}
	}
}
