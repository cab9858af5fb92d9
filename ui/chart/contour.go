package chart

import (
	"image"
	"math"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// contourCache keeps a field's contours, which cost an evaluation for every pixel.
type contourCache struct {
	key contourKey
	img *image.RGBA
}

type contourKey struct {
	field         *picture.Field
	x, y          engine.Span
	width, height int
	style         Style
}

func (c *contourCache) image(a area, field *picture.Field) *image.RGBA {
	key := contourKey{field: field, x: a.figure.x.Span, y: a.figure.y.Span, style: a.style}
	key.width, key.height = a.pixels()
	if key != c.key {
		c.key, c.img = key, key.paint(a.scale)
	}
	return c.img
}

const contourLevels = 18

// paint shades where the field is low, and draws a contour line wherever it is near a level.
func (k contourKey) paint(scale float64) *image.RGBA {
	// One more row and column give every pixel its slope.
	stride := k.width + 1
	values := make([]float64, stride*(k.height+1))
	for i := range values {
		u, v := (float64(i%stride)+0.5)/float64(k.width), (float64(i/stride)+0.5)/float64(k.height)
		values[i] = k.field.At(at(k.x, u), at(k.y, 1-v))
	}
	extent := drawable(spanOf(values...))
	spacing := (extent.Max - extent.Min) / contourLevels

	img := image.NewRGBA(image.Rect(0, 0, k.width, k.height))
	for y := range k.height {
		for x := range k.width {
			i := y*stride + x
			level := (values[i] - extent.Min) / spacing
			shade := 0.2 * (1 - math.Floor(level)/contourLevels)
			if slope := math.Hypot(values[i+1]-values[i], values[i+stride]-values[i]) / spacing; slope > 0 {
				pixelsAway := math.Abs(level-math.Round(level)) / slope
				shade += 0.2 * max(1-pixelsAway/scale, 0)
			}
			img.SetRGBA(x, y, k.style.Tint(k.style.Muted, shade))
		}
	}
	return img
}
