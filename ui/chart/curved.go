package chart

import (
	"image"
	"image/color"
	"math"

	"admmlab/scenarios/picture"
)

// curvedCache keeps the overlay of a plane's curved constraints, which costs an evaluation for every pixel.
type curvedCache struct {
	key         contourKey
	constraints *picture.Curved
	img         *image.RGBA
}

func (f *figure) addCurved(style Style, pic picture.Plane, cache *curvedCache) {
	if pic.Curved == nil {
		return
	}
	f.layers = append(f.layers, func(a area) { cache.draw(a, pic.Curved) })
	if pic.Curved.Excess != nil && pic.Walls == nil {
		f.addKey("infeasible", style.Tint(style.Purple, 0.3), blockSymbol)
	}
	if pic.Curved.Equations != nil && pic.Lines == nil {
		f.addKey("feasible", style.Text, lineSymbol)
	}
}

func (c *curvedCache) draw(a area, constraints *picture.Curved) {
	key := contourKey{x: a.figure.x.Span, y: a.figure.y.Span, style: a.style}
	if key.width, key.height = a.pixels(); key != c.key || constraints != c.constraints {
		c.key, c.constraints, c.img = key, constraints, image.NewRGBA(image.Rect(0, 0, key.width, key.height))
		if key.field = constraints.Excess; key.field != nil {
			key.survey().paintZero(c.img, a.style.Purple, 0.18, a.scale)
		}
		for _, key.field = range constraints.Equations {
			key.survey().paintZero(c.img, a.style.Text, 0, a.scale)
		}
	}
	a.DrawImage(a.Rectangle, c.img)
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
			if opacity > 0 {
				img.Set(x, y, color.NRGBA{R: colour.R, G: colour.G, B: colour.B, A: uint8(255 * opacity)})
			}
		}
	}
}
