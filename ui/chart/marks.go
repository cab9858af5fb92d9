package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
)

// Only the latest marks are drawn, and fewer still are labelled: more would bury the data.
const maxMarks, maxLabels = 24, 6

// marks draws a dashed line at each change of settings.
func marks(run Run, labelled bool) layer {
	shown := run.iterations()
	visible := slices.DeleteFunc(slices.Clone(run.Marks), func(m engine.Mark) bool {
		return m.Iteration+1 < int(shown.Min) || m.Iteration > int(shown.Max)
	})
	visible = visible[max(len(visible)-maxMarks, 0):]
	return func(a area) {
		var lines []vg.Length
		for _, m := range visible {
			lines = append(lines, max(a.point(float64(m.Iteration), 0).X, a.Min.X))
		}
		line := draw.LineStyle{Color: a.style.Muted, Width: 1, Dashes: []vg.Length{4, 3}}
		for _, x := range slices.Compact(lines) { // changes made while paused share a line
			a.StrokeLine2(line, x, a.Min.Y, x, a.Max.Y)
		}
		if labelled {
			for row, m := range visible[max(len(visible)-maxLabels, 0):] {
				p, _ := run.Settings.Param(m.Key)
				y := a.Max.Y - a.style.TextSize*(0.7+1.4*vg.Length(row))
				labelAt(a, float64(m.Iteration), y, a.style.Text, p.Label()+" "+p.Brief(m.From)+" → "+p.Brief(m.To))
			}
		}
	}
}

// labelAt writes beside an upright line at x, on whichever side has room.
func labelAt(a area, x float64, y vg.Length, colour color.RGBA, label string) {
	style, em := a.style.text(colour), a.style.TextSize
	width := style.Width(label)
	at := vg.Point{X: max(a.point(x, 0).X, a.Min.X) + em/2, Y: y}
	if at.X+width > a.Max.X {
		at.X -= width + em
	}
	backing := vg.Rectangle{
		Min: at.Sub(vg.Point{X: em / 4, Y: 0.7 * em}),
		Max: at.Add(vg.Point{X: width + em/4, Y: 0.7 * em}),
	}
	fill(a.Canvas, a.style.Background, backing.Path())
	a.FillText(style, at, label)
}
