package editor

import (
	"context"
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

// setUp returns the draft as a set-up. An edit keeps the solver, and the sliders that the user has moved.
func (e *Editor) setUp() scenarios.Setup {
	setup := scenarios.Setup{Scenario: e.scenario.ID, Text: e.box.Text}
	if now := e.session.Experiment(); now.Scenario == e.scenario && !e.isNew {
		setup = now.Retyped(e.box.Text, e.session.Task())
	}
	setup.Data, setup.Origin = e.data, e.origin
	if setup.Text == "" { // which would stand for the first example
		setup.Text = "\n"
	}
	return setup
}

// try starts the draft in the background. The run on show is left alone unless that succeeds.
func (e *Editor) try() {
	setup := e.setUp()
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
		e.sent, e.isNew = attempt.Result.Text, false
		e.session.OpenPrepared(attempt.Result.Experiment, attempt.Result.Instance)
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
	setup, data := e.setUp(), slices.DeleteFunc(slices.Clone(paths), isProblem)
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
	state.Enqueue(&e.session.Jobs, "Reading "+filepath.Base(paths[0]), read, func(setup scenarios.Setup) {
		e.data, e.origin, e.isNew = setup.Data, setup.Origin, e.isNew || problem >= 0
		e.isOpen = true
		e.setText(setup.Text)
		e.try()
		e.reveal()
	})
	return true
}

func (e *Editor) wantsData() bool {
	if !e.isOpen {
		return false
	}
	inputs, _ := e.scenario.Language.Inputs(e.box.Text)
	return len(inputs) > 0
}
