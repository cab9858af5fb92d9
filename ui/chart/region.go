package chart

import (
	"image/color"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// addRegion draws a plane's graph, and veils what its walls forbid.
func (f *figure) addRegion(style Style, pic picture.Plane) {
	if pic.Graph != nil {
		f.layers = append(f.layers, graphLayer(pic.Graph, style.Muted))
	}
	if pic.Walls != nil {
		f.layers = append(f.layers, wallsLayer(pic.Walls, style.Tint(style.Purple, 0.16), style.Purple))
		f.addKey("infeasible", style.Tint(style.Purple, 0.3), blockSymbol)
	}
}

func graphLayer(graph []engine.Point, colour color.RGBA) layer {
	return func(a area) {
		for rest := graph; len(rest) > 0; {
			end := slices.IndexFunc(rest, func(p engine.Point) bool { return math.IsNaN(p.Y - p.Y) })
			if end < 0 {
				end = len(rest)
			}
			if end > 1 {
				stroke(a.Canvas, colour, 2*a.style.unit(), a.ClipLinesXY(a.points(rest[:end]))...)
			}
			rest = rest[min(end+1, len(rest)):]
		}
	}
}

func wallsLayer(walls []picture.Line, veil, edge color.RGBA) layer {
	return func(a area) {
		x, y := a.figure.x, a.figure.y
		allowed := []engine.Point{
			{X: x.Min, Y: y.Min}, {X: x.Max, Y: y.Min}, {X: x.Max, Y: y.Max}, {X: x.Min, Y: y.Max},
		}
		for _, wall := range walls {
			forbidden := cut(allowed, picture.Line{A: -wall.A, B: -wall.B, C: -wall.C})
			allowed = cut(allowed, wall)
			fillPolygon(a.Canvas, veil, a.points(forbidden))
		}
		for i, from := range allowed {
			to := allowed[(i+1)%len(allowed)]
			isOnFrame := from.X == to.X && (to.X == x.Min || to.X == x.Max) ||
				from.Y == to.Y && (to.Y == y.Min || to.Y == y.Max)
			if !isOnFrame {
				stroke(a.Canvas, edge, 1.5*a.style.unit(), a.points([]engine.Point{from, to}))
			}
		}
	}
}

// cut returns the part of a convex polygon that a wall allows.
func cut(polygon []engine.Point, wall picture.Line) (kept []engine.Point) {
	excess := func(p engine.Point) float64 { return wall.A*p.X + wall.B*p.Y - wall.C }
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		if excess(from) <= 0 {
			kept = append(kept, from)
		}
		if (excess(from) <= 0) != (excess(to) <= 0) {
			share := excess(from) / (excess(from) - excess(to))
			kept = append(kept, engine.Point{X: from.X + share*(to.X-from.X), Y: from.Y + share*(to.Y-from.Y)})
		}
	}
	return kept
}
