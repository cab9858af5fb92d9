// Package compare is the tab that races solvers or settings on the present problem, and searches for better ones.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"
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
	Rules *widget.Button
	// OnOpened is called when an instance of a family has been opened.
	OnOpened func()
	document *state.Document
	run      *state.LiveRun
	studies  *state.Studies
	tuner    *tuner
	options  *options

	smoothing, solvers, present *widget.Button
	against                     *widget.Select
	costChoice                  *fyne.Container // which holds against
	logCost                     *widget.Check
	words                       widgets.Text
	views                       [2]*widgets.PlotView
	table                       *standings

	instance *scenarios.Instance // that the entries are on
	entries  []scenarios.Experiment
	family   *study.Family // that they are repeated on, or nil
	// race gives the entries to begin again with, if some are of another problem.
	race    *state.Job[*[]scenarios.Experiment]
	ofRules bool // they are the rules and accelerators
	// follows says that the only entry is the present run, which is repeated on the family whenever a slider moves.
	follows bool
	limit   int // of iterations, or 0 for the problem's own
	message string
	latest  *atomic.Pointer[board] // of this race alone, since a cancelled one may publish once more
	done    *atomic.Int64          // of a family's runs
	shown   board
	drawn   *board
	style   chart.Style
}

// A board is a race as it stands: of runners, or of runs on a family.
type board struct {
	chart.Race
	runs []study.FamilyRun
}

const compareInvitation = "Race several runs on this problem. " +
	"Take one of the sets above, or move the sliders and add each run."

// New returns an empty race.
func New(document *state.Document, run *state.LiveRun, studies *state.Studies) *Compare {
	c := &Compare{
		document: document, run: run, studies: studies, OnOpened: func() {},
		words: widgets.NewParagraph(theme.ColorNameForeground),
		views: [2]*widgets.PlotView{widgets.NewPlotView(chart.Objective), widgets.NewPlotView(chart.Feasibility)},
	}
	c.smoothing = widget.NewButton("With and without smoothing", c.onSmoothing)
	c.solvers, c.present = widget.NewButton("All solvers", c.onSolvers), widget.NewButton("Add this run", c.onPresent)
	c.Rules = widget.NewButton("Rules and accelerators", c.RaceRules)
	c.against = widgets.NewChoice(func(int) { c.drawn = nil })
	c.logCost = widgets.NewCheck("log", func(bool) { c.drawn = nil })
	c.against.PlaceHolder = "gradients"
	widgets.ShowChoice(c.against, []string{"iterations", "time", "gradients"}, "iterations")
	c.table = newStandings(func(i int) { c.begin(slices.Delete(slices.Clone(c.entries), i, i+1), "") }, c.onOpen)
	c.options = newOptions(run)
	c.tuner = newTuner(run, c.onTuned)
	c.views[1].Clickable = func() bool { return c.family != nil }
	c.views[1].OnTap = func(at engine.Point) {
		if run, instance, found := c.Family().Nearest(at); found {
			c.openMember(run, instance)
		}
	}

	c.costChoice = container.NewHBox(widget.NewLabel("against"), c.against)
	tools := container.NewHScroll(container.NewBorder(nil, nil,
		container.NewHBox(c.smoothing, c.Rules, c.solvers, c.present),
		container.NewHBox(c.costChoice, c.logCost)))
	said := container.NewBorder(nil, nil, nil, container.NewCenter(c.tuner.content), c.words.RichText)
	c.Content = container.NewBorder(container.NewVBox(tools, c.options.content, said), c.table.content, nil, nil,
		container.NewGridWithColumns(2, c.views[0], c.views[1]))
	return c
}

func (c *Compare) say(message string, err error) {
	if err != nil {
		c.words.SetIn(theme.ColorNameError, widgets.Capitalised(state.InWords(err)))
	} else {
		c.words.SetIn(theme.ColorNameForeground, message)
	}
	widgets.Relayout(c.Content)
}

