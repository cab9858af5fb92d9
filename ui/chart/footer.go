package chart

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A footer is a figure's legend, in as many rows as it needs. The x axis's label is at the right of the first; or, if
// the y axis has a name too, in the middle of a row of its own.
type footer struct {
	label, centred string
	rows           [][]key
	text           text.Style
}

// layFooter first shrinks large text as far as the normal size, and then takes more rows.
func (f *figure) layFooter(style Style, width vg.Length) footer {
	foot := footer{label: f.x.label, rows: [][]key{nil}, text: style.text(style.Muted)}
	if style.onPaper || f.up != "" && !f.isTitled {
		foot.label, foot.centred = "", foot.label
	}
	if foot.centred != "" && len(f.legend) == 0 {
		foot.rows = nil
	}
	needed := foot.widthOf(f.legend...) + foot.text.Width(foot.label)
	foot.text.Font.Size = max(style.TextSize*min(width/max(needed, 1), 1), min(style.TextSize, normalText))
	room := width - foot.text.Width(foot.label)
	for _, k := range f.legend {
		if room -= foot.widthOf(k); room < -0.5 {
			foot.rows, room = append(foot.rows, nil), width-foot.widthOf(k)
		}
		foot.rows[len(foot.rows)-1] = append(foot.rows[len(foot.rows)-1], k)
	}
	return foot
}

func (f footer) widthOf(keys ...key) (width vg.Length) {
	for _, k := range keys {
		width += 2.6*f.text.Font.Size + f.text.Width(k.label)
	}
	return width
}

func (f footer) height() vg.Length {
	rows := len(f.rows) + min(len(f.centred), 1)
	return f.text.Font.Size * (0.3 + 1.4*vg.Length(rows))
}

// draw begins each row under the axes, or in their gutter if it needs that room.
func (f footer) draw(c draw.Canvas, left, right vg.Length) {
	em := f.text.Font.Size
	at := vg.Point{X: right - f.text.Width(f.label), Y: c.Min.Y + f.height() - 0.85*em}
	c.FillText(f.text, at, f.label)
	if f.centred != "" {
		c.FillText(f.text, vg.Point{X: (left + right - f.text.Width(f.centred)) / 2, Y: at.Y}, f.centred)
		at.Y -= 1.4 * em
	}
	end := at.X
	for _, row := range f.rows {
		at.X = max(min(left, end-f.widthOf(row...)), c.Min.X)
		for _, k := range row {
			k.drawSymbol(c, vg.Point{X: at.X + 0.6*em, Y: at.Y}, em)
			c.FillText(f.text, vg.Point{X: at.X + 1.6*em, Y: at.Y}, k.label)
			at.X += f.widthOf(k)
		}
		at.Y, end = at.Y-1.4*em, right
	}
}

func (k key) drawSymbol(c draw.Canvas, centre vg.Point, em vg.Length) {
	line := draw.LineStyle{Color: k.color, Width: em / 6}
	switch k.symbol {
	case dotSymbol:
		dots(c, k.color, 0.3*em, centre)
		return
	case ringSymbol:
		rings(c, k.color, 0.45*em, centre)
		return
	case hatchSymbol:
		for _, shift := range [...]vg.Length{-0.6, -0.2, 0.2} {
			from := centre.Add(vg.Point{X: shift * em, Y: -0.35 * em})
			to := centre.Add(vg.Point{X: (shift + 0.5) * em, Y: 0.35 * em})
			stroke(c, k.color, em/10, []vg.Point{from, to})
		}
		return
	case dashSymbol:
		line.Dashes = []vg.Length{0.45 * em, 0.3 * em}
	case blockSymbol:
		line.Width = 0.7 * em
	}
	c.StrokeLine2(line, centre.X-0.6*em, centre.Y, centre.X+0.6*em, centre.Y)
}
