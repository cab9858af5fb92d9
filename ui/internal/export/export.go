// Package export writes a run's figures and numbers to files, for the window and the command line alike.
package export

import (
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
)

// The formats, by their endings.
const (
	PNG = ".png"
	SVG = ".svg"
	PDF = ".pdf"
	GIF = ".gif"
	CSV = ".csv"
)

// FormatOf returns a path's ending, if it is one of those allowed.
func FormatOf(path string, allowed ...string) (string, error) {
	if format := strings.ToLower(filepath.Ext(path)); slices.Contains(allowed, format) {
		return format, nil
	}
	return "", fmt.Errorf("%q must end in %s", path, strings.Join(allowed, " or "))
}

// Figure writes a sheet as PNG, SVG or PDF.
func Figure(w io.Writer, format string, style chart.Style, sheet chart.Sheet) error {
	switch format {
	case SVG:
		return sheet.WriteSVG(w, style)
	case PDF:
		return sheet.WritePDF(w, style)
	}
	return png.Encode(w, sheet.Image(style, 2))
}

// A Run is a run at the moment to export, with what is known of it.
type Run struct {
	labfile.Record
	*scenarios.Instance
	Shown chart.Run
}

// Sheet returns some of the run's panels, or all four.
func (r Run) Sheet(panels ...chart.Panel) chart.Sheet {
	r.Shown.Cursor = 0
	verdict := r.Report(r.Solver, r.Shown.Snapshot, r.Shown.Assessment).Halted("Undecided").Headline
	return chart.Sheet{
		Heading: fmt.Sprintf("%s, %s: %s at iteration %d",
			r.Scenario.Title, r.Solver.Name, strings.ToLower(verdict), r.Shown.Iteration),
		Caption: describeRun(r.Experiment.Settings, r.Shown.Marks) + "\n" + describeProblem(r.Experiment),
		Subject: r.Shown, Panels: panels,
	}
}

// Shows reports whether a panel is on a sheet of some panels, or of the run's own four.
func Shows(panel chart.Panel, run chart.Run, panels []chart.Panel) bool {
	if layout := run.Layout(); panels == nil {
		panels = layout[:]
	}
	return slices.Contains(panels, panel)
}

// RaceSheet needs at least one runner.
func RaceSheet(race chart.Race) chart.Sheet {
	race.Legend = true
	first := race.Runners[0].Experiment
	lines := []string{describeProblem(first)}
	for _, r := range race.Runners {
		lines = append(lines, fmt.Sprintf("%s: %s; %s at iteration %d, objective %s",
			r.Solver.Name, describeRun(r.Initial, r.Marks),
			strings.ToLower(r.Report.Headline), r.Iteration, experiment.Number(r.Stated(r.Result().Objective), 5)))
	}
	return chart.Sheet{Heading: first.Scenario.Title, Caption: strings.Join(lines, "\n"), Subject: race}
}

// MapSheet leaves the two axes out of its caption.
func MapSheet(m chart.Map) chart.Sheet {
	m.Hover = nil
	axes := []study.Axis{m.X, m.Y}
	return chart.Sheet{
		Heading: m.Scenario.Title + ", " + m.Solver.Name, Subject: m,
		Caption: fmt.Sprintf("Each cell is a run of at most %d iterations, with %s\n%s",
			m.Limit, describe(m.Settings, axes...), describeProblem(m.Experiment, axes...)),
	}
}

func describeRun(initial engine.Settings, marks []engine.Mark) string {
	const listed = 8
	text := describe(initial)
	for _, m := range marks[:min(len(marks), listed)] {
		p, _ := initial.Param(m.Key)
		text += fmt.Sprintf("; at %d, %s → %s", m.Iteration, p.Label(), p.Brief(m.To))
	}
	if len(marks) > listed {
		text += fmt.Sprintf("; and %d more changes", len(marks)-listed)
	}
	return text
}

func describeProblem(e scenarios.Experiment, except ...study.Axis) string {
	var parts []string
	if e.Origin != nil {
		for _, source := range e.Origin.Sources {
			_, path := scenarios.SplitSource(source)
			parts = append(parts, "data from "+filepath.Base(path))
		}
	}
	if e.Generated() {
		parts = append(parts, describe(e.Problem, except...))
	}
	return strings.Join(parts, ", ")
}

func describe(s engine.Settings, except ...study.Axis) string {
	var parts []string
	for _, p := range s.Params() {
		isUnused := p.Added && p.Slider == engine.Scale{} && s.Get(p.Key) == p.Default
		if !isUnused && !slices.ContainsFunc(except, func(a study.Axis) bool { return a.Key == p.Key }) {
			value := p.Brief(s.Get(p.Key))
			if text := s.Text(p.Key); text != p.Format(s.Get(p.Key)) { // it counts a unit
				value = text
			}
			parts = append(parts, p.Label()+"\u00a0=\u00a0"+value)
		}
	}
	return strings.Join(parts, ", ")
}
