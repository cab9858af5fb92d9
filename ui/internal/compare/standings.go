package compare

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/widgets"
)

// standings is the table under a race.
type standings struct {
	content  *fyne.Container
	header   *tableRow
	rows     [study.MaxRunners + 2]*tableRow // for the rules and accelerators
	footnote widgets.Text
	widths   widgets.Columns
	style    chart.Style
}

type tableRow struct {
	*fyne.Container
	swatch *widgets.Backdrop
	cells  []widgets.Text
}

// The table has a swatch, these cells, and two buttons.
const tableCells = 9

func newStandings(remove, open func(i int)) *standings {
	s := &standings{
		footnote: widgets.NewParagraph(widgets.ColorMuted), widths: slices.Repeat(widgets.Columns{1}, tableCells+3),
	}
	newRow := func(colour func() color.Color, ends ...fyne.CanvasObject) *tableRow {
		row := &tableRow{swatch: widgets.NewBackdrop(2, colour)}
		objects := []fyne.CanvasObject{widgets.Padded(8, 8, 4, 0, row.swatch)}
		for range tableCells {
			cell := widgets.NewText(theme.SizeNameCaptionText, theme.ColorNameForeground).Truncated()
			row.cells, objects = append(row.cells, cell), append(objects, cell.RichText)
		}
		row.Container = container.New(s.widths, append(objects, ends...)...)
		return row
	}
	s.header = newRow(func() color.Color { return color.Transparent })
	s.content = widgets.Stacked(-3, s.header.Container)
	for i := range s.rows {
		s.rows[i] = newRow(func() color.Color { return s.style.Colour(i) },
			widgets.NewIconButton(theme.MediaPlayIcon(), func() { open(i) }),
			widgets.NewIconButton(theme.CancelIcon(), func() { remove(i) }))
		s.content.Add(s.rows[i].Container)
	}
	s.content.Add(s.footnote.RichText)
	return s
}

func (r *tableRow) show(colour fyne.ThemeColorName, texts ...string) {
	for i, text := range texts {
		r.cells[i].SetIn(colour, text)
	}
}

func (s *standings) showRace(style chart.Style, runners []study.Runner, gradients bool) {
	places, groups := study.Standings(runners)
	cost, excess, footnote := "iterations", "", ""
	if gradients {
		cost = "gradients"
	}
	if slices.ContainsFunc(runners, func(r study.Runner) bool { return r.Assessment.Finished != nil }) {
		footnote += "Objective and nonzeros are those of the finished point. "
	}
	if slices.ContainsFunc(runners, func(r study.Runner) bool { return r.Assessment.Optimum != nil }) {
		excess = "excess"
		footnote += "The excess is over the exact optimum. "
	}
	if groups > 1 {
		footnote += "These runs minimise different objectives, so each letter is ranked by itself."
	}
	rows := [][]string{{"#", "run", "verdict", "objective", "feasibility", "nonzeros", cost, "time", excess}}
	for i, r := range runners {
		rows = append(rows, describeRunner(r, places[i], groups, gradients))
	}
	s.show(style, rows, footnote)
}

func (s *standings) showFamily(style chart.Style, runs []study.FamilyRun) {
	rows := [][]string{{"", "run", "converged", "solved", "median iterations", "most", "worst instance", "", ""}}
	footnote := "Click a dot to open that instance; ▶ opens the worst. A run that did not converge counts at its limit."
	for i, r := range runs {
		sum := r.Outcome.Summary()
		rows = append(rows, []string{
			"", r.Label, fmt.Sprintf("%d of %d", sum.Converged, sum.Count), fmt.Sprint(sum.Solved),
			widgets.English.Sprint(sum.Iterations.Median), widgets.English.Sprint(sum.Iterations.Max),
			fmt.Sprintf("%.24s", r.Outcome.Name), "", "",
		})
		if bad := r.Outcome.Refusals(); i == 0 && bad != nil {
			footnote += fmt.Sprintf(" %.200s.", strings.Join(bad, ". "))
		}
	}
	s.show(style, rows, footnote)
}

// show takes the header, and then a row for each run.
func (s *standings) show(style chart.Style, rows [][]string, footnote string) {
	count := len(rows) - 1
	s.header.show(widgets.ColorMuted, rows[0]...)
	widgets.SetVisible(s.header.Container, count > 0)
	restyled := style != s.style
	s.style = style
	for i, row := range s.rows {
		widgets.SetVisible(row.Container, i < count)
		if restyled {
			row.swatch.Refresh()
		}
		if i < count {
			row.show(theme.ColorNameForeground, rows[i+1]...)
		}
	}
	s.fit(append([]*tableRow{s.header}, s.rows[:count]...))
	s.footnote.Set(footnote)
	widgets.SetVisible(s.footnote.RichText, footnote != "" && count > 0)
}

// fit gives each column the width of its text. The names take up whatever is left over, or lacking.
func (s *standings) fit(rows []*tableRow) {
	const nameColumn = 2
	clear(s.widths)
	button := theme.IconInlineSize() + 8
	s.widths[0], s.widths[tableCells+1], s.widths[tableCells+2] = 16, button, button
	for _, row := range rows {
		for i, cell := range row.cells {
			width := fyne.MeasureText(cell.String(), theme.CaptionTextSize(), fyne.TextStyle{}).Width
			s.widths[i+1] = max(s.widths[i+1], width+2*theme.InnerPadding()+6)
		}
	}
	left := s.content.Size().Width
	for _, width := range s.widths {
		left -= width
	}
	s.widths[nameColumn] = max(s.widths[nameColumn]+min(left, 0), 80)
	for _, row := range rows {
		widgets.Relayout(row.Container)
	}
}

func describeRunner(r study.Runner, place study.Standing, groups int, gradients bool) []string {
	rank, verdict, cost, excess, result := "–", "Running", widgets.English.Sprint(r.Iteration), "", r.Result()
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
		cost = "not counted"
		if r.Gradients > 0 {
			cost = widgets.English.Sprintf("%.0f", r.Gradients)
		}
	}
	if best := r.Assessment.Optimum; best != nil && place.Rank > 0 {
		excess = experiment.Number(result.Objective-best.Objective, 3)
		if r.Assessment.IsOptimal(result.Objective) {
			excess = "0"
		}
	}
	return []string{
		rank, r.Label, verdict, experiment.Number(r.Stated(result.Objective), 5), experiment.Number(r.Feasibility, 2),
		widgets.English.Sprint(result.Nonzeros),
		cost, describeTime(r.Laps[len(r.Laps)-1].Seconds), excess,
	}
}

func describeTime(seconds float64) string {
	if seconds < 1 {
		return experiment.Number(1e3*seconds, 2) + " ms"
	}
	return experiment.Number(seconds, 3) + " s"
}
