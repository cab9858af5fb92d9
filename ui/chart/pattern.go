package chart

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
)

// patternFigure has a row for each entry and a column for each iteration. An entry is on
// or off, never shaded by size, because the false entries that matter are small.
func patternFigure(style Style, run Run, img *image.RGBA) figure {
	f := figure{x: iterationAxis(run), y: countAxis(engine.Span{Min: 0.5, Max: float64(len(run.Pattern)) + 0.5}, "")}
	f.y.Min, f.y.Max, f.up, f.isTitled = f.y.Max, f.y.Min, "entry", true
	f.rows = rowNames{run.View.Names, run.Pattern}
	switch {
	case run.View.Bounds:
		f.legend = []key{{"at lower", style.Blue, blockSymbol}, {"at upper", style.Orange, blockSymbol}}
	case run.View.Truth != nil:
		f.legend = []key{
			{"true", style.Blue, blockSymbol},
			{"false", style.Orange, blockSymbol},
			{"missed", style.Tint(style.Blue, missedTint), blockSymbol},
		}
	default:
		f.legend = []key{{run.View.Marked, style.Blue, blockSymbol}}
	}
	f.title = run.View.Pattern
	if !run.View.Bounds && run.Iteration > 0 {
		f.title += fmt.Sprintf("  %d of %d", cellsOn(run.Pattern), len(run.Pattern))
	}
	paint := func(a area) {
		paintPattern(img, a, run)
		a.DrawImage(a.Rectangle, img)
	}
	f.layers = []layer{paint, marks(run, false), crosshair(run, countOn)}
	if run.Iteration > 0 && isBlank(run.history()) {
		f.layers = append(f.layers, func(a area) { explainBlank(a, run.View.Bounds) })
	}
	return f
}

func isBlank(h *engine.History) bool {
	for i := range h.Columns {
		if slices.ContainsFunc(h.Pattern(i), func(c engine.Cell) bool { return c != engine.Off }) {
			return false
		}
	}
	return true
}

// explainBlank says that an empty plot is a result, and not a fault.
func explainBlank(a area, bounds bool) {
	style, note := a.style.text(a.style.Muted), "none"
	if bounds {
		note = "no entry touches a bound"
	}
	style.XAlign = draw.XCenter
	a.FillText(style, a.Center(), note)
}

const (
	missedTint    = 0.3 // a true entry that is off
	sometimesTint = 0.6 // a cell that was on for only part of the time it covers
)

// allCells is one more than the union of every condition.
const allCells = 2 * engine.AtUpper

// cellColours returns the colour of every union of conditions, in a true or a false row.
func cellColours(style Style, isTrue, truthKnown bool) (colours [allCells]color.RGBA) {
	for cell := range allCells {
		c := style.Blue
		switch {
		case cell&engine.AtLower != 0 && cell&engine.AtUpper != 0:
			c = mix(style.Blue, style.Orange, 0.5)
		case cell&engine.AtUpper != 0, truthKnown && !isTrue:
			c = style.Orange
		}
		switch {
		case cell == engine.Off && isTrue:
			c = style.Tint(c, missedTint)
		case cell <= engine.Off:
			c = style.Background
		case cell&engine.Off != 0:
			c = style.Tint(c, sometimesTint)
		}
		colours[cell] = c
	}
	return colours
}

// paintPattern resizes img to the area if need be, and fills it.
func paintPattern(img *image.RGBA, a area, run Run) {
	h, truth := run.history(), run.View.Truth
	width, height := a.pixels()
	cells := cellsByPixel(h, a.figure.x, width)
	trueColours, otherColours := cellColours(a.style, true, true), cellColours(a.style, false, truth != nil)

	resize(img, width, height)
	shown := make([]engine.Cell, width)
	for y := range height {
		first, end := covered(y, height, h.Rows)
		copy(shown, cells[first*width:])
		// Where rows share a pixel, the one that is most on shows.
		for i, cell := range cells[(first+1)*width : end*width] {
			if x := i % width; shown[x] == engine.Off || cell&engine.Off == 0 {
				shown[x] = cell
			}
		}
		if previous, _ := covered(y-1, height, h.Rows); height >= 10*h.Rows && previous != first {
			clear(shown) // a hairline parts tall rows
		}
		colours := &otherColours
		if truth != nil && slices.ContainsFunc(truth[first*h.RowSize:min(end*h.RowSize, len(truth))], isNonzero) {
			colours = &trueColours
		}
		pixels := img.Pix[y*img.Stride:]
		for x, cell := range shown {
			c := colours[cell]
			*(*[4]uint8)(pixels[4*x:]) = [4]uint8{c.R, c.G, c.B, c.A}
		}
	}
}

func isNonzero(v float64) bool { return v != 0 }

// covered returns the rows that one of the pixels stands for: at least one.
func covered(pixel, pixels, rows int) (first, end int) {
	first = pixel * rows / pixels
	return first, max((pixel+1)*rows/pixels, first+1)
}

// cellsByPixel merges the columns of history that fall in each column of pixels.
// Iteration t occupies the axis from t − 1 to t.
func cellsByPixel(h *engine.History, x axis, width int) []engine.Cell {
	cells := make([]engine.Cell, width*h.Rows)
	edge := func(pixel int) float64 { return x.value(at(x.Span, float64(pixel)/float64(width))) }
	column := func(pixel int) int {
		return max(int(math.Floor((edge(pixel)-float64(h.First-1))/float64(h.Stride))), 0)
	}
	for pixel := 0; pixel < width && edge(pixel) < float64(h.Last); pixel++ {
		first := column(pixel)
		for i := first; i < min(max(column(pixel+1), first+1), len(h.Columns)); i++ {
			for row, cell := range h.Pattern(i) {
				cells[row*width+pixel] |= cell
			}
		}
	}
	return cells
}

// cellsOn counts the cells on show. Those may be jumps or groups, and so need not be the nonzeros of x.
func cellsOn(pattern []engine.Cell) (count int) {
	for _, cell := range pattern {
		if cell == engine.On {
			count++
		}
	}
	return count
}
