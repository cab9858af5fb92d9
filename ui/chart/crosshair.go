package chart

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
)

// A reading is a curve whose value the crosshair gives.
type reading struct {
	of     measure
	colour color.RGBA
}

// A note is a line of text beside the crosshair.
type note struct {
	text   string
	colour color.RGBA // zero for that of plain text
}

// cursorColumn returns the column of history under the cursor, with its iterations in words.
func cursorColumn(run Run) (column int, iterations note, ok bool) {
	h := run.history()
	if run.Cursor < h.First || run.Cursor > h.Last {
		return 0, note{}, false
	}
	column = (run.Cursor - h.First) / h.Stride
	first := h.First + column*h.Stride
	if last := min(first+h.Stride-1, h.Last); last > first {
		return column, note{text: fmt.Sprintf("iterations %d–%d", first, last)}, true
	}
	return column, note{text: fmt.Sprintf("iteration %d", first)}, true
}

// readOff gives a curve's value at the cursor, or its range if the column covers several iterations.
func readOff(run Run, readings ...reading) []note {
	column, iterations, ok := cursorColumn(run)
	if !ok {
		return nil
	}
	notes := []note{iterations}
	for _, r := range readings {
		span := r.of(run.history().Columns[column])
		notes = append(notes, note{between(experiment.Number(span.Min, 5), experiment.Number(span.Max, 5)), r.colour})
	}
	return notes
}

func between(low, high string) string {
	if low == high {
		return low
	}
	return low + " to " + high
}

// countOn says how many entries are on, where that can be told from the rows of the pattern.
func countOn(run Run) []note {
	column, iterations, ok := cursorColumn(run)
	if !ok {
		return nil
	}
	always, ever := 0, 0
	for _, cell := range run.history().Pattern(column) {
		if cell != engine.Off {
			ever++
			if cell&engine.Off == 0 {
				always++
			}
		}
	}
	if run.history().RowSize > 1 {
		return []note{iterations}
	}
	return []note{iterations, {text: between(fmt.Sprint(always), fmt.Sprint(ever)) + " on"}}
}

func crosshair(run Run, notes []note) layer {
	return func(a area) {
		x := a.point(float64(run.Cursor), 0).X
		if notes == nil || x < a.Min.X || x > a.Max.X {
			return
		}
		a.StrokeLine2(draw.LineStyle{Color: a.style.Text, Width: 1}, x, a.Min.Y, x, a.Max.Y)
		for row, n := range slices.Backward(notes) {
			if n.colour == (color.RGBA{}) {
				n.colour = a.style.Text
			}
			labelAt(a, float64(run.Cursor), a.Center().Y+a.style.TextSize*1.4*vg.Length(1-row), n.colour, n.text)
		}
	}
}
