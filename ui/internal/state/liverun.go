package state

import (
	"fmt"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A LiveRun is the run on show: its problem, the true value of every setting, its playback and its pins.
type LiveRun struct {
	// RestartOnChange makes a change of settings begin the run again, where it would otherwise go on.
	RestartOnChange bool

	experiment  scenarios.Experiment
	instance    *scenarios.Instance
	story       *scenarios.Preset // the preset that the run began as, or nil
	began       engine.Settings   // its settings then
	beforePlain engine.Settings   // that the textbook method last replaced
	playback
	pins   []*pin
	family family
	locked []string // the sliders that Tune leaves alone

	note      *Note
	remember  func(undoStep) // is told what each change of settings replaces
	replacing bool           // another experiment is on its way in
	outdated  bool           // the plots must be drawn again
}

func (r *LiveRun) adopt(started *scenarios.Started, pauseAt int) {
	if started.Scenario != r.experiment.Scenario {
		r.Unpin()
		r.locked, r.family.isOn = nil, false
	}
	r.experiment, r.instance = started.Experiment, started.Instance
	r.playback.begin(started.Run, pauseAt)
	r.began, r.beforePlain = r.settings, r.settings
	r.findFamily()
	r.note.tell(strings.TrimSpace(r.experiment.Choice(r.settings) + " " + r.storyText()))
}

func (r *LiveRun) poll() {
	r.catchUp()
	for _, p := range r.pins {
		if p.keepUp(r.frame.Iteration) {
			r.Redraw()
		}
	}
}

// stop does not wait for the solver, which may be deep in a long inner loop.
func (r *LiveRun) stop() { go r.live.Close() }

// hasArrived reports whether the frame shows the effect of every command.
func (r *LiveRun) hasArrived() bool { return r.current && !r.frame.Redrawing }

// Redraw has the plots drawn again, though the run has not moved.
func (r *LiveRun) Redraw() { r.outdated = true }

// Experiment returns the one on show, as it would start with the sliders where they are.
func (r *LiveRun) Experiment() scenarios.Experiment {
	e := r.experiment
	e.Settings, e.Changes = r.settings, nil
	return e
}

// Recorded returns the experiment that replays the frame.
func (r *LiveRun) Recorded() scenarios.Experiment {
	e := r.experiment
	e.Settings, e.Changes = r.frame.Initial, r.frame.Changes
	return e
}

// Instance returns the problem on show.
func (r *LiveRun) Instance() *scenarios.Instance { return r.instance }

// Task returns the present solver, bound to that problem.
func (r *LiveRun) Task() engine.Task { return r.instance.Task(r.experiment.Solver) }

// Story returns the preset that the run began as, or nil, and whether its settings have been changed since.
func (r *LiveRun) Story() (preset *scenarios.Preset, edited bool) {
	return r.story, !r.settings.Equal(r.began)
}

func (r *LiveRun) storyText() string {
	e := r.experiment
	switch {
	case len(e.Data) > 0 && (e.Origin != nil || r.story == nil):
		warnings := r.instance.Warnings
		if len(warnings) > 4 {
			more := fmt.Sprintf("and %d more, in Help ▸ Notes on your data", len(warnings)-3)
			warnings = append(slices.Clone(warnings[:3]), more)
		}
		return strings.Join(append([]string{"Running on your data"}, warnings...), "; ") + "."
	case r.story != nil:
		return r.story.Notice
	case e.Solver.Source == "":
		return ""
	}
	return "Source: " + e.Solver.Source + "."
}
