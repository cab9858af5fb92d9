package ui

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/labfile"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

// A target is something that can be written to a file.
type target struct {
	label, stem string
	formats     []string
	write       func(path string)
}

// saver asks what to write, and where. Fyne's own dialog would empty the chosen file at once, whatever came of the writing.
type saver struct {
	*modal
	what, format *widget.Select
	folder, name *modalEntry
	targets      []target
}

func newSaver(l *lab, title string, targets ...target) *saver {
	if l.saver != nil {
		l.saver.Hide() // a shortcut can be pressed while it is open
	}
	s := &saver{folder: l.newModalEntry(), name: l.newModalEntry(), targets: targets}
	s.format = newChoice(func(int) {})
	s.what = newChoice(func(i int) {
		showChoice(s.format, targets[i].formats, targets[i].formats[max(slices.Index(targets[i].formats, s.format.Selected), 0)])
		s.name.SetText(targets[i].stem)
	})
	s.what.Options, s.format.PlaceHolder = names(targets, func(t target) string { return t.label }), ".toml"
	s.what.SetSelectedIndex(0)
	s.folder.SetText(l.folder())
	browse := widget.NewButton("Choose…", func() { l.chooseFolder(s.folder.SetText) })
	form := container.New(layout.NewFormLayout(),
		widget.NewLabel("What"), s.what,
		widget.NewLabel("Folder"), container.NewBorder(nil, nil, nil, browse, s.folder),
		widget.NewLabel("Name"), container.NewBorder(nil, nil, nil, s.format, s.name))
	s.modal = l.showModal(title, form, 50, 0, "Cancel", action{"Save", func() { s.save(l) }})
	s.name.OnSubmitted = func(string) { s.buttons[1].OnTapped() }
	l.window.Canvas().Focus(s.name)
	s.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	return s
}

func (s *saver) save(l *lab) {
	t := s.targets[s.what.SelectedIndex()]
	path := cmp.Or(strings.TrimSpace(s.name.Text), t.stem)
	if _, err := export.FormatOf(path, t.formats...); err != nil {
		path += s.format.Selected
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.folder.Text, path)
	}
	if _, err := os.Stat(path); err == nil {
		l.ask("Replace the file?", fmt.Sprintf("%s already exists.", path), action{"Replace it", func() { t.write(path) }})
	} else {
		t.write(path)
	}
}

// export offers what is on the present tab first. Everything is as it was when the dialog opened.
func (l *lab) export() {
	frame, style := l.session.frame(), l.look.chartStyle()
	run := export.Run{Record: labfile.RecordOf(l.session.record(frame.Snapshot), frame.Snapshot), Instance: l.session.instance, Shown: l.onShow(frame)}
	run.Shown.Lens, run.Shown.Frame = l.plots.lens.Lens, l.plots.film.frame()
	var targets []target
	add := func(label, name string, content func(ctx context.Context, w io.Writer, format string) error, formats ...string) {
		targets = append(targets, target{label, run.Scenario.ID + "-" + name, formats, func(path string) {
			format, _ := export.FormatOf(path, formats...)
			l.write(path, func(ctx context.Context, w io.Writer) error { return content(ctx, w, format) }, func() {})
		}})
	}
	figure := func(label, name string, sheet chart.Sheet) {
		add(label, name, func(_ context.Context, w io.Writer, format string) error {
			return export.Figure(w, format, style, sheet)
		}, export.PNG, export.SVG, export.PDF)
	}
	if l.tabs.selected == compareTab && len(l.compare.runners) > 0 {
		figure("The comparison", "comparison", export.RaceSheet(l.compare.subject()))
	}
	if l.tabs.selected == mapTab && l.stability.grid != nil {
		figure("The stability map", "map", export.MapSheet(l.stability.subject()))
	}
	figure("All four plots", "plots", run.Sheet())
	for panel, name := range chart.PanelNames {
		figure("Only the "+name, name, run.Sheet(chart.Panel(panel)))
	}
	add("An animation of the run", "run", func(ctx context.Context, w io.Writer, _ string) error { return run.Animation(ctx, w, style) }, export.GIF)
	add("The trace, a row for each iteration", "trace", func(ctx context.Context, w io.Writer, _ string) error { return run.Trace(ctx, w) }, export.CSV)
	add("The solution", "solution", func(_ context.Context, w io.Writer, _ string) error { return run.Solution(w) }, export.CSV)
	if run.HasImage() {
		add("The restored image", "image", func(_ context.Context, w io.Writer, _ string) error { return run.Image(w) }, export.PNG)
	}
	l.saver = newSaver(l, "Export", targets...)
}
