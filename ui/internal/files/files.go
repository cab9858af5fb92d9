// Package files opens, imports, saves and exports. It reads and writes in the queue of jobs, so the window
// does not wait for a disk.
package files

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/desktop"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// Files is the File menu's work.
type Files struct {
	// Claim, if set, is offered whatever is opened, and reports whether it has taken that.
	Claim func(paths []string) bool
	// Autosave keeps the work on quitting.
	Autosave *state.Autosave

	document *state.Document
	run      *state.LiveRun
	note     *state.Note
	jobs     *state.Queue
	store    *state.Store
	dialogs  *widgets.Dialogs
	window   Window

	importer *importer       // the latest, or nil
	question *widgets.Dialog // the latest about quitting, or nil
}

// A Window is what Files needs of the rest of the window.
type Window interface {
	// ShowRun goes to the plots.
	ShowRun()
	// BeginLesson plays a lesson.
	BeginLesson(*lesson.Lesson)
	// OnShow returns what there is to export.
	OnShow() OnShow
}

// New adds what it opens and saves to the store's recent files.
func New(
	document *state.Document, run *state.LiveRun, note *state.Note, jobs *state.Queue,
	store *state.Store, dialogs *widgets.Dialogs, window Window,
) *Files {
	return &Files{document: document, run: run, note: note, jobs: jobs, store: store, dialogs: dialogs, window: window}
}

// folder is where the file dialogs begin: beside the last file, if there is one.
func (f *Files) folder() string {
	if recent := f.store.Recent(); len(recent) > 0 {
		return filepath.Dir(recent[0])
	}
	return desktop.Folder()
}

func (f *Files) showChooser(chooser *dialog.FileDialog) {
	if folder, err := storage.ListerForURI(storage.NewFileURI(f.folder())); err == nil {
		chooser.SetLocation(folder)
	}
	chooser.SetView(dialog.ListView)
	f.dialogs.ShowBuiltIn(chooser)
	chooser.Resize(f.dialogs.Window.Canvas().Size().SubtractWidthHeight(240, 120))
}

func (f *Files) chooseFile(chosen func(path string)) {
	f.showChooser(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		f.dialogs.Complain(err)
		if file != nil {
			file.Close()
			chosen(file.URI().Path())
		}
	}, f.dialogs.Window))
}

func (f *Files) chooseFolder(chosen func(path string)) {
	f.showChooser(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		f.dialogs.Complain(err)
		if folder != nil {
			chosen(folder.Path())
		}
	}, f.dialogs.Window))
}
