package ui

import (
	"fmt"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
)

// standings is the table under a race.
type standings struct {
	content  *fyne.Container
	header   *tableRow
	rows     [study.MaxRunners]*tableRow
	footnote text
	widths   columns
	style    chart.Style
}

type tableRow struct {
	*fyne.Container
	swatch *backdrop
	cells  []text
}

// The table has a swatch, these cells, and two buttons.
const tableCells = 9

func newStandings(remove, open func(i int)) *standings {
	s := &standings{footnote: newParagraph(colorMuted), widths: slices.Repeat(columns{1}, tableCells+3)}
	newRow := func(colour func() color.Color, ends ...fyne.CanvasObject) *tableRow {
		row := &tableRow{swatch: newBackdrop(2, colour)}
		objects := []fyne.CanvasObject{container.New(layout.NewCustomPaddedLayout(8, 8, 4, 0), row.swatch)}
		for range tableCells {
			cell := newText(theme.SizeNameCaptionText, theme.ColorNameForeground)
			cell.Truncation = fyne.TextTruncateEllipsis
			row.cells, objects = append(row.cells, cell), append(objects, cell.RichText)
		}
		row.Container = container.New(s.widths, append(objects, ends...)...)
		return row
	}
	s.header = newRow(func() color.Color { return color.Transparent })
	s.content = container.New(layout.NewCustomPaddedVBoxLayout(-3), s.header.Container)
	for i := range s.rows {
		s.rows[i] = newRow(func() color.Color { return s.style.Colour(i) },
			&widget.Button{Icon: theme.MediaPlayIcon(), Importance: widget.LowImportance, OnTapped: func() { open(i) }},
			&widget.Button{Icon: theme.CancelIcon(), Importance: widget.LowImportance, OnTapped: func() { remove(i) }})
		s.content.Add(s.rows[i].Container)
	}
	s.content.Add(s.footnote.RichText)
	return s
}

func (r *tableRow) show(colour fyne.ThemeColorName, texts ...string) {
	for i, text := range texts {
		r.cells[i].setIn(colour, text)
	}
}

func (s *standings) show(style chart.Style, runners []study.Runner, gradients bool) {
	places, groups := study.Standings(runners)
	cost, footnote := "iterations", ""
	if gradients {
		cost = "gradients"
	}
	s.header.show(colorMuted, "#", "run", "verdict", "objective", "feasibility", "nonzeros", cost, "time", "excess")
	setVisible(s.header.Container, len(runners) > 0)
	restyled := style != s.style
	s.style = style
	for i, row := range s.rows {
		if setVisible(row.Container, i < len(runners)); restyled {
			row.swatch.Refresh()
		}
		if i >= len(runners) {
			continue
		}
		row.show(theme.ColorNameForeground, describeRunner(runners[i], places[i], groups, gradients)...)
	}
	if slices.ContainsFunc(runners, func(r study.Runner) bool { return r.Assessment.Finished != nil }) {
		footnote += "Objective and nonzeros are those of the finished point. "
	}
	if slices.ContainsFunc(runners, func(r study.Runner) bool { return r.Assessment.Optimum != nil }) {
		footnote += "The excess is over the exact optimum. "
	}
	if groups > 1 {
		footnote += "These runs minimise different objectives, so each letter is ranked by itself."
	}
	s.fit(append([]*tableRow{s.header}, s.rows[:len(runners)]...))
	s.footnote.set(footnote)
	setVisible(s.footnote.RichText, footnote != "")
}

// fit gives each column the width of its text. The names take up whatever is left over, or lacking.
func (s *standings) fit(rows []*tableRow) {
	const names = 2
	clear(s.widths)
	button := theme.IconInlineSize() + 8
	s.widths[0], s.widths[tableCells+1], s.widths[tableCells+2] = 16, button, button
	for _, row := range rows {
		for i, cell := range row.cells {
			s.widths[i+1] = max(s.widths[i+1], fyne.MeasureText(cell.segment.Text, theme.CaptionTextSize(), fyne.TextStyle{}).Width+2*theme.InnerPadding()+6)
		}
	}
	left := s.content.Size().Width
	for _, width := range s.widths {
		left -= width
	}
	s.widths[names] = max(s.widths[names]+min(left, 0), 80)
	for _, row := range rows {
		relayout(row.Container)
	}
}

func describeRunner(r study.Runner, place study.Standing, groups int, gradients bool) []string {
	const none = "–"
	rank, verdict, cost, excess, result := none, "Running", english.Sprint(r.Iteration), none, r.Result()
	if place.Rank > 0 {
		rank = fmt.Sprint(place.Rank)
	}
	if groups > 1 {
		rank = string(rune('A'+place.Group)) + rank
	}
	if r.Done {
		verdict = r.Report.Headline
	}
	if gradients {
		if cost = "not counted"; r.Gradients > 0 {
			cost = english.Sprintf("%.0f", r.Gradients)
		}
	}
	if best := r.Assessment.Optimum; best != nil && place.Rank > 0 {
		if excess = scenarios.Number(result.Objective-best.Objective, 3); r.Assessment.IsOptimal(result.Objective) {
			excess = "0"
		}
	}
	return []string{
		rank, r.Label, verdict, scenarios.Number(result.Objective, 5), scenarios.Number(r.Feasibility, 2), english.Sprint(result.Nonzeros),
		cost, describeTime(r.Laps[len(r.Laps)-1].Seconds), excess,
	}
}

func describeTime(seconds float64) string {
	if seconds < 1 {
		return scenarios.Number(1e3*seconds, 2) + " ms"
	}
	return scenarios.Number(seconds, 3) + " s"
}

// columns lays objects out in a row, with widths in these proportions.
type columns []float32

func (columns) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, object := range objects {
		size.Height = max(size.Height, object.MinSize().Height)
	}
	return size
}

func (c columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var total, x float32
	for _, share := range c {
		total += share
	}
	for i, object := range objects {
		width := float32(int(size.Width * c[i] / total))
		object.Move(fyne.NewPos(x, 0))
		object.Resize(fyne.NewSize(width, size.Height))
		x += width
	}
}
