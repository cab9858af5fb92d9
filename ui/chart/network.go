package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

// maxNamedNodes is how many nodes have room for their names.
const maxNamedNodes = 40

// drawNetwork returns the rectangle that the nodes lie in.
func drawNetwork(c draw.Canvas, style Style, pic picture.Network) vg.Rectangle {
	row := 1.7 * style.TextSize
	c = draw.Crop(c, 4, -4, 1, -2)
	foot := (&figure{legend: networkKeys(style, pic)}).layFooter(style, c.Size().X)
	a := area{Canvas: draw.Crop(c, row, -row, 0.6*row+foot.height(), -2.3*row), style: style}
	if size := a.Size(); size.X < 10*style.TextSize || size.Y < style.TextSize {
		return vg.Rectangle{}
	}
	across, up := nothing, nothing
	for _, node := range pic.Nodes {
		across, up = across.Union(spanOf(node.At.X)), up.Union(spanOf(node.At.Y))
	}
	a.figure = &figure{x: axis{Span: drawable(across)}, y: axis{Span: drawable(up)}}
	places := make([]vg.Point, len(pic.Nodes))
	for i, node := range pic.Nodes {
		places[i] = a.point(node.At.X, node.At.Y)
	}
	roomEach := math.Sqrt(float64(a.Size().X*a.Size().Y) / float64(len(places)))
	radius := min(vg.Length(roomEach/6), 8*style.unit())
	drawEdges(a, pic.Edges, places, radius)
	drawNodes(a, pic.Nodes, places, radius)

	drawTitle(c, style, pic.Title, vg.Point{X: c.Min.X + style.TextSize, Y: c.Max.Y - row/2})
	foot.draw(c, c.Min.X, c.Max.X)
	return a.Rectangle
}

func networkKeys(style Style, pic picture.Network) []key {
	keys := []key{
		{"u = 1", style.Blue, dotSymbol},
		{"u > 1", style.Orange, dotSymbol},
		{"generator", style.Text, ringSymbol},
		{"load", style.Muted, lineSymbol},
	}
	if slices.ContainsFunc(pic.Edges, func(e picture.Edge) bool { return e.Over }) {
		keys = append(keys, key{"overload", style.Orange, lineSymbol})
	}
	if slices.ContainsFunc(pic.Nodes, func(n picture.Node) bool { return n.Chosen }) {
		keys = append(keys, key{"installed", style.Green, blockSymbol})
	}
	return keys
}

func drawEdges(a area, edges []picture.Edge, places []vg.Point, radius vg.Length) {
	for _, e := range edges {
		colour := mix(a.style.Ghost, a.style.Muted, e.Load)
		if e.Over {
			colour = a.style.Orange
		}
		stroke(a.Canvas, colour, 1+0.8*radius*vg.Length(e.Load), []vg.Point{places[e.From], places[e.To]})
	}
}

func drawNodes(a area, nodes []picture.Node, places []vg.Point, radius vg.Length) {
	name := a.style.text(a.style.Muted)
	name.Font.Size = min(name.Font.Size, normalText)
	name.XAlign = draw.XCenter
	for i, node := range nodes {
		if corner := (vg.Point{X: 1.6 * radius, Y: 1.6 * radius}); node.Chosen {
			fill(a.Canvas, a.style.Green, vg.Rectangle{Min: places[i].Sub(corner), Max: places[i].Add(corner)}.Path())
		}
		if node.Source {
			dots(a.Canvas, a.style.Text, 1.4*radius, places[i])
			dots(a.Canvas, a.style.Background, 1.15*radius, places[i])
		}
		dots(a.Canvas, a.style.Muted, radius, places[i])
		dots(a.Canvas, nodeColour(a.style, node.Value), radius-min(1, radius/4), places[i])
		if len(nodes) <= maxNamedNodes {
			a.FillText(name, places[i].Add(vg.Point{Y: 1.6*radius + 0.7*name.Font.Size}), node.Name)
		}
	}
}

func nodeColour(style Style, value float64) color.RGBA {
	if value > 1.02 {
		return style.Orange
	}
	return style.Tint(style.Blue, prox.Clip(value, 0, 1))
}