func (c *Compare) onOpen(i int) {
	if c.family == nil {
		c.document.OpenVariant(c.entries[i])
	} else {
		c.openMember(i, c.shown.runs[i].Outcome.Worst())
	}
}

func (c *Compare) openMember(run, member int) {
	c.document.OpenMember(c.family, c.entries[run], member)
	c.OnOpened()
}

func (c *Compare) onTuned(e scenarios.Experiment, t *study.Tuning, err error) {
	if err != nil {
		c.say("", err)
		return
	}
	e.Settings = t.Before.Settings
	entries := []scenarios.Experiment{e}
	if chosen := t.Chosen(); chosen != nil && !chosen.Settings.Equal(e.Settings) {
		e.Settings = chosen.Settings
		entries = append(entries, e)
		c.logCost.SetChecked(t.Before.Iteration > 10*chosen.Iteration)
	}
	c.beginOn(t.Family, 0, entries, t.String())
}

func (c *Compare) begin(entries []scenarios.Experiment, message string) {
	c.beginOn(c.run.Family(), 0, entries, message)
}

// beginOn takes a family that may be nil, and a limit that may be 0. With no entries, a family gets the present run.
func (c *Compare) beginOn(family *study.Family, limit int, entries []scenarios.Experiment, message string) {
	c.race.Stop()
	if c.follows = len(entries) == 0 && family != nil; c.follows {
		entries, message = []scenarios.Experiment{c.run.Experiment()}, "The present settings, on every instance."
	} else if len(entries) == 0 {
		message = compareInvitation
	}
	latest, done, instance := &atomic.Pointer[board]{}, &atomic.Int64{}, c.run.Instance()
	latest.Store(&board{})
	c.instance, c.family, c.entries, c.limit, c.ofRules = instance, family, entries, limit, false
	c.latest, c.done, c.message = latest, done, message
	now := c.run.Experiment()
	alone := cmp.Or(limit, now.Iterations)
	c.race = state.StartJob(func(ctx context.Context) (*[]scenarios.Experiment, error) {
		if family != nil {
			return nil, family.Race(ctx, entries, limit, func() { done.Add(1) }, func(runs []study.FamilyRun) {
				latest.Store(&board{runs: runs})
			})
		}
		if slices.ContainsFunc(entries, func(e scenarios.Experiment) bool { return e.Text != now.Text }) {
			if kept, err := study.OfSameProblem(ctx, now, instance, entries); err != nil || len(kept) < len(entries) {
				return &kept, err
			}
		}
		best, err := study.CommonReference(ctx, instance, entries)
		if err != nil {
			return nil, err
		}
		return nil, study.Race(ctx, instance, entries, alone, func(runners []study.Runner) {
			latest.Store(&board{Race: chart.Race{Runners: runners, Reference: best}})
		})
	})
	c.say(message, nil)
}

// Race returns what is on show. It may have no runners.
func (c *Compare) Race() chart.Race {
	race := c.shown.Race
	race.Against, race.Log = chart.Cost(c.against.SelectedIndex()), c.logCost.Checked
	return race
}

// Family returns what is on show instead, over a family. It may have no runs.
func (c *Compare) Family() chart.Family {
	return chart.Family{Runs: c.shown.runs, Log: c.logCost.Checked}
}

// Tick follows the race and the search.
func (c *Compare) Tick(style chart.Style) {
	c.tuner.tick()
	c.options.tick()
	c.followRun()
	if c.race.Ready() && c.race.Err == nil && c.race.Result != nil {
		kept := *c.race.Result
		c.begin(kept, "Left out: "+experiment.Count(len(c.entries)-len(kept), "run")+" of a text with another optimum.")
	} else if c.race.Ready() {
		if c.race.Err != nil || c.family != nil {
			c.say(c.message, c.race.Err)
		}
		c.race = nil
	} else if c.race != nil && c.family != nil {
		all := len(c.entries) * len(c.family.Members)
		c.say(fmt.Sprintf("%s %d of %d runs are done.", c.message, c.done.Load(), all), nil)
	}
	if latest := c.latest.Load(); latest != c.drawn || style != c.style {
		c.drawn, c.shown, c.style = latest, *latest, style
		c.draw()
	}
}

