package editor

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// This file is the way from the text in the box, and from dropped files, to a run.

// try starts the text in the background. The run on show is left alone unless that succeeds.
func (e *Editor) try() {
	setup := e.document.Setup()
	e.attempt.Stop()
	e.attempt = state.StartJob(func(ctx context.Context) (*scenarios.Started, error) { return start(ctx, setup) })
}

// start falls back on the first solver, if the problem no longer has the form that the chosen one needs.
func start(ctx context.Context, setup scenarios.Setup) (*scenarios.Started, error) {
	experiment, err := setup.Resolve()
	if err != nil {
		return nil, err
	}
	instance, err := experiment.Prepare(ctx, nil)
	if err != nil {
		return nil, err
	}
	if instance.Task(experiment.Solver).Check(experiment.Settings) != nil {
		isMethods := func(assignment string) bool { return !strings.HasPrefix(assignment, engine.Gamma+"=") }
		setup.Solver, setup.Set = "", slices.DeleteFunc(setup.Set, isMethods)
		if experiment, err = setup.Resolve(); err != nil {
			return nil, err
		}
	}
	return experiment.Start(ctx, instance, nil)
}

func (e *Editor) finishAttempt() {
	attempt := e.attempt
	if !attempt.Ready() {
		return
	}
	e.attempt = nil
	e.showFault(attempt.Err)
	if attempt.Err == nil {
		e.document.OpenEdited(attempt.Result.Experiment, attempt.Result.Instance)
	}
}

// Take opens the files if they are its own, and reports whether they are: a typed problem with any data for it, or
// data for a text that has names to fill.
func (e *Editor) Take(paths []string) bool {
	isProblem := func(path string) bool { return scenarios.TypedScenario(path) != nil }
	isDocument := func(path string) bool { return lesson.Is(path) || labfile.Is(path) }
	problem := slices.IndexFunc(paths, isProblem)
	if problem < 0 && (len(paths) == 0 || !e.wantsData() || slices.ContainsFunc(paths, isDocument)) {
		return false
	}
	var setup scenarios.Setup
	if problem < 0 {
		setup = e.document.Setup()
	}
	data := slices.DeleteFunc(slices.Clone(paths), isProblem)
	read := func(ctx context.Context) (_ scenarios.Setup, err error) {
		if problem >= 0 {
			setup, err = scenarios.Setup{}.WithTextFile(paths[problem])
		}
		if err != nil || len(data) == 0 {
			return setup, err
		}
		files, err := scenarios.Request{Sources: widgets.Names(data, scenarios.Unnamed)}.Read()
		if err != nil {
			return setup, err
		}
		return files.Into(ctx, setup)
	}
	state.Enqueue(e.jobs, "Reading "+filepath.Base(paths[0]), read, func(setup scenarios.Setup) {
		if problem >= 0 {
			e.document.OpenText(labfile.Draft{Text: setup.Text, Data: setup.Data, Origin: setup.Origin}, paths[problem])
			e.window.Remember(paths[problem])
		} else if e.IsOpen() {
			e.document.GiveData(setup.Data, setup.Origin)
			e.try()
		}
		e.window.ShowRun()
	})
	return true
}

func (e *Editor) wantsData() bool {
	if !e.IsOpen() {
		return false
	}
	inputs, _ := state.TypedScenario().Language.Inputs(e.box.Text)
	return len(inputs) > 0
}

// writeUpdates adds the running splitting's iteration to the text, as a method to be changed.
func (e *Editor) writeUpdates() {
	widgets.Unfocus(e.updates)
	if e.document.IsEdited() {
		e.showFault(errors.New("this text is not the one that is running; mend it first"))
		return
	}
	before, write, settings := e.box.Text, e.run.Instance().Updates, e.run.Settings()
	state.Enqueue(e.jobs, "Writing the updates", func(context.Context) (string, error) { return write(settings) },
		func(text string) {
			if e.box.Text == before {
				e.box.replace(text)
				e.box.goTo(strings.Count(text, "\n"), 1)
			}
		})
}
