package compare

import (
	"context"
	"errors"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// tuner runs the search for better settings, and then offers them.
type tuner struct {
	content  fyne.CanvasObject
	run      *state.LiveRun
	bar      *widget.ProgressBar
	progress fyne.CanvasObject
	use      *widget.Button
	report   func(scenarios.Experiment, *study.Tuning, error)

	of      scenarios.Experiment
	job     *state.Job[*study.Tuning]
	percent *atomic.Int64
	outcome *study.Tuning // of the search that has ended, or nil
	found   *study.Outcome
}

func newTuner(run *state.LiveRun, report func(scenarios.Experiment, *study.Tuning, error)) *tuner {
	t := &tuner{run: run, bar: widget.NewProgressBar(), report: report}
	cancel := widget.NewButton("Cancel", func() {
		t.stop()
		report(t.of, nil, errCancelled)
	})
	t.use = &widget.Button{Text: "Use these settings", Importance: widget.HighImportance, OnTapped: func() {
		if err := run.ShowOutcome(*t.found); err != nil {
			report(t.of, nil, err)
		}
	}}
	t.progress = container.NewHBox(widgets.WithWidth(widgets.SizeField, t.bar), cancel)
	t.content = container.NewStack(t.progress, t.use)
	t.tick()
	return t
}

var (
	errCancelled = errors.New("the search was cancelled")
	errOutdated  = errors.New("the problem has changed since this search, so tune again")
)

func (t *tuner) start(aim study.Aim) {
	t.stop()
	e, instance, percent := t.run.Experiment(), t.run.Instance(), &atomic.Int64{}
	t.of, t.percent = e, percent
	family := t.run.Family()
	t.job = state.StartJob(func(ctx context.Context) (*study.Tuning, error) {
		progress := func(share float64) { percent.Store(int64(100 * share)) }
		return aim.Tune(ctx, e, instance, family, e.Iterations, progress)
	})
}

func (t *tuner) stop() {
	t.job.Stop()
	t.job, t.outcome, t.found = nil, nil, nil
}

func (t *tuner) tick() {
	now := t.run.Experiment()
	if now.Solver != t.of.Solver || !now.SameProblem(t.of) || !now.Settings.SameProblem(t.of.Settings) {
		if t.job != nil || t.found != nil {
			t.report(t.of, nil, errOutdated)
		}
		t.stop()
	}
	if t.job.Ready() {
		done := t.job
		t.job, t.outcome = nil, done.Result
		if r := done.Result; done.Err == nil && r.Chosen() != nil && !r.Chosen().Settings.Equal(r.Before.Settings) {
			t.found = r.Chosen()
		}
		widgets.SetVisible(t.use, t.found != nil)
		t.report(t.of, done.Result, done.Err)
	}
	if t.job != nil && t.bar.Value != float64(t.percent.Load())/100 {
		t.bar.SetValue(float64(t.percent.Load()) / 100)
	}
	widgets.SetVisible(t.progress, t.job != nil)
	widgets.SetVisible(t.use, t.found != nil)
}

// Tune begins the search, beside a race of the present run alone.
func (c *Compare) Tune() {
	aim, err := c.options.aim()
	if c.followRun(); err != nil {
		c.say("", err)
		return
	}
	c.tuner.start(aim)
	c.begin([]scenarios.Experiment{c.run.Experiment()},
		"Searching the sliders for the quickest run that ends as well as any. The problem itself stays as it is.")
}

// Tuning returns the outcome of the search that has ended, or nil, and whether one is under way.
func (c *Compare) Tuning() (_ *study.Tuning, searching bool) {
	return c.tuner.outcome, c.tuner.job != nil
}

// StopTuning gives up the search, and forgets its outcome and that of any race of the rules.
func (c *Compare) StopTuning() {
	c.tuner.stop()
	c.ofRules = false
}
