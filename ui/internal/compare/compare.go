// Package compare is the tab that races solvers or settings on the present problem, and searches for better ones.
package compare

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Compare is the tab.
type Compare struct {
	Content  *fyne.Container
	document *state.Document
	run      *state.LiveRun
	tuner    *tuner

	smoothing, solvers, present *widget.Button
	against                     *widget.Select
	logCost                     *widget.Check
	message                     widgets.Text
	views                       [2]*widgets.PlotView
	table                       *standings

	instance *scenarios.Instance // that the entries are on
	entries  []scenarios.Experiment
	race     *state.Job[struct{}]
	latest   *atomic.Pointer[[]study.Runner] // of this race alone, since a cancelled one may publish once more
	runners  []study.Runner                  // on show
	drawn    *[]study.Runner
	style    chart.Style
}

const compareInvitation = "Race up to six runs on this problem. " +
	"Take one of the sets above, or move the sliders and add each run."

// New returns an empty race.
func New(document *state.Document, run *state.LiveRun) *Compare {
	c := &Compare{
		document: document, run: run, message: widgets.NewParagraph(theme.ColorNameForeground),
		views: [2]*widgets.PlotView{widgets.NewPlotView(chart.Objective), widgets.NewPlotView(chart.Feasibility)},
	}
	c.smoothing = widget.NewButton("With and without smoothing", c.onSmoothing)
	c.solvers, c.present = widget.NewButton("All solvers", c.onSolvers), widget.NewButton("Add this run", c.onPresent)
	c.against = widgets.NewChoice(func(int) { c.drawn = nil })
	c.logCost = widgets.NewCheck("log", func(bool) { c.drawn = nil })
	c.against.PlaceHolder = "gradients"
	widgets.ShowChoice(c.against, []string{"iterations", "time", "gradients"}, "iterations")
	c.table = newStandings(func(i int) { c.begin(slices.Delete(slices.Clone(c.entries), i, i+1), "") }, c.onOpen)
	c.tuner = newTuner(run, c.onTuned)

	tools := container.NewHScroll(container.NewBorder(nil, nil,
		container.NewHBox(c.smoothing, c.solvers, c.present),
		container.NewHBox(widget.NewLabel("against"), c.against, c.logCost)))
	said := container.NewBorder(nil, nil, nil, container.NewCenter(c.tuner.content), c.message.RichText)
	c.Content = container.NewBorder(container.NewVBox(tools, said), c.table.content, nil, nil,
		container.NewGridWithColumns(2, c.views[0], c.views[1]))
	return c
}

func (c *Compare) say(message string, err error) {
	if err != nil {
		c.message.SetIn(theme.ColorNameError, widgets.Capitalised(state.InWords(err)))
	} else {
		c.message.SetIn(theme.ColorNameForeground, message)
	}
	widgets.Relayout(c.Content)
}

func (c *Compare) onSmoothing() {
	if pair, err := study.WithAndWithoutSmoothing(c.run.Experiment()); err != nil {
		c.say("", err)
	} else {
		c.begin(pair, "The same start and settings, but for β.")
	}
}

func (c *Compare) onSolvers() {
	now := c.run.Experiment()
	entries, left := []scenarios.Experiment{now}, []string{}
	for _, solver := range now.Scenario.Solvers {
		e, err := now.WithSolver(solver)
		switch {
		case solver == now.Solver:
		case err != nil || c.run.Instance().Task(solver).Check(e.Settings) != nil:
			left = append(left, solver.Name+" (it refuses this problem)")
		case len(entries) == study.MaxRunners:
			left = append(left, solver.Name+" (no room)")
		default:
			entries = append(entries, e)
		}
	}
	message := "The present solver has its present settings, and the others their defaults."
	if len(left) > 0 {
		message += " Left out: " + strings.Join(left, "; ") + "."
	}
	c.begin(entries, message)
}