// followRun begins again if the problem or the family has changed. To open one of a family's instances changes neither.
func (c *Compare) followRun() {
	family, now := c.run.Family(), c.run.Experiment()
	if c.instance != c.run.Instance() {
		c.followInstance(family, now)
	}
	hasMoved := c.follows && (now.Solver != c.entries[0].Solver || !now.Settings.Equal(c.entries[0].Settings))
	switch {
	case hasMoved && c.run.SlidersRest() || c.follows && family == nil:
		c.begin(nil, "")
	case !family.Is(c.family):
		c.entries = slices.DeleteFunc(slices.Clone(c.entries), func(e scenarios.Experiment) bool {
			return family != nil && e.Text != now.Text // since a family is of one text
		})
		for i := range c.entries { // onto the instance that is on show
			e := &c.entries[i]
			e.Problem, e.Data, e.Origin, e.Text = now.Problem, now.Data, now.Origin, now.Text
		}
		c.begin(c.entries, "")
	}
}

// followInstance keeps the entries of other texts, which may be of the same problem.
func (c *Compare) followInstance(family *study.Family, now scenarios.Experiment) {
	_, err := study.WithAndWithoutSmoothing(now)
	widgets.SetVisible(c.smoothing, err == nil)
	widgets.SetVisible(c.solvers, len(now.Scenario.Solvers) > 1)
	if c.instance = c.run.Instance(); family == nil && c.family == nil {
		c.begin(slices.DeleteFunc(slices.Clone(c.entries), func(e scenarios.Experiment) bool {
			return now.Text == "" || !mayBeOfOneProblem(e, now)
		}), "The race goes on beside this text. Add its run, to compare them.")
	} else if family == nil || !family.Is(c.family) {
		c.begin(nil, "")
	}
}

func (c *Compare) draw() {
	var subject chart.Subject = c.Race()
	if widgets.SetVisible(c.costChoice, c.family == nil); c.family == nil {
		c.table.showRace(c.style, c.shown.Runners, c.Race().Against == chart.Gradients)
	} else {
		subject = c.Family()
		c.table.showFamily(c.style, c.shown.runs)
	}
	for _, view := range c.views {
		view.Display(c.style, subject)
	}
	widgets.Relayout(c.Content)
}

// Plan returns the race as a value, or nil if there is none on the problem on show.
func (c *Compare) Plan() *study.Plan {
	switch now := c.run.Experiment(); {
	case c.run.Family() != nil && (c.follows || !c.run.Family().Is(c.family)):
		return &study.Plan{Base: now, Family: c.run.Family(), Limit: c.limit}
	case c.family != nil && c.family.Is(c.run.Family()):
		return &study.Plan{Base: now, Family: c.family, Limit: c.limit, Entries: c.entries}
	case c.instance == c.run.Instance() && len(c.shown.Runners) > 0:
		return study.PlanOf(c.shown.Runners, cmp.Or(c.limit, now.Iterations))
	}
	return nil
}

// Restore repeats a saved race, or a family.
func (c *Compare) Restore(plan *study.Plan) {
	c.followRun()
	c.beginOn(plan.Family, plan.Limit, plan.Entries, "The race that was saved.")
}

// OnFamily returns how the present settings fare on the family, or nil until that is known.
func (c *Compare) OnFamily() *study.Outcome {
	if !c.follows || len(c.shown.runs) == 0 || !c.shown.runs[0].Settings.Equal(c.run.Settings()) {
		return nil
	}
	return &c.shown.runs[0].Outcome
}

// IsRacing reports whether the runs are still moving.
func (c *Compare) IsRacing() bool { return c.race != nil }

// Close stops the race and the search.
func (c *Compare) Close() {
	c.race.Stop()
	c.tuner.stop()
}
