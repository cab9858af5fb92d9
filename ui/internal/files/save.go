package files

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"fyne.io/fyne/v2"

	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/pending"
	"admmlab/ui/internal/state"
)

// Save writes the experiment where it was last saved, or asks where.
func (f *Files) Save() {
	if f.session.Path() == "" {
		f.SaveAs()
	} else {
		f.SaveTo(f.session.Path())
	}
}

// SaveAs asks where to write the experiment.
func (f *Files) SaveAs() {
	f.askWhere("Save the experiment", target{
		label: "The experiment, with your data and pins", stem: f.session.Experiment().Scenario.ID,
		formats: []string{".toml"}, write: f.SaveTo,
	})
}

// SaveTo writes the experiment as it is now.
func (f *Files) SaveTo(path string) {
	var file *labfile.File
	document := f.session.Document()
	content := func(_ context.Context, w io.Writer) error {
		file = document()
		return file.Write(w)
	}
	f.write(path, content, func() {
		f.session.SavedAs(file, path)
		f.store.AddRecent(path)
	})
}

func (f *Files) write(path string, content func(context.Context, io.Writer) error, then func()) {
	work := func(ctx context.Context) (struct{}, error) {
		return struct{}{}, pending.Write(path, func(w io.Writer) error { return cmp.Or(content(ctx, w), ctx.Err()) })
	}
	state.EnqueueWrite(&f.session.Jobs, "Writing "+filepath.Base(path), work, func(struct{}) {
		f.session.Note.Announce(fmt.Sprintf("Wrote %s.", path))
		then()
	})
}

// CopyCommandLine puts the command that repeats the run on the clipboard.
func (f *Files) CopyCommandLine() {
	document := f.session.Document()
	command := func(context.Context) (string, error) { return document().CommandLine(), nil }
	state.Enqueue(&f.session.Jobs, "Writing the command", command, func(line string) {
		fyne.CurrentApp().Clipboard().SetContent(line)
		f.session.Note.Announce("The command that repeats this run is on the clipboard.")
	})
}
