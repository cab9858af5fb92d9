package ui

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
)

// compare is the tab that races solvers or settings on the present problem.
type compare struct {
	content fyne.CanvasObject
	session *session
	tuner   *tuner

	smoothing, solvers, present *widget.Button
	against                     *widget.Select
	logCost                     *widget.Check
	message                     text
	views                       [2]*plotView
	table                       *standings

	instance *scenarios.Instance // that the entries are on
	entries  []scenarios.Experiment
	race     *job[struct{}]
	latest   *atomic.Pointer[[]study.Runner] // of this race alone, since a cancelled one may publish once more
	runners  []study.Runner                  // on show
	drawn    *[]study.Runner
	style    chart.Style
}

const compareInvitation = "Race up to six runs on this problem. Take one of the sets above, or move the sliders and add each run."

func newCompare(s *session) *compare {
	c := &compare{session: s, message: newParagraph(theme.ColorNameForeground), views: [2]*plotView{newPlotView(chart.Objective), newPlotView(chart.Feasibility)}}
	c.smoothing = widget.NewButton("With and without smoothing", c.onSmoothing)
	c.solvers, c.present = widget.NewButton("All solvers", c.onSolvers), widget.NewButton("Add this run", c.onPresent)
	c.against, c.logCost = newChoice(func(int) { c.drawn = nil }), newCheck("log", func(bool) { c.drawn = nil })
	c.against.PlaceHolder = "gradients"
	showChoice(c.against, []string{"iterations", "time", "gradients"}, "iterations")
	c.table = newStandings(func(i int) { c.begin(slices.Delete(slices.Clone(c.entries), i, i+1), "") }, c.onOpen)
	c.tuner = newTuner(s, c.onTuned)

	tools := container.NewHScroll(container.NewBorder(nil, nil,
		container.NewHBox(c.smoothing, c.solvers, c.present), container.NewHBox(widget.NewLabel("against"), c.against, c.logCost)))
	said := container.NewBorder(nil, nil, nil, container.NewCenter(c.tuner.content), c.message.RichText)
	c.content = container.NewBorder(container.NewVBox(tools, said), c.table.content, nil, nil, container.NewGridWithColumns(2, c.views[0], c.views[1]))
	return c
}

func (c *compare) say(message string, err error) {
	if err != nil {
		c.message.setIn(theme.ColorNameError, capitalised(inWords(err)))
	} else {
		c.message.setIn(theme.ColorNameForeground, message)
	}
	relayout(c.content.(*fyne.Container))
}

func (c *compare) onSmoothing() {
	if pair, err := study.WithAndWithoutSmoothing(c.session.now()); err != nil {
		c.say("", err)
	} else {
		c.begin(pair, "The same start and settings, but for β.")
	}
}

func (c *compare) onSolvers() {
	now := c.session.now()
	entries, left := []scenarios.Experiment{now}, []string{}
	for _, solver := range now.Scenario.Solvers {
		e, err := now.WithSolver(solver)
		switch {
		case solver == now.Solver:
		case err != nil || c.session.instance.Task(solver).Check(e.Settings) != nil:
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
func (c *compare) onPresent() {
	entries := slices.Clone(c.entries)
	add := func(e scenarios.Experiment) {
		same := func(other scenarios.Experiment) bool {
			return other.Solver == e.Solver && other.Settings.Equal(e.Settings) && slices.Equal(other.Changes, e.Changes)
		}
		if e.SameProblem(c.session.experiment) && !slices.ContainsFunc(entries, same) {
			entries = append(entries, e)
		}
	}
	for _, p := range c.session.pins {
		add(p.Experiment)
	}
	switch add(c.session.record(c.session.frame().Snapshot)); {
	case len(entries) > study.MaxRunners:
		c.say("", fmt.Errorf("a race holds at most %d runs; remove one first", study.MaxRunners))
	case len(entries) == len(c.entries):
		c.say("This run is already in the race. Move a slider, or choose another solver.", nil)
	default:
		c.begin(entries, "Each run repeats its changes at the iterations where you made them. Pinned runs join too.")
	}
}

func (c *compare) onOpen(i int) {
	c.session.load(c.entries[i], nil)
	c.session.setPlaying(true)
}

func (c *compare) onTuned(e scenarios.Experiment, t *study.Tuning, err error) {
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

func (c *compare) begin(entries []scenarios.Experiment, message string) {
	c.race.stop()
	latest, instance, limit := &atomic.Pointer[[]study.Runner]{}, c.session.instance, c.session.experiment.Iterations
	for _, e := range entries {
		if n := len(e.Changes); n > 0 { // it must have time to show what its last change did
			limit = max(limit, e.Changes[n-1].Iteration+c.session.experiment.Iterations)
		}
	}
	latest.Store(new([]study.Runner))
	c.instance, c.entries, c.latest = instance, entries, latest
	c.race = startJob(func(ctx context.Context) (struct{}, error) {
		return struct{}{}, study.Race(ctx, instance, entries, limit, func(runners []study.Runner) { latest.Store(&runners) })
	})
	if len(entries) == 0 {
		message = compareInvitation
	}
	c.say(message, nil)
}

func (c *compare) subject() chart.Race {
	return chart.Race{Runners: c.runners, Against: chart.Cost(c.against.SelectedIndex()), Log: c.logCost.Checked}
}

func (c *compare) tick(style chart.Style) {
	if c.tuner.tick(); c.instance != c.session.instance {
		c.begin(nil, "")
	}
	if c.race.ready() {
		if c.race.err != nil {
			c.say("", c.race.err)
		}
		c.race = nil
	}
	if latest := c.latest.Load(); latest != c.drawn || style != c.style {
		c.drawn, c.runners, c.style = latest, *latest, style
		for _, view := range c.views {
			view.show(style, c.subject())
		}
		c.table.show(style, c.runners, c.subject().Against == chart.Gradients)
		relayout(c.content.(*fyne.Container))
	}
}

func (c *compare) stop() {
	c.race.stop()
	c.tuner.stop()
}
