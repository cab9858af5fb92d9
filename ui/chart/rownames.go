package chart

import (
	"slices"
	"unicode/utf8"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
)

// rowNames label the rows of a pattern with a table's columns: all of them if they fit, and else those that are on.
type rowNames struct {
	names   []string
	pattern []engine.Cell
}

// These are in ems: the smallest text, the height of a line of it, and the room for a line from a name to its row.
const smallestName, namePitch, leaderWidth = 0.8, 1.1, 1.2

// fontFor returns the largest text in which every row has a line to itself, or else the smallest.
func (r rowNames) fontFor(style Style, height vg.Length) (font text.Style, allFit bool) {
	font = style.text(style.Muted)
	size := height / vg.Length(len(r.pattern)) / namePitch
	font.XAlign, font.Font.Size = draw.XRight, min(max(size, smallestName*style.TextSize), style.TextSize)
	return font, size >= font.Font.Size
}

// gutter is as wide as the longest name, shown or not, so that the plot holds still.
func (r rowNames) gutter(style Style, plot vg.Point) vg.Length {
	const mostMeasured = 40
	font, _ := r.fontFor(style, plot.Y-1.5*style.TextSize) // less the x axis
	longest := slices.MaxFunc(r.names, func(a, b string) int {
		return utf8.RuneCountInString(a) - utf8.RuneCountInString(b)
	})
	width := font.Width(longest)
	for _, name := range r.names[:min(len(r.names), mostMeasured)] {
		width = max(width, font.Width(name))
	}
	return min(width+(leaderWidth+0.3)*style.TextSize, plot.X/3)
}

func (r rowNames) isOn(row int) bool { return row < len(r.pattern) && r.pattern[row] != engine.Off }

// shown returns at most so many rows: those that are on, or if none is, any. Too many are sampled evenly.
func (r rowNames) shown(room int, allFit bool) (rows []int) {
	anyOn := slices.ContainsFunc(r.pattern, func(c engine.Cell) bool { return c != engine.Off })
	for row := range r.names {
		if allFit || !anyOn || r.isOn(row) {
			rows = append(rows, row)
		}
	}
	if allFit || len(rows) <= room {
		return rows
	}
	for i := range room {
		rows[i] = rows[(2*i+1)*len(rows)/(2*room)]
	}
	return rows[:room]
}

// draw writes the names between left and the axes, each with a line to its row.
func (r rowNames) draw(a area, left vg.Length) {
	if r.names == nil {
		return
	}
	font, allFit := r.fontFor(a.style, a.Size().Y)
	pitch, right := namePitch*font.Font.Size, a.Min.X-leaderWidth*a.style.TextSize
	rows := r.shown(int(a.Size().Y/pitch), allFit)
	places := make([]vg.Length, len(rows))
	for i, row := range rows {
		places[i] = a.point(0, float64(row+1)).Y
	}
	line := draw.LineStyle{Color: a.style.Ghost, Width: 1}
	for i, y := range spread(places, pitch, a.Min.Y, a.Max.Y) {
		font.Color = a.style.Muted
		if r.isOn(rows[i]) {
			font.Color = a.style.Text
		}
		a.FillText(font, vg.Point{X: right, Y: y}, elided(r.names[rows[i]], font, right-left))
		a.StrokeLine2(line, right+0.3*a.style.TextSize, y, a.Min.X-1, places[i])
	}
}

// spread moves heights, which run downwards, until they are a pitch apart and within the bounds.
func spread(heights []vg.Length, pitch, bottom, top vg.Length) []vg.Length {
	moved, limit := slices.Clone(heights), top-pitch/2
	for i := range moved {
		moved[i] = min(moved[i], limit)
		limit = moved[i] - pitch
	}
	limit = bottom + pitch/2
	for i := range slices.Backward(moved) {
		moved[i] = max(moved[i], limit)
		limit = moved[i] + pitch
	}
	return moved
}

// elided shortens a name in the middle, since the levels of a category differ only at the end.
func elided(name string, font text.Style, width vg.Length) string {
	letters := []rune(name)
	for keep := min(len(letters), 60); font.Width(name) > width && keep > 2; {
		keep--
		name = string(letters[:keep/2]) + "…" + string(letters[len(letters)-(keep+1)/2:])
	}
	return name
}
