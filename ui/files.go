package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/pending"
)

// This file opens and saves. Reading and writing are chores, so the window never waits for a disk.

// folder is where the file dialogs begin: beside the last file, or else the working folder.
func (l *lab) folder() string {
	dir, _ := os.Getwd()
	if len(l.memory.recent) > 0 {
		dir = filepath.Dir(l.memory.recent[0])
	}
	return dir
}

func (l *lab) showChooser(chooser *dialog.FileDialog) {
	if folder, err := storage.ListerForURI(storage.NewFileURI(l.folder())); err == nil {
		chooser.SetLocation(folder)
	}
	chooser.SetView(dialog.ListView)
	chooser.Show()
	chooser.Resize(l.window.Canvas().Size().SubtractWidthHeight(240, 120))
}

func (l *lab) chooseFile(chosen func(path string)) {
	l.showChooser(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if l.complain(err); file != nil {
			file.Close()
			chosen(file.URI().Path())
		}
	}, l.window))
}

func (l *lab) chooseFolder(chosen func(path string)) {
	l.showChooser(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		if l.complain(err); folder != nil {
			chosen(folder.Path())
		}
	}, l.window))
}

func (l *lab) onDropped(_ fyne.Position, files []fyne.URI) {
	l.openFiles(names(files, fyne.URI.Path)...)
}

func (l *lab) openFile(path string) { l.openFiles(path) }

// openFiles takes a lesson, an experiment, or data. Several data files are inputs, by their names.
func (l *lab) openFiles(paths ...string) {
	switch {
	case len(paths) == 0:
	case len(paths) == 1 && lesson.Is(paths[0]):
		l.lessons.read(paths[0])
	case len(paths) == 1 && labfile.Is(paths[0]):
		l.openExperiment(paths[0], true)
	default:
		l.readData(scenarios.Request{Sources: names(paths, scenarios.Unnamed)})
	}
}

func (l *lab) openExperiment(path string, isUsers bool) {
	doChore(l, "Reading "+filepath.Base(path), func(context.Context) (*labfile.File, error) { return labfile.Read(path) }, func(file *labfile.File) {
		l.session.load(file.Experiment, nil)
		if l.session.loading.saved = file; isUsers {
			l.session.loading.path = path
			l.remember(path)
		}
	})
}

func (l *lab) readData(request scenarios.Request) {
	type attempt struct {
		*scenarios.Import
		err error
	}
	doChore(l, "Reading the data", func(context.Context) (attempt, error) {
		files, err := request.Read()
		return attempt{files, err}, nil
	}, func(a attempt) {
		switch {
		case errors.Is(a.err, datafile.ErrDecimalMark) && request.Decimal == "":
			l.askDecimalMark(request, a.err)
		case a.err != nil:
			l.complain(a.err)
		case len(a.Sources) == 1 && (a.Sources[0].Kind == datafile.Grid || a.Sources[0].Kind == datafile.Clip): // there is nothing to choose
			l.runImport(a.Import, "")
		default:
			l.importer = newImporter(l, a.Import)
		}
	})
}

func (l *lab) askDecimalMark(request scenarios.Request, why error) {
	with := func(mark string) action {
		return action{"The decimal mark is a " + mark, func() {
			request.Decimal = mark
			l.readData(request)
		}}
	}
	l.ask("Which is the decimal mark?", withoutFlags(why), with("point"), with("comma"))
}

func (l *lab) runImport(files *scenarios.Import, scenario string) {
	doChore(l, "Choosing settings for your data", func(ctx context.Context) (scenarios.Experiment, error) {
		setup, err := files.Into(ctx, scenarios.Setup{Scenario: scenario})
		if err != nil {
			return scenarios.Experiment{}, err
		}
		return setup.Resolve()
	}, func(e scenarios.Experiment) {
		l.remember(files.Sources[0].Path)
		l.sidebar.loadAndPlay(e, nil, nil)
		l.showTab(exploreTab)
	})
}

// document is the run on show. While it is rewound, what came later is kept as changes still to come.
func (s *session) document() *labfile.File {
	frame := s.frame()
	file := &labfile.File{Record: labfile.RecordOf(s.experiment, frame.Snapshot)}
	file.Changes = slices.Concat(frame.Changes, frame.Pending)
	for _, p := range s.pins {
		file.Pins = append(file.Pins, p.record())
	}
	return file
}

func (l *lab) save() {
	if l.session.path == "" {
		l.saveAs()
	} else {
		l.saveTo(l.session.path)
	}
}

func (l *lab) saveAs() {
	l.saver = newSaver(l, "Save the experiment", target{"The experiment, with your data and pins", l.session.experiment.Scenario.ID, []string{".toml"}, l.saveTo})
}

func (l *lab) saveTo(path string) {
	file := l.session.document()
	l.write(path, func(_ context.Context, w io.Writer) error { return file.Write(w) }, func() {
		if file.SameProblem(l.session.experiment) {
			l.session.path = path
		}
		l.remember(path)
	})
}

func (l *lab) write(path string, content func(context.Context, io.Writer) error, then func()) {
	doChore(l, "Writing "+filepath.Base(path), func(ctx context.Context) (struct{}, error) {
		return struct{}{}, pending.Write(path, func(w io.Writer) error { return cmp.Or(content(ctx, w), ctx.Err()) })
	}, func(struct{}) {
		l.sidebar.note.showNews(fmt.Sprintf("Wrote %s.", path))
		then()
	})
}

func (l *lab) copyCommandLine() {
	l.app.Clipboard().SetContent(l.session.document().CommandLine())
	l.sidebar.note.showNews("The command that repeats this run is on the clipboard.")
}
