// Package chart draws a run's plots, for the window and for export alike.
//
// gonum/plot lays out the axes and the text. The data go through plotters of
// our own, because its line plotter needs most of a second for ten thousand
// oscillating points. Lengths are logical pixels throughout.
package chart

import (
	"image"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
)

// A Panel is one of the four plots.
type Panel int

// The panels, in reading order.
const (
	Objective Panel = iota
	Feasibility
	Pattern
	Picture
	Panels // how many there are
)

// A Run is everything that the panels show.
type Run struct {
	*engine.Snapshot
	Ghost      *engine.Snapshot // drawn faintly underneath; may be nil
	Method     engine.Info
	View       scenarios.View
	Assessment scenarios.Assessment
	// RecentOnly shows the latest iterations in full instead of the whole run.
	RecentOnly bool
	// Frame is the frame of a film to show, counted from 0.
	Frame int
}

func (r Run) history() *engine.History {
	if r.RecentOnly {
		return &r.Recent
	}
	return &r.Whole
}

// ghostPath returns the main path of the ghost's picture, if it has one.
func (r Run) ghostPath() []engine.Point {
	if r.Ghost == nil {
		return nil
	}
	if plane, _ := r.View.Picture(r.Ghost, r.Assessment).(picture.Plane); len(plane.Paths) > 0 {
		return plane.Paths[0].Points
	}
	return nil
}

// A Painter draws one panel again and again, and keeps what can be reused.
type Painter struct {
	Panel Panel

	scratch  scratch
	contours contourCache
	pattern  image.RGBA // or the tile in hand
	right    *Painter   // for the second of a pair of pictures
	// What was last drawn.
	area vg.Rectangle
	x, y axis
}

// Paint fills img with the panel, at scale device pixels to a logical one.
func (p *Painter) Paint(img *image.RGBA, scale float64, style Style, run Run) {
	p.draw(draw.New(newRaster(img, scale, style.Background, &p.scratch)), scale, style, run)
}

func (p *Painter) draw(c draw.Canvas, scale float64, style Style, run Run) {
	switch p.Panel {
	case Objective:
		p.show(objectiveFigure(style, run), c, scale, style)
	case Feasibility:
		p.show(feasibilityFigure(style, run), c, scale, style)
	case Pattern:
		var pic picture.Picture = picture.History{}
		if run.View.PatternPicture != nil {
			pic = run.View.PatternPicture(run.Snapshot)
		}
		p.drawPicture(pic, run, c, scale, style)
	default:
		p.drawPicture(run.View.Picture(run.Snapshot, run.Assessment), run, c, scale, style)
	}
}

func (p *Painter) drawPicture(pic picture.Picture, run Run, c draw.Canvas, scale float64, style Style) {
	var f figure
	switch pic := pic.(type) {
	case picture.Pair:
		if p.right == nil {
			p.right = &Painter{}
		}
		width, share := c.Size().X, vg.Length(pic.Share)
		p.drawPicture(pic.Left, run, draw.Crop(c, 0, (share-1)*width, 0, 0), scale, style)
		p.right.drawPicture(pic.Right, run, draw.Crop(c, share*width, 0, 0, 0), scale, style)
		return
	case picture.Images:
		p.area = drawImages(c, scale, style, frameOf(pic, run.Frame), &p.pattern)
		return
	case picture.Network:
		p.area = drawNetwork(c, style, pic)
		return
	case picture.History:
		f = patternFigure(style, run, &p.pattern)
	case picture.Plane:
		f = planeFigure(style, pic, run.ghostPath(), &p.contours)
	case picture.Stems:
		if f = stemsFigure(style, pic); !pic.Log {
			f.y = f.y.orKeep(p.y)
		}
	case picture.Curves:
		f = curvesFigure(style, pic)
		f.y = f.y.orKeep(p.y)
	}
	p.show(f, c, scale, style)
}

func (p *Painter) show(f figure, c draw.Canvas, scale float64, style Style) {
	p.area, p.x, p.y = f.draw(c, scale, style), f.x, f.y
}

// Locate returns the data coordinates of a point of the last painting, measured
// from its bottom left corner, and whether the point lies within the axes.
func (p *Painter) Locate(x, y float64) (engine.Point, bool) {
	size := p.area.Size()
	u, v := (x-float64(p.area.Min.X))/float64(size.X), (y-float64(p.area.Min.Y))/float64(size.Y)
	return engine.Point{X: at(p.x.Span, u), Y: at(p.y.Span, v)}, u >= 0 && u <= 1 && v >= 0 && v <= 1
}

// Dashboard returns the four panels under a heading and a caption.
func Dashboard(style Style, run Run, heading, caption string) *image.RGBA {
	const width, height, scale, margin = 1100, 760, 2, 14
	img := image.NewRGBA(image.Rect(0, 0, width*scale, height*scale))
	c := draw.Crop(draw.New(newRaster(img, scale, style.Background, &scratch{})), margin, -margin, margin, -margin)

	line := 1.7 * style.TextSize
	c.FillText(style.bold(1.25), vg.Point{X: c.Min.X, Y: c.Max.Y - line/2}, heading)
	c.FillText(style.text(style.Muted), vg.Point{X: c.Min.X, Y: c.Max.Y - 1.5*line}, caption)

	tiles := draw.Tiles{Rows: 2, Cols: 2, PadTop: 2.5 * line, PadX: margin, PadY: margin}
	for panel := range Panels {
		painter := Painter{Panel: panel}
		painter.draw(tiles.At(c, int(panel)%2, int(panel)/2), scale, style, run)
	}
	return img
}
