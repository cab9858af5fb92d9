package chart

import (
	"cmp"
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

// readOff returns a crosshair that gives each curve's value, or its range if the column covers several iterations.
func readOff(run Run, readings ...reading) layer {
	return crosshair(run, func(h *engine.History, column int) (notes []note) {
		for _, r := range readings {
			span := r.of(h.Columns[column])
			text := between(experiment.Number(span.Min, 5), experiment.Number(span.Max, 5))
			notes = append(notes, note{text, r.colour})
		}
		return notes
	})
}

func between(low, high string) string {
	if low == high {
		return low
	}
	return low + " to " + high
}

// countOn says how many entries are on, where that can be told from the rows of the pattern.
func countOn(h *engine.History, column int) []note {
	if h.RowSize > 1 {
		return nil
	}
	always, ever := 0, 0
	for _, cell := range h.Pattern(column) {
		if cell != engine.Off {
			ever++
			if cell&engine.Off == 0 {
				always++
			}
		}
	}
	return []note{{text: between(fmt.Sprint(always), fmt.Sprint(ever)) + " on"}}
}

// crosshair draws a line at the cursor. Beside it are the iterations of the column there, and notes on that column.
func crosshair(run Run, describe func(h *engine.History, column int) []note) layer {
	return func(a area) {
		h, x := run.history(), a.point(float64(run.Cursor), 0).X
		if run.Cursor < h.First || run.Cursor > h.Last || x < a.Min.X || x > a.Max.X {
			return
		}
		column := (run.Cursor - h.First) / h.Stride
		first := h.First + column*h.Stride
		heading := note{text: fmt.Sprintf("iteration %d", first)}
		if last := min(first+h.Stride-1, h.Last); last > first {
			heading.text = fmt.Sprintf("iterations %d–%d", first, last)
		}
		a.StrokeLine2(draw.LineStyle{Color: a.style.Text, Width: 1}, x, a.Min.Y, x, a.Max.Y)
		for row, n := range slices.Backward(append([]note{heading}, describe(h, column)...)) {
			y := a.Center().Y + a.style.TextSize*1.4*vg.Length(1-row)
			labelAt(a, float64(run.Cursor), y, cmp.Or(n.colour, a.style.Text), n.text)
		}
	}
}
