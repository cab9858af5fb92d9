package chart

import (
	"image"
	"image/draw"
	"math"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// labelCache keeps rendered text. Most labels are the same from frame to frame,
// and rendering them afresh took longer than all the data.
type labelCache map[labelKey]*image.Alpha

type labelKey struct {
	font font.Font
	dpi  float64
	text string
}

// maxCachedLabels bounds the cache, since titles with live figures never repeat.
const maxCachedLabels = 256

// FillString draws text on whole pixels, which also keeps it sharp.
func (r *raster) FillString(face font.Face, at vg.Point, text string) {
	if r.isRotated {
		r.Canvas.FillString(face, at, text)
		return
	}
	key := labelKey{face.Font, r.DPI(), text}
	mask := r.labels[key]
	if mask == nil {
		if r.labels == nil || len(r.labels) >= maxCachedLabels {
			r.labels = labelCache{}
		}
		mask = renderLabel(face.FontFace(r.DPI()), text)
		r.labels[key] = mask
	}
	x, y := r.device(at)
	origin := image.Pt(int(math.Round(x)), int(math.Round(y)))
	ink := image.NewUniform(r.color)
	draw.DrawMask(r.img, mask.Rect.Add(origin), ink, image.Point{}, mask, mask.Rect.Min, draw.Over)
}

// renderLabel returns the text's coverage, with the start of its baseline at the origin.
func renderLabel(face xfont.Face, text string) *image.Alpha {
	defer face.Close()
	box, _ := xfont.BoundString(face, text)
	mask := image.NewAlpha(image.Rect(box.Min.X.Floor(), box.Min.Y.Floor(), box.Max.X.Ceil(), box.Max.Y.Ceil()))
	drawer := xfont.Drawer{Dst: mask, Src: image.Opaque, Face: face, Dot: fixed.Point26_6{}}
	drawer.DrawString(text)
	return mask
}
