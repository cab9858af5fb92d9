package chart

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/scenarios/picture"
)

// drawBars draws as many of the rows as fit, and returns the rectangle that they share.
func drawBars(c draw.Canvas, style Style, pic picture.Bars) vg.Rectangle {
	em := style.TextSize
	c = draw.Crop(c, 4, -4, 1, -2)
	inner := draw.Crop(c, em, -em, 1.7*em, -2*em)
	room := int(inner.Size().Y / (1.3 * em))
	if room < 1 || inner.Size().X < 10*em {
		return vg.Rectangle{}
	}
	drawTitle(c, style, pic.Title, vg.Point{X: inner.Min.X, Y: c.Max.Y - 0.85*em})
	rows, foot := pic.Rows[:min(len(pic.Rows), room)], pic.Foot
	if more := len(pic.Rows) - len(rows); more > 0 {
		foot = fmt.Sprintf("and %d more; %s", more, foot)
	}
	plain, ranged := style.text(style.Text), style.text(style.Text)
	ranged.XAlign = draw.XRight
	corner := vg.Point{X: inner.Min.X, Y: c.Min.Y + 0.85*em}
	c.FillText(style.text(style.Muted), corner, shortened(foot, plain, inner.Size().X))

	var names, texts vg.Length
	longest := 1e-300
	for _, row := range rows {
		names, texts = max(names, plain.Width(row.Name)), max(texts, plain.Width(row.Text))
		longest = max(longest, math.Abs(row.Length))
	}
	names = min(names, inner.Size().X/2)
	left, pitch := inner.Min.X+names+texts+2*em, min(inner.Size().Y/vg.Length(max(len(rows), 1)), 2.2*em)
	for i, row := range rows {
		y, colour := inner.Max.Y-pitch*(vg.Length(i)+0.5), style.Blue
		if row.Length < 0 {
			colour = style.Orange
		}
		c.FillText(plain, vg.Point{X: inner.Min.X, Y: y}, shortened(row.Name, plain, names))
		c.FillText(ranged, vg.Point{X: left - em, Y: y}, row.Text)
		length := max(vg.Length(math.Abs(row.Length)/longest)*(inner.Max.X-left), 1)
		bar := vg.Rectangle{
			Min: vg.Point{X: left, Y: y - 0.35*pitch},
			Max: vg.Point{X: left + length, Y: y + 0.35*pitch},
		}
		fill(c, colour, bar.Path())
	}
	return inner.Rectangle
}

// shortened cuts text short with an ellipsis, until it fits a width.
func shortened(s string, style text.Style, width vg.Length) string {
	letters := []rune(s)
	for keep := min(len(letters), 200); style.Width(s) > width && keep > 1; {
		keep--
		s = string(letters[:keep]) + "…"
	}
	return s
}
