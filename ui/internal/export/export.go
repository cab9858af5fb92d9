// Package export writes a run's figures and numbers to files, for the window and the command line alike.
package export

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/engine/admm"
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
	TeX = ".tex"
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
	if sheet.Size == (vg.Point{}) {
		return png.Encode(w, sheet.Image(style, 2))
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, sheet.Image(style, chart.PrintScale)); err != nil {
		return err
	}
	// The library cannot state a resolution, without which a document would not know the size.
	// This chunk says 300 to the inch.
	const afterHeader, density = 33, "\x00\x00\x00\x09pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01\x78\xa5\x3f\x76"
	_, err := w.Write(slices.Insert(encoded.Bytes(), afterHeader, []byte(density)...))
	return err
}

var sizePattern = regexp.MustCompile(`^\s*([\d.]+)\s*[x×]\s*([\d.]+)\s*(mm|cm|in|pt)\s*$`)

// ParseSize reads a figure's width and height, such as 85x60mm.
func ParseSize(text string) (size vg.Point, _ error) {
	parts := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if parts == nil {
		return size, fmt.Errorf("the size %q is not of the form 85x60mm; the unit may be mm, cm, in or pt", text)
	}
	width, errWidth := vg.ParseLength(parts[1] + parts[3])
	height, errHeight := vg.ParseLength(parts[2] + parts[3])
	if errWidth != nil || errHeight != nil || width < 40*vg.Millimeter || height < 30*vg.Millimeter ||
		max(width, height) > 500*vg.Millimeter {
		return size, fmt.Errorf("a figure must be from 40x30mm to 500x500mm, not %s", text)
	}
	return vg.Point{X: width, Y: height}, nil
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

// RaceSheet needs at least one runner. Its caption has the first one's settings, and its legend what differs.
func RaceSheet(race chart.Race) chart.Sheet {
	race.Legend = true
	first := race.Runners[0]
	var ends []string
	for _, r := range race.Runners {
		ends = append(ends, fmt.Sprintf("%s: %s at %d", r.Label, strings.ToLower(r.Report.Headline), r.Iteration))
	}
	caption := fmt.Sprintf("%s\nThe first run is %s, with %s\n%s",
		describeProblem(first.Experiment), first.Solver.Name, describeRun(first.Initial, first.Marks),
		strings.Join(ends, "; "))
	return chart.Sheet{Heading: first.Scenario.Title, Caption: strings.TrimSpace(caption), Subject: race}
}

// FamilySheet needs at least one run.
func FamilySheet(family chart.Family) chart.Sheet {
	family.Legend = true
	first := family.Runs[0]
	lines := []string{first.Solver.Name + ", with " + describe(first.Settings)}
	for _, r := range family.Runs {
		lines = append(lines, r.Label+": "+r.Outcome.Brief())
	}
	return chart.Sheet{
		Heading: first.Scenario.Title + ", over " + experiment.Count(len(first.Outcome.Members), "instance"),
		Caption: strings.Join(lines, "\n"), Subject: family,
	}
}

// MapSheet leaves the two axes out of its caption.
func MapSheet(m chart.Map) chart.Sheet {
	m.Hover = nil
	axes, each := []study.Axis{m.X, m.Y}, "a run"
	if m.Family != nil {
		each = "a run on each of " + experiment.Count(len(m.Family.Members), "instance") + ","
	}
	return chart.Sheet{
		Heading: m.Scenario.Title + ", " + m.Solver.Name, Subject: m,
		Caption: fmt.Sprintf("Each cell is %s of at most %d iterations, with %s\n%s",
			each, m.Limit, describe(m.Settings, axes...), describeProblem(m.Experiment, axes...)),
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
		isUnused := (p.Added && p.Slider == engine.Scale{} || p.Key == admm.Relax) && s.Get(p.Key) == p.Default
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
