// Package chart draws a run's plots, for the window and for export alike.
//
// gonum/plot lays out the axes and the text. The data go through plotters of
// our own, because its line plotter needs most of a second for ten thousand
// oscillating points. Lengths are logical pixels throughout.
package chart

import (
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// A Subject is something to draw: a [Run], a [Race] or a [Map].
type Subject interface {
	draw(p *Painter, c draw.Canvas, scale float64, style Style)
}

// A Painter draws one panel again and again, and keeps what can be reused.
type Painter struct {
	Panel Panel

	scratch  scratch
	contours contourCache
	pattern  image.RGBA // or the tile in hand
	right    *Painter   // for the second of a pair of pictures
	closeUp  closeUp
	// What was last drawn.
	area vg.Rectangle
	x, y axis
}

// Paint fills img with the panel, at scale device pixels to a logical one.
func (p *Painter) Paint(img *image.RGBA, scale float64, style Style, subject Subject) {
	subject.draw(p, draw.New(newRaster(img, scale, style.Background, &p.scratch)), scale, style)
}

func (run Run) draw(p *Painter, c draw.Canvas, scale float64, style Style) {
	switch p.Panel {
	case Objective:
		p.show(objectiveFigure(style, run), c, scale, style)
	case Feasibility:
		p.show(feasibilityFigure(style, run), c, scale, style)
	case Multiplier:
		p.show(multiplierFigure(style, run), c, scale, style)
	case Portrait:
		p.show(portraitFigure(style, run, p), c, scale, style)
	case Residuals:
		p.show(residualsFigure(style, run), c, scale, style)
	case Lagrangian:
		p.show(lagrangianFigure(style, run), c, scale, style)
	case Suboptimality:
		p.show(suboptimalityFigure(style, run), c, scale, style)
	case Penalty:
		p.show(penaltyFigure(style, run), c, scale, style)
	case Eigenvalues:
		p.drawEigenvalues(run, c, scale, style)
	case Pattern:
		var pic picture.Picture = picture.History{}
		if run.View.PatternPicture != nil {
			pic = run.View.PatternPicture(run.Snapshot)
		}
		p.drawPicture(pic, run, c, scale, style)
	case Picture:
		p.drawPicture(run.picture(), run, c, scale, style)
	default:
		p.drawValue(run, c, scale, style)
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
		if min(share, 1-share)*width < 9*style.TextSize { // there is room for only one, until the plot is enlarged
			p.drawPicture(pic.Left, run, c, scale, style)
			return
		}
		p.drawPicture(pic.Left, run, draw.Crop(c, 0, (share-1)*width, 0, 0), scale, style)
		p.right.drawPicture(pic.Right, run, draw.Crop(c, share*width, 0, 0, 0), scale, style)
		return
	case picture.Updates:
		p.drawPicture(pic[min(run.Update, len(pic)-1)], run, c, scale, style)
		return
	case picture.Images:
		p.x = axis{}
		p.area = drawImages(c, scale, style, frameOf(pic, run.Frame), &p.pattern)
		return
	case picture.Bars:
		p.x, p.area = axis{}, drawBars(c, style, pic)
		return
	case picture.Network:
		p.area = drawNetwork(c, style, pic)
		return
	case picture.History:
		f = patternFigure(style, run, &p.pattern)
	case picture.Plane:
		f = planeFigure(style, pic, run.pastPaths(style), &p.contours)
		if held := run.HeldPlane; held != (picture.Box{}) {
			f.x, f.y, f.isotropic = linearAxis(held.X, f.x.label), linearAxis(held.Y, ""), false
		}
	case picture.Stems:
		f = stemsFigure(style, pic)
		if !pic.Log {
			f.y = f.y.orKeep(p.y)
		}
	case picture.Graph:
		f = graphFigure(style, pic)
	case picture.Curves:
		f = curvesFigure(style, pic)
		f.y = f.y.orKeep(p.y)
	}
	p.show(f, c, scale, style)
}

func (p *Painter) show(f figure, c draw.Canvas, scale float64, style Style) {
	if f.up == "" && f.title != "" {
		name, _, _ := strings.Cut(f.title, "  ") // without its present value
		f.up, f.isTitled = uncapitalised(name), true
	}
	p.area = f.draw(c, scale, style)
	p.x, p.y = f.x, f.y
}

// Locate returns the data coordinates of a point of the last painting, measured
// from its bottom left corner, and whether the point lies within the axes.
func (p *Painter) Locate(x, y float64) (engine.Point, bool) {
	size := p.area.Size()
	u, v := (x-float64(p.area.Min.X))/float64(size.X), (y-float64(p.area.Min.Y))/float64(size.Y)
	inside := u >= 0 && u <= 1 && v >= 0 && v <= 1
	return engine.Point{X: p.x.value(at(p.x.Span, u)), Y: p.y.value(at(p.y.Span, v))}, inside
}

// Plane returns what the last painting's axes covered.
func (p *Painter) Plane() picture.Box { return picture.Box{X: p.x.Span, Y: p.y.Span} }

// Width returns the width of the last painting's axes.
func (p *Painter) Width() float64 { return max(float64(p.area.Size().X), 1) }

// Iterations returns the range of iterations on the last painting's x axis, if that axis counted iterations.
func (p *Painter) Iterations() (_ engine.Span, ok bool) {
	return engine.Span{Min: p.x.value(p.x.Min), Max: p.x.value(p.x.Max)}, p.x.label == "iteration"
}

func uncapitalised(words string) string {
	first, size := utf8.DecodeRuneInString(words)
	return string(unicode.ToLower(first)) + words[size:]
}