// onPresent adds the run with its changes, after any pinned ones that are on this problem.
func (c *Compare) onPresent() {
	entries := slices.Clone(c.entries)
	add := func(e scenarios.Experiment) {
		same := func(other scenarios.Experiment) bool {
			return other.Solver == e.Solver && other.Settings.Equal(e.Settings) &&
				slices.Equal(other.Changes, e.Changes)
		}
		if e.SameProblem(c.run.Experiment()) && !slices.ContainsFunc(entries, same) {
			entries = append(entries, e)
		}
	}
	for _, e := range append(c.run.Pinned(), c.run.Recorded()) {
		add(e)
	}
	switch {
	case len(entries) > study.MaxRunners:
		c.say("", fmt.Errorf("a race holds at most %d runs; remove one first", study.MaxRunners))
	case len(entries) == len(c.entries):
		c.say("This run is already in the race. Move a slider, or choose another solver.", nil)
	default:
		c.begin(entries, "Each run repeats its changes at the iterations where you made them. Pinned runs join too.")
	}
}

func (c *Compare) onOpen(i int) { c.document.OpenVariant(c.entries[i]) }

func (c *Compare) onTuned(e scenarios.Experiment, t *study.Tuning, err error) {
	if err != nil {
		c.say("", err)
		return
	}
	entries := []scenarios.Experiment{e}
	if t.After != nil && !t.After.Settings.Equal(e.Settings) {
		e.Settings = t.After.Settings
		entries = append(entries, e)
		c.logCost.SetChecked(t.Before.Iteration > 10*t.After.Iteration)
	}
	c.begin(entries, t.String())
}

func (c *Compare) begin(entries []scenarios.Experiment, message string) {
	c.race.Stop()
	latest := &atomic.Pointer[[]study.Runner]{}
	instance, limit := c.run.Instance(), c.run.Experiment().Iterations
	for _, e := range entries {
		if n := len(e.Changes); n > 0 { // it must have time to show what its last change did
			limit = max(limit, e.Changes[n-1].Iteration+c.run.Experiment().Iterations)
		}
	}
	latest.Store(new([]study.Runner))
	c.instance, c.entries, c.latest = instance, entries, latest
	c.race = state.StartJob(func(ctx context.Context) (struct{}, error) {
		return struct{}{}, study.Race(ctx, instance, entries, limit, func(runners []study.Runner) {
			latest.Store(&runners)
		})
	})
	if len(entries) == 0 {
		message = compareInvitation
	}
	c.say(message, nil)
}

// Race returns what is on show. It may have no runners.
func (c *Compare) Race() chart.Race {
	return chart.Race{Runners: c.runners, Against: chart.Cost(c.against.SelectedIndex()), Log: c.logCost.Checked}
}

// Tick follows the race and the search.
func (c *Compare) Tick(style chart.Style) {
	c.tuner.tick()
	if c.instance != c.run.Instance() {
		c.begin(nil, "")
		_, err := study.WithAndWithoutSmoothing(c.run.Experiment())
		widgets.SetVisible(c.smoothing, err == nil)
		widgets.SetVisible(c.solvers, len(c.run.Experiment().Scenario.Solvers) > 1)
	}
	if c.race.Ready() {
		if c.race.Err != nil {
			c.say("", c.race.Err)
		}
		c.race = nil
	}
	if latest := c.latest.Load(); latest != c.drawn || style != c.style {
		c.drawn, c.runners, c.style = latest, *latest, style
		for _, view := range c.views {
			view.Display(style, c.Race())
		}
		c.table.show(style, c.runners, c.Race().Against == chart.Gradients)
		widgets.Relayout(c.Content)
	}
}

// IsRacing reports whether the runs are still moving.
func (c *Compare) IsRacing() bool { return c.race != nil }

// Close stops the race and the search.
func (c *Compare) Close() {
	c.race.Stop()
	c.tuner.stop()
}
