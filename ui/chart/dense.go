package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
)

// maxPointsPerPixel is the density beyond which a line is only a blur.
const maxPointsPerPixel = 3.5

// rimReach is half the longest swing that a band takes in, in points of its rim, of which a strip has two.
const rimReach = 8

// curve draws points that run from left to right: as a line, or if they are dense, as their envelope.
func curve(a area, clr color.RGBA, width vg.Length, points []vg.Point) {
	switch last := len(points) - 1; {
	case last < 0:
	case last == 0:
		dots(a.Canvas, clr, 1.5*width, points[0])
	case vg.Length(last) <= maxPointsPerPixel*(points[last].X-points[0].X):
		stroke(a.Canvas, clr, width, points)
	default:
		envelope(a, clr, width, points, points, false)
	}
}

// envelope draws the band between the least and greatest values in each strip
// one line wide. However dense the points, no extreme is lost.
// It is translucent if it is wide, or if isBand says so.
func envelope(a area, clr color.RGBA, width vg.Length, lows, highs []vg.Point, isBand bool) {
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
	if !isBand && !isWide(bottom, top, width) {
		fillPolygon(a.Canvas, clr, append(bottom, top...))
		return
	}
	fillNotches(bottom, -1)
	fillNotches(top, 1)
	fillPolygon(a.Canvas, translucent(clr), append(bottom, top...))
	// The rims are solid, and overlap where the run is calm, so that such a stretch is a line.
	for i := range bottom {
		bottom[i].Y, top[i].Y = bottom[i].Y+width/3, top[i].Y-width/3
	}
	stroke(a.Canvas, clr, 2*width/3, bottom, top)
}

// fillNotches bridges the narrow gaps between the peaks of a rim, where outward is 1 for a top and −1 for a bottom.
// A strip may hold less than a period, and a rim that followed each swing would hide what lies under the band.
func fillNotches(rim []vg.Point, outward vg.Length) {
	const window = 2*rimReach + 1
	heights, peaks := make([]vg.Length, len(rim)), make([]vg.Length, len(rim)+window-1)
	for i, p := range rim {
		heights[i] = outward * p.Y
	}
	for i := range peaks { // of each window that meets the rim
		peaks[i] = slices.Max(heights[max(i+1-window, 0):min(i+1, len(rim))])
	}
	for i := range rim {
		rim[i].Y = outward * slices.Min(peaks[i:i+window])
	}
}

// isWide reports whether a tenth of a band is far wider than a line, in stretches too long to be the flank of one
// swing. The top runs backwards.
func isWide(bottom, top []vg.Point, line vg.Length) bool {
	wide, stretch := 0, 0
	for i, p := range bottom {
		if stretch++; top[len(top)-1-i].Y-p.Y <= 4*line {
			stretch = 0
		}
		if stretch > 2*rimReach {
			wide++
		}
	}
	return 10*wide > len(bottom)
}

// translucent is for a band, which must not hide another.
func translucent(c color.RGBA) color.Color {
	return color.NRGBA{R: c.R, G: c.G, B: c.B, A: 90}
}
