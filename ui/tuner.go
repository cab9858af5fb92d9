package ui

import (
	"context"
	"errors"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// tuner runs the search for better settings, and then offers them.
type tuner struct {
	content     fyne.CanvasObject
	session     *session
	bar         *widget.ProgressBar
	progress    fyne.CanvasObject
	cancel, use *widget.Button
	report      func(scenarios.Experiment, *study.Tuning, error)

	of      scenarios.Experiment
	job     *job[*study.Tuning]
	percent *atomic.Int64
	outcome *study.Tuning // of the search that has ended, or nil
	found   *study.Outcome
}

func newTuner(s *session, report func(scenarios.Experiment, *study.Tuning, error)) *tuner {
	t := &tuner{session: s, bar: widget.NewProgressBar(), report: report}
	t.cancel = widget.NewButton("Cancel", func() {
		t.stop()
		report(t.of, nil, errCancelled)
	})
	t.use = &widget.Button{Text: "Use these settings", Importance: widget.HighImportance, OnTapped: func() {
		if err := s.replay(t.found.Settings, t.found.Iteration, t.found.Status); err != nil {
			report(t.of, nil, err)
		}
	}}
	t.progress = container.NewHBox(withWidth(sizeField, t.bar), t.cancel)
	t.content = container.NewStack(t.progress, t.use)
	t.tick()
	return t
}

var (
	errCancelled = errors.New("the search was cancelled")
	errOutdated  = errors.New("the problem has changed since this search, so tune again")
)

func (t *tuner) start() {
	t.stop()
	e, instance, percent := t.session.now(), t.session.instance, &atomic.Int64{}
	t.of, t.percent = e, percent
	t.job = startJob(func(ctx context.Context) (*study.Tuning, error) {
		return study.Tune(ctx, e, instance, e.Iterations, func(share float64) { percent.Store(int64(100 * share)) })
	})
}

func (t *tuner) isSearching() bool { return t.job != nil }

func (t *tuner) stop() {
	t.job.stop()
	t.job, t.outcome, t.found = nil, nil, nil
}

func (t *tuner) tick() {
	if now := t.session.now(); now.Solver != t.of.Solver || !now.SameProblem(t.of) || !now.Settings.SameProblem(t.of.Settings) {
		if t.job != nil || t.found != nil {
			t.report(t.of, nil, errOutdated)
		}
		t.stop()
	}
	if t.job.ready() {
		done := t.job
		if t.job, t.outcome = nil, done.result; done.err == nil && done.result.After != nil && !done.result.After.Settings.Equal(t.of.Settings) {
			t.found = done.result.After
		}
		setVisible(t.use, t.found != nil)
		t.report(t.of, done.result, done.err)
	}
	if t.job != nil && t.bar.Value != float64(t.percent.Load())/100 {
		t.bar.SetValue(float64(t.percent.Load()) / 100)
	}
	setVisible(t.progress, t.job != nil)
	setVisible(t.use, t.found != nil)
}
