package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
)

// maxPointsPerPixel is the density beyond which a line is only a blur.
const maxPointsPerPixel = 3.5

// curve draws points that run from left to right: as a line, or if they are dense, as their envelope.
func curve(a area, clr color.RGBA, width vg.Length, points []vg.Point) {
	switch last := len(points) - 1; {
	case last < 0:
	case last == 0:
		dots(a.Canvas, clr, 1.5*width, points[0])
	case vg.Length(last) <= maxPointsPerPixel*(points[last].X-points[0].X):
		stroke(a.Canvas, clr, width, points)
	default:
		envelope(a, clr, width, points, points)
	}
}

// envelope draws the band between the least and greatest values in each strip
// one line wide. However dense the points, no extreme is lost.
func envelope(a area, clr color.RGBA, width vg.Length, lows, highs []vg.Point) {
	corners := 2 * min(len(lows), int(max(a.Size().X, 0)/width)+1)
	bottom, top := make([]vg.Point, 0, 2*corners), make([]vg.Point, 0, corners)
	for i := 0; i < len(lows); {
		first := i
		low, high := lows[i].Y, highs[i].Y
		if i > 0 { // reach to the strip before, so that a steep curve stays joined
			low, high = min(low, highs[i-1].Y), max(high, lows[i-1].Y)
		}
		for ; i < len(lows) && lows[i].X < lows[first].X+width; i++ {
			low, high = min(low, lows[i].Y), max(high, highs[i].Y)
		}
		x := (lows[first].X + lows[i-1].X) / 2
		bottom = append(bottom, vg.Point{X: x - width/4, Y: low - width/2}, vg.Point{X: x + width/4, Y: low - width/2})
		top = append(top, vg.Point{X: x - width/4, Y: high + width/2}, vg.Point{X: x + width/4, Y: high + width/2})
	}
	slices.Reverse(top)
	fillPolygon(a.Canvas, clr, append(bottom, top...))
}
