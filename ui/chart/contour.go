package chart

import (
	"image"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// contourCache keeps a field's contours, which cost an evaluation for every pixel.
type contourCache struct {
	key    contourKey
	img    *image.RGBA
	labels []contourLabel
	lowest image.Point
}

type contourKey struct {
	field         *picture.Field
	curved        *picture.Curved
	x, y          engine.Span
	width, height int
	style         Style
}

// A contourLabel is a level, and the pixel at which to write it.
type contourLabel struct {
	level float64
	shade float64 // of the band above it
	at    image.Point
}

func (c *contourCache) draw(a area, field *picture.Field, curved *picture.Curved) {
	key := contourKey{field: field, curved: curved, x: a.figure.x.Span, y: a.figure.y.Span, style: a.style}
	key.width, key.height = a.pixels()
	if key != c.key {
		heights := key.survey()
		levels := heights.levels()
		c.key, c.lowest = key, heights.lowest
		c.img, c.labels = heights.paint(levels, a.style, a.scale), heights.label(levels)
		key.paintCurved(c.img, a.scale)
	}
	a.DrawImage(a.Rectangle, c.img)

	text, em := a.style.text(a.style.Muted), a.style.TextSize
	text.XAlign = draw.XCenter
	place := func(p image.Point) vg.Point {
		return vg.Point{X: a.X(float64(p.X) / float64(key.width)), Y: a.Y(1 - float64(p.Y)/float64(key.height))}
	}
	last := place(c.lowest) // which is kept clear for the point that belongs there
	for _, label := range c.labels {
		words := experiment.Number(label.level, 4)
		at := place(label.at)
		half := vg.Point{X: text.Width(words)/2 + 2, Y: 0.6 * em}
		isClear := math.Abs(float64(at.X-last.X)) > float64(2*half.X+em) ||
			math.Abs(float64(at.Y-last.Y)) > float64(1.4*em)
		if isClear && a.Contains(at.Add(half)) && a.Contains(at.Sub(half)) {
			behind := vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}
			fill(a.Canvas, a.style.Tint(a.style.Muted, label.shade), behind.Path())
			a.FillText(text, at, words)
			last = at
		}
	}
}

// A relief is a field's value at each pixel. One more row and column give every pixel its slope.
type relief struct {
	values        []float64
	width, height int
	extent        engine.Span
	lowest        image.Point
}

func (k contourKey) survey() relief {
	stride := k.width + 1
	r := relief{values: make([]float64, stride*(k.height+1)), width: k.width, height: k.height, extent: nothing}
	for i := range r.values {
		u, v := (float64(i%stride)+0.5)/float64(k.width), (float64(i/stride)+0.5)/float64(k.height)
		value := k.field.At(at(k.x, u), at(k.y, 1-v))
		if r.values[i] = value; math.IsNaN(value - value) { // the field is not defined here
			continue
		}
		if value < r.extent.Min {
			r.extent.Min, r.lowest = value, image.Pt(i%stride, i/stride)
		}
		r.extent.Max = max(r.extent.Max, value)
	}
	r.extent = drawable(r.extent)
	return r
}

func (r relief) at(p image.Point) float64 { return r.values[p.Y*(r.width+1)+p.X] }

// levels are round numbers. The area below each grows as its number squared, so that a bowl's rings are evenly
// spaced, and a steep wall does not take them all.
func (r relief) levels() (levels []float64) {
	const count, stride = 10, 37
	var samples []float64
	for i := 0; i < len(r.values); i += stride {
		if value := r.values[i]; !math.IsNaN(value - value) {
			samples = append(samples, value)
		}
	}
	slices.Sort(samples)
	height := func(i float64) float64 { return samples[int(i*i/(count*count)*float64(len(samples)))] }
	for i := 1.0; i < count && samples != nil; i++ {
		grain := roundStep((height(i+0.5) - height(i-0.5)) / 6)
		level, _ := strconv.ParseFloat(strconv.FormatFloat(grain*math.Round(height(i)/grain), 'g', 12, 64), 64)
		if level > r.extent.Min && (levels == nil || level > levels[len(levels)-1]) {
			levels = append(levels, level)
		}
	}
	return levels
}

// paint shades where the field is low, and draws a line wherever it is near a level.
func (r relief) paint(levels []float64, style Style, scale float64) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, r.width, r.height))
	for y := range r.height {
		for x := range r.width {
			value := r.at(image.Pt(x, y))
			band, _ := slices.BinarySearch(levels, value)
			shade, away := shadeOf(band, levels), math.Inf(1)
			for _, level := range levels[max(band-1, 0):min(band+1, len(levels))] {
				away = min(away, math.Abs(value-level))
			}
			across, down := r.at(image.Pt(x+1, y))-value, r.at(image.Pt(x, y+1))-value
			if pixelsAway := away / math.Sqrt(across*across+down*down); pixelsAway < scale {
				shade += 0.5 * (1 - pixelsAway/scale)
			}
			if math.IsNaN(value) {
				shade = 0
			}
			img.SetRGBA(x, y, style.Tint(style.Muted, shade))
		}
	}
	return img
}

func shadeOf(band int, levels []float64) float64 {
	return 0.2 * (1 - float64(band)/float64(max(len(levels), 1)))
}

// label walks from the lowest point to the highest corner, clear of the edges, and notes where it first rises past
// each level.
func (r relief) label(levels []float64) (labels []contourLabel) {
	inset := func(p image.Point) image.Point {
		return image.Pt(min(max(p.X, r.width/8), r.width*7/8), min(max(p.Y, r.height/12), r.height*11/12))
	}
	from, to := inset(r.lowest), inset(image.Point{})
	for _, corner := range []image.Point{{r.width, 0}, {0, r.height}, {r.width, r.height}} {
		if r.at(inset(corner)) > r.at(to) {
			to = inset(corner)
		}
	}
	next, _ := slices.BinarySearch(levels, r.at(from))
	steps := r.width + r.height
	for step := 0; step < steps && next < len(levels); step++ {
		if p := from.Add(to.Sub(from).Mul(step).Div(steps)); r.at(p) >= levels[next] {
			labels = append(labels, contourLabel{levels[next], shadeOf(next+1, levels), p})
			next++
		}
	}
	return labels
}
