package chart

import (
	"image"
	"image/color"
	"math"

	"admmlab/scenarios/picture"
)

// This file paints a plane's curved constraints over its contours, in the same image.

func (f *figure) addKeysOfCurved(style Style, pic picture.Plane) {
	if pic.Curved != nil && pic.Curved.Excess != nil && pic.Walls == nil {
		f.addKey("infeasible", style.Tint(style.Purple, 0.3), blockSymbol)
	}
	if pic.Curved != nil && pic.Curved.Equations != nil && pic.Lines == nil {
		f.addKey("feasible", style.Text, lineSymbol)
	}
}

func (k contourKey) paintCurved(img *image.RGBA, scale float64) {
	if k.curved == nil {
		return
	}
	if k.field = k.curved.Excess; k.field != nil {
		k.survey().paintZero(img, k.style.Purple, 0.2, scale)
	}
	for _, k.field = range k.curved.Equations {
		k.survey().paintZero(img, k.style.Text, 0, scale)
	}
}

// paintZero draws a line where the field is 0, and a veil of some opacity where it is not below that.
func (r relief) paintZero(img *image.RGBA, colour color.RGBA, veil, scale float64) {
	for y := range r.height {
		for x := range r.width {
			value, opacity := r.at(image.Pt(x, y)), 0.0
			if !(value <= 0) {
				opacity = veil
			}
			across, down := r.at(image.Pt(x+1, y))-value, r.at(image.Pt(x, y+1))-value
			if pixelsAway := math.Abs(value) / math.Sqrt(across*across+down*down); pixelsAway < 1.5*scale {
				opacity = max(opacity, min(1.5-pixelsAway/scale, 1))
			}
			img.SetRGBA(x, y, mix(img.RGBAAt(x, y), colour, opacity))
		}
	}
}
