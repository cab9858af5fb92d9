package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Everything here is one fill of many small polygons, which is what raster does
// quickly. They all wind the same way, so that overlaps add up.

func addPolygon(path *vg.Path, corners ...vg.Point) {
	path.Move(corners[0])
	for _, corner := range corners[1:] {
		path.Line(corner)
	}
	path.Close()
}

func fill(c draw.Canvas, clr color.Color, path vg.Path) {
	if len(path) > 0 {
		c.SetColor(clr)
		c.Fill(path)
	}
}

// stroke draws polylines.
func stroke(c draw.Canvas, clr color.Color, width vg.Length, lines ...[]vg.Point) {
	segments := 0
	for _, line := range lines {
		segments += len(line)
	}
	path := make(vg.Path, 0, 5*segments)
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			from, to := line[i-1], line[i]
			run := to.Sub(from)
			length := vg.Length(math.Hypot(float64(run.X), float64(run.Y)))
			if length == 0 {
				continue
			}
			along := run.Scale(width / 2 / length)
			across := vg.Point{X: -along.Y, Y: along.X}
			// A little overhang closes the gap at a corner.
			overhang := along.Scale(min(0.5, length/width/8))
			from, to = from.Sub(overhang), to.Add(overhang)
			addPolygon(&path, from.Sub(across), to.Sub(across), to.Add(across), from.Add(across))
		}
	}
	fill(c, clr, path)
}

// circle returns the corners of a circle, anticlockwise if direction is 1 and clockwise if it is −1.
func circle(centre vg.Point, radius vg.Length, direction float64) []vg.Point {
	corners := make([]vg.Point, 16)
	for i := range corners {
		sin, cos := math.Sincos(direction * 2 * math.Pi * float64(i) / float64(len(corners)))
		corners[i] = centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	return corners
}

func dots(c draw.Canvas, clr color.Color, radius vg.Length, centres ...vg.Point) {
	var path vg.Path
	for _, centre := range centres {
		addPolygon(&path, circle(centre, radius, 1)...)
	}
	fill(c, clr, path)
}

func rings(c draw.Canvas, clr color.Color, radius vg.Length, centres ...vg.Point) {
	var path vg.Path
	for _, centre := range centres {
		addPolygon(&path, circle(centre, radius, 1)...)
		addPolygon(&path, circle(centre, 0.78*radius, -1)...)
	}
	fill(c, clr, path)
}
