package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"admmlab/engine/prox"
)

// A colourBar stands to the right of a figure, and gives the scale of its shading. A nil one takes no room.
type colourBar struct {
	axis
	colour        color.RGBA
	faintest      float64 // the least tint
	isStrongAtTop bool
}

// share returns how far up the bar a value lies.
func (b *colourBar) share(value float64) float64 {
	return prox.Clip((b.place(value)-b.Min)/(b.Max-b.Min), 0, 1)
}

func (b *colourBar) at(style Style, share float64) color.RGBA {
	if !b.isStrongAtTop {
		share = 1 - share
	}
	return style.Tint(b.colour, b.faintest+(1-b.faintest)*share)
}

func (b *colourBar) width(style Style) vg.Length {
	if b == nil {
		return 0
	}
	return 3.4*style.TextSize + b.labelWidth(style)
}

func (b *colourBar) draw(a area) {
	if b == nil {
		return
	}
	const steps = 48
	em, height := a.style.TextSize, a.Size().Y
	left, right := a.Max.X+0.7*em, a.Max.X+1.6*em
	for i := range steps {
		low := a.Min.Y + height*vg.Length(i)/steps
		strip := vg.Rectangle{Min: vg.Point{X: left, Y: low}, Max: vg.Point{X: right, Y: a.Max.Y}}
		fill(a.Canvas, b.at(a.style, (float64(i)+0.5)/steps), strip.Path())
	}
	for _, tick := range b.thinned(height/em/1.3 - 1.5).ticks {
		y := a.Min.Y + height*vg.Length(b.share(b.value(tick.Value)))
		a.FillText(a.style.text(a.style.Muted), vg.Point{X: right + 0.3*em, Y: y}, tick.Label)
	}
	centre := vg.Point{X: a.Max.X + b.width(a.style) - em/2, Y: a.Center().Y}
	drawUpright(a.Canvas, a.style, b.label, centre, height+2*em)
}
