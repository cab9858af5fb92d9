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

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Compare is the tab.
type Compare struct {
	Content *fyne.Container
	// Rules is the button that races the rules for ρ and the accelerators.
	Rules    *widget.Button
	document *state.Document
	run      *state.LiveRun
	studies  *state.Studies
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
	ofRules  bool                        // they are the rules and accelerators
	latest   *atomic.Pointer[chart.Race] // of this race alone, since a cancelled one may publish once more
	shown    chart.Race
	drawn    *chart.Race
	style    chart.Style
}

const compareInvitation = "Race several runs on this problem. " +
	"Take one of the sets above, or move the sliders and add each run."

// New returns an empty race.
func New(document *state.Document, run *state.LiveRun, studies *state.Studies) *Compare {
	c := &Compare{
		document: document, run: run, studies: studies,
		message: widgets.NewParagraph(theme.ColorNameForeground),
		views:   [2]*widgets.PlotView{widgets.NewPlotView(chart.Objective), widgets.NewPlotView(chart.Feasibility)},
	}
	c.smoothing = widget.NewButton("With and without smoothing", c.onSmoothing)
	c.solvers, c.present = widget.NewButton("All solvers", c.onSolvers), widget.NewButton("Add this run", c.onPresent)
	c.Rules = widget.NewButton("Rules and accelerators", c.RaceRules)
	c.against = widgets.NewChoice(func(int) { c.drawn = nil })
	c.logCost = widgets.NewCheck("log", func(bool) { c.drawn = nil })
	c.against.PlaceHolder = "gradients"
	widgets.ShowChoice(c.against, []string{"iterations", "time", "gradients"}, "iterations")
	c.table = newStandings(func(i int) { c.begin(slices.Delete(slices.Clone(c.entries), i, i+1), "") }, c.onOpen)
	c.tuner = newTuner(run, c.onTuned)

	tools := container.NewHScroll(container.NewBorder(nil, nil,
		container.NewHBox(c.smoothing, c.Rules, c.solvers, c.present),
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
	e := c.run.Experiment()
	isBeta := func(p engine.Param) bool { return p.Key == engine.Beta }
	offer := c.studies.Report().Offer
	if offer != nil && slices.ContainsFunc(e.Settings.Differences(offer.Settings), isBeta) {
		e.Settings = offer.Settings // which the banner has seen to work
	}
	if pair, err := study.WithAndWithoutSmoothing(e); err != nil {
		c.say("", err)
	} else {
		c.begin(pair, "The same start and settings, but for β.")
	}
}

// RaceRules races the present settings at a fixed ρ against each rule and accelerator.
func (c *Compare) RaceRules() {
	if entries, err := study.RulesAndAccelerators(c.run.Experiment(), c.run.Instance()); err != nil {
		c.say("", err)
	} else {
		c.begin(entries, "The same start and settings, under each rule for ρ and each accelerator that applies.")
		c.ofRules = true
	}
}

// RulesRace returns the runners of the last such race, once they have all finished, and whether one has begun.
func (c *Compare) RulesRace() (_ []study.Runner, begun bool) {
	if c.race != nil || !c.ofRules {
		return nil, c.ofRules
	}
	return c.latest.Load().Runners, true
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

// onPresent adds the sliders' settings, after those that any pinned runs ended with. Each run starts afresh, so that
// none is helped by the moves that came before it.
func (c *Compare) onPresent() {
	entries, now, left := slices.Clone(c.entries), c.run.Experiment(), 0
	for _, e := range append(c.run.Pinned(), now) {
		for _, change := range e.Changes {
			e.Settings, _ = e.Settings.With(change.Key, change.Value) // it was valid when it was made
		}
		e.Changes = nil
		same := func(other scenarios.Experiment) bool {
			return other.Solver == e.Solver && other.Settings.Equal(e.Settings)
		}
		if !e.SameProblem(now) {
			left++
		} else if !slices.ContainsFunc(entries, same) {
			entries = append(entries, e)
		}
	}
	leftOut := ""
	if left > 0 {
		leftOut = " Left out: " + experiment.Count(left, "pin") + " of another problem."
	}
	switch {
	case len(entries) > max(study.MaxRunners, len(c.entries)):
		c.say("", fmt.Errorf("a race holds at most %d runs; remove one first", study.MaxRunners))
	case len(entries) == len(c.entries):
		c.say("This run is already in the race. Move a slider, or choose another solver."+leftOut, nil)
	default:
		c.begin(entries, "Each run starts afresh, with the settings that it ended with. Pinned runs join too."+leftOut)
	}
}

func (c *Compare) onOpen(i int) { c.document.OpenVariant(c.entries[i]) }

func (c *Compare) onTuned(e scenarios.Experiment, t *study.Tuning, err error) {
	if err != nil {
		c.say("", err)
		return
	}
	e.Settings = t.Before.Settings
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
	latest := &atomic.Pointer[chart.Race]{}
	instance, limit := c.run.Instance(), c.run.Experiment().Iterations
	latest.Store(&chart.Race{})
	c.instance, c.entries, c.latest, c.ofRules = instance, entries, latest, false
	c.race = state.StartJob(func(ctx context.Context) (struct{}, error) {
		best, err := study.CommonReference(ctx, instance, entries)
		if err != nil {
			return struct{}{}, err
		}
		return struct{}{}, study.Race(ctx, instance, entries, limit, func(runners []study.Runner) {
			latest.Store(&chart.Race{Runners: runners, Reference: best})
		})
	})
	if len(entries) == 0 {
		message = compareInvitation
	}
	c.say(message, nil)
}

// Race returns what is on show. It may have no runners.
func (c *Compare) Race() chart.Race {
	race := c.shown
	race.Against, race.Log = chart.Cost(c.against.SelectedIndex()), c.logCost.Checked
	return race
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
		c.drawn, c.shown, c.style = latest, *latest, style
		for _, view := range c.views {
			view.Display(style, c.Race())
		}
		c.table.show(style, c.shown.Runners, c.Race().Against == chart.Gradients)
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
