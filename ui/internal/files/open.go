package files

import (
	"context"
	"errors"
	"path/filepath"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// ChooseFile asks for a file, and opens it.
func (f *Files) ChooseFile() { f.chooseFile(func(path string) { f.Open(path) }) }

// ChooseFolder asks for a folder of frames, and opens it.
func (f *Files) ChooseFolder() { f.chooseFolder(func(path string) { f.Open(path) }) }

// ChooseLesson asks for a lesson, and begins it.
func (f *Files) ChooseLesson() { f.chooseFile(f.openLesson) }

// Open takes a lesson, an experiment, data, or a folder of instances. Several data files are inputs, by their names.
func (f *Files) Open(paths ...string) {
	switch {
	case len(paths) == 1 && study.IsFolder(paths[0]):
		f.OpenInstances(paths[0])
	case len(paths) == 0, f.Claim != nil && f.Claim(paths):
	case len(paths) == 1 && lesson.Is(paths[0]):
		f.openLesson(paths[0])
	default:
		// Telling an experiment from data may take a look inside.
		isExperiment := func(context.Context) (bool, error) { return len(paths) == 1 && labfile.Is(paths[0]), nil }
		state.Enqueue(f.jobs, "Reading "+filepath.Base(paths[0]), isExperiment, func(is bool) {
			if is {
				f.openExperiment(paths[0], paths[0])
			} else {
				f.readData(scenarios.Request{Sources: widgets.Names(paths, scenarios.Unnamed)})
			}
		})
	}
}

func (f *Files) openLesson(path string) {
	read := func(context.Context) (*lesson.Lesson, error) { return lesson.Read(path) }
	state.Enqueue(f.jobs, "Reading "+filepath.Base(path), read, func(own *lesson.Lesson) {
		f.store.AddRecent(path)
		f.window.BeginLesson(own)
	})
}

// Recover opens an autosave, which Save must not then write over.
func (f *Files) Recover(path string) { f.openExperiment(path, "") }

func (f *Files) openExperiment(path, saveTo string) {
	read := func(context.Context) (*labfile.File, error) { return labfile.Read(path) }
	state.Enqueue(f.jobs, "Reading "+filepath.Base(path), read, func(file *labfile.File) {
		f.document.OpenFile(file, saveTo)
		if saveTo != "" {
			f.store.AddRecent(saveTo)
		}
	})
}

func (f *Files) readData(request scenarios.Request) {
	f.read(request, func(a reading) {
		switch {
		case errors.Is(a.err, datafile.ErrDecimalMark) && request.Decimal == "":
			f.askDecimalMark(request, a.err)
		case a.err != nil:
			f.dialogs.Complain(a.err)
		case leavesNoChoice(a.Import):
			f.runImport(a.Import, "")
		default:
			f.importer = newImporter(f, a.Import)
		}
	})
}

func leavesNoChoice(files *scenarios.Import) bool {
	kind := files.Sources[0].Kind
	return len(files.Sources) == 1 && (kind == datafile.Grid || kind == datafile.Clip)
}

func (f *Files) askDecimalMark(request scenarios.Request, why error) {
	with := func(mark string) widgets.Action {
		return widgets.Action{Label: "The decimal mark is a " + mark, Do: func() {
			request.Decimal = mark
			f.readData(request)
		}}
	}
	f.dialogs.Ask("Which is the decimal mark?", widgets.WithoutFlags(why), with("point"), with("comma"))
}

func (f *Files) runImport(files *scenarios.Import, scenario string) {
	choose := func(ctx context.Context) (scenarios.Experiment, error) {
		setup, err := files.Into(ctx, scenarios.Setup{Scenario: scenario})
		if err != nil {
			return scenarios.Experiment{}, err
		}
		return setup.Resolve()
	}
	state.Enqueue(f.jobs, "Choosing settings for your data", choose, func(e scenarios.Experiment) {
		f.store.AddRecent(files.Sources[0].Path)
		f.document.Open(e, nil)
		f.window.ShowRun()
	})
}
