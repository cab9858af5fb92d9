package files

import (
	"context"
	"io"

	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// OnShow is what the window shows, at the moment of an export.
type OnShow struct {
	Style chart.Style
	Run   chart.Run
	// Race and Map are those on the present tab, or else nil.
	Race   *chart.Race
	Map    *chart.Map
	Family *chart.Family // may be nil
	// Study is the one to save with the experiment, or nil.
	Study *study.Plan
}

// Export offers what is on the present tab first. Everything is as it was when the dialog opened.
func (f *Files) Export() {
	shown := f.window.OnShow()
	record := labfile.RecordOf(f.run.Recorded(), shown.Run.Snapshot)
	run := export.Run{Record: record, Instance: f.run.Instance(), Shown: shown.Run}
	var targets []target
	add := func(label, name string, content func(context.Context, io.Writer, string) error, formats ...string) {
		targets = append(targets, target{label, run.Scenario.ID + "-" + name, formats, func(path string) {
			format, _ := export.FormatOf(path, formats...)
			f.write(path, func(ctx context.Context, w io.Writer) error { return content(ctx, w, format) }, func() {})
		}})
	}
	figure := func(label, name string, sheet chart.Sheet) {
		add(label, name, func(_ context.Context, w io.Writer, format string) error {
			return export.Figure(w, format, shown.Style, sheet)
		}, export.PNG, export.SVG, export.PDF)
	}
	single := func(label, name, format string, content func(context.Context, io.Writer) error) {
		add(label, name, func(ctx context.Context, w io.Writer, _ string) error { return content(ctx, w) }, format)
	}

	table := func(t export.Table) {
		add("The study's table", "table", func(_ context.Context, w io.Writer, format string) error {
			return t.Write(w, format)
		}, export.CSV, export.TeX)
	}
	switch {
	case shown.Race != nil:
		figure("The comparison", "comparison", export.RaceSheet(*shown.Race))
		table(export.RaceTable(shown.Race.Runners))
	case shown.Family != nil:
		figure("The comparison", "family", export.FamilySheet(*shown.Family))
		table(export.FamilyTable(shown.Family.Runs))
	case shown.Map != nil:
		figure("The stability map", "map", export.MapSheet(*shown.Map))
		table(export.MapTable(shown.Map.Map))
	}
	figure("All four plots", "plots", run.Sheet())
	for _, panel := range shown.Run.Panels() {
		isUnknown := panel == chart.Eigenvalues && shown.Run.Explanation == nil ||
			panel == chart.Suboptimality && shown.Run.Reference == nil
		if !isUnknown {
			figure("Only the "+shown.Run.TitleOf(panel), shown.Run.NameOf(panel), run.Sheet(panel))
		}
	}
	single("An animation of the run", "run", export.GIF, func(ctx context.Context, w io.Writer) error {
		return run.Animation(ctx, w, shown.Style)
	})
	single("The trace, a row for each iteration", "trace", export.CSV, run.Trace)
	single("The solution", "solution", export.CSV, func(_ context.Context, w io.Writer) error {
		return run.Solution(w)
	})
	if run.HasImage() {
		single("The restored image", "image", export.PNG, func(_ context.Context, w io.Writer) error {
			return run.Image(w)
		})
	}
	f.askWhere("Export", targets...)
}

// ShowStray says how a replay differs from its file, and gives the answer that the file holds.
func (f *Files) ShowStray(stray *state.Stray) {
	const title = "The replay ends elsewhere"
	words, instance := widgets.Capitalised(stray.Difference)+".", f.run.Instance()
	if len(stray.Answer) != len(f.run.Frame().X) {
		f.dialogs.Ask(title, words)
		return
	}
	content := func(_ context.Context, w io.Writer) error { return export.SavedAnswer(w, stray.File, instance) }
	answer := target{"The saved answer", stray.Scenario.ID + "-answer", []string{export.CSV}, func(path string) {
		f.write(path, content, func() {})
	}}
	f.dialogs.Ask(title, words+"\n\n"+export.DescribeSavedAnswer(stray.File, instance),
		widgets.Action{Label: "Export the saved answer…", Do: func() { f.askWhere("Export", answer) }})
}
