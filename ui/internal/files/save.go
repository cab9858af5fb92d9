package files

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"admmlab/scenarios"
	"admmlab/ui/internal/safefile"
	"admmlab/ui/internal/state"
)

// Save writes the work where it was opened from or last saved, or asks where.
func (f *Files) Save() { f.SaveThen(func() {}) }

// SaveThen is Save, with something to do once the file is written.
func (f *Files) SaveThen(then func()) {
	if path := f.document.Path(); path != "" {
		f.saveTo(path, then)
	} else {
		f.askWhere("Save your work", f.saveTargets(then)...)
	}
}

// SaveAs asks what to write, and where.
func (f *Files) SaveAs() { f.askWhere("Save your work", f.saveTargets(func() {})...) }

// SaveTextAs is SaveAs, with the editor's text offered first.
func (f *Files) SaveTextAs() {
	targets := f.saveTargets(func() {})
	slices.Reverse(targets)
	f.askWhere("Save your work", targets...)
}

func (f *Files) saveTargets(then func()) []target {
	stem, write := f.run.Experiment().Scenario.ID, func(path string) { f.saveTo(path, then) }
	if path := f.document.Path(); path != "" {
		stem = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	targets := []target{{"The experiment, with your data and pins", stem, []string{".toml"}, write}}
	if text, _ := f.document.Text(); text != nil {
		targets[0].label = "The experiment, with your text, data and pins"
		ending := state.TypedScenario().Language.Extension
		targets = append(targets, target{"Only the text", stem, []string{ending}, write})
	}
	return targets
}

// SaveTo writes the work to a file.
func (f *Files) SaveTo(path string) { f.saveTo(path, func() {}) }

// saveTo writes the work as it is now: the text alone to a problem's file, and otherwise the whole experiment.
func (f *Files) saveTo(path string, then func()) {
	contents, remark := f.document.Contents(), ""
	plan := f.window.OnShow().Study
	content := func(_ context.Context, w io.Writer) error {
		file := contents.File()
		file.Study = plan
		return file.Write(w)
	}
	switch {
	case scenarios.TypedScenario(path) != nil && contents.Text != nil:
		remark = " It holds only the text; Save as… can keep the settings and data too."
		content = func(_ context.Context, w io.Writer) error {
			_, err := io.WriteString(w, contents.Text.Text)
			return err
		}
	case f.document.IsEdited():
		remark = " It holds your text as it stands, and the last run that was valid."
	}
	f.write(path, content, func() {
		f.note.Announce("Wrote " + path + "." + remark)
		f.document.SavedAs(contents, path)
		f.store.AddRecent(path)
		then()
	})
}

func (f *Files) write(path string, content func(context.Context, io.Writer) error, then func()) {
	work := func(ctx context.Context) (struct{}, error) {
		return struct{}{}, safefile.Write(path, func(w io.Writer) error { return cmp.Or(content(ctx, w), ctx.Err()) })
	}
	state.EnqueueWrite(f.jobs, "Writing "+filepath.Base(path), work, func(struct{}) {
		f.note.Announce(fmt.Sprintf("Wrote %s.", path))
		then()
	})
}

// CopyCommandLine puts the command that repeats the run on the clipboard.
func (f *Files) CopyCommandLine() {
	contents := f.document.Contents()
	command := func(context.Context) (string, error) { return contents.File().CommandLine(), nil }
	state.Enqueue(f.jobs, "Writing the command", command, func(line string) {
		fyne.CurrentApp().Clipboard().SetContent(line)
		f.note.Announce("The command that repeats this run is on the clipboard.")
	})
}
