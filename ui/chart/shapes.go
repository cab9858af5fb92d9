package chart

import (
	"image/color"
	"math"
	"sync"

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

// sparePaths are for the long paths that are made anew in every frame.
var sparePaths = sync.Pool{New: func() any { return new(vg.Path) }}

// fillBuilt fills the path that a function builds.
func fillBuilt(c draw.Canvas, clr color.Color, build func(*vg.Path)) {
	path := sparePaths.Get().(*vg.Path)
	defer sparePaths.Put(path)
	*path = (*path)[:0]
	build(path)
	fill(c, clr, *path)
}

// fillPolygon draws nothing if there are too few corners to enclose anything.
func fillPolygon(c draw.Canvas, clr color.Color, corners []vg.Point) {
	if len(corners) > 2 {
		fillBuilt(c, clr, func(path *vg.Path) { addPolygon(path, corners...) })
	}
}

// stroke draws polylines.
func stroke(c draw.Canvas, clr color.Color, width vg.Length, lines ...[]vg.Point) {
	fillBuilt(c, clr, func(path *vg.Path) {
		for _, line := range lines {
			for i := 1; i < len(line); i++ {
				addSegment(path, line[i-1], line[i], width)
			}
		}
	})
}

// strokeOnce is stroke for lines that may go over the same ground hundreds of times, as a cycle does. It leaves out
// each segment whose ends are within a quarter of a pixel of an earlier one's.
func strokeOnce(c draw.Canvas, clr color.Color, width vg.Length, lines ...[]vg.Point) {
	drawn := map[[4]int16]bool{}
	fillBuilt(c, clr, func(path *vg.Path) {
		for _, line := range lines {
			for i := 1; i < len(line); i++ {
				from, to := line[i-1], line[i]
				ends := [4]int16{int16(4 * from.X), int16(4 * from.Y), int16(4 * to.X), int16(4 * to.Y)}
				if !drawn[ends] {
					drawn[ends] = true
					addSegment(path, from, to, width)
				}
			}
		}
	})
}

func addSegment(path *vg.Path, from, to vg.Point, width vg.Length) {
	run := to.Sub(from)
	length := vg.Length(math.Hypot(float64(run.X), float64(run.Y)))
	if length == 0 {
		return
	}
	along := run.Scale(width / 2 / length)
	across := vg.Point{X: -along.Y, Y: along.X}
	// A little overhang closes the gap at a corner.
	overhang := along.Scale(min(0.5, length/width/8))
	from, to = from.Sub(overhang), to.Add(overhang)
	addPolygon(path, from.Sub(across), to.Sub(across), to.Add(across), from.Add(across))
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
