package state

import (
	"errors"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/study"
)

var errLoading = errors.New("a new problem is being set up; wait for it, or cancel it")

// Settings returns the solver's, as the user has asked for them.
func (r *LiveRun) Settings() engine.Settings { return r.settings }

// HasSlider reports whether a setting is dragged, and not only typed.
func HasSlider(p engine.Param) bool { return p.Slider != engine.Scale{} }

func (r *LiveRun) check(next engine.Settings) error {
	if r.replacing {
		return errLoading
	}
	return r.Task().Check(next)
}

// Set changes a solver setting. It is joined if it continues the drag that made the last change.
func (r *LiveRun) Set(key string, value float64, joined bool) error {
	next, err := r.settings.With(key, value)
	if err == nil {
		err = r.check(next)
	}
	if err != nil {
		return err
	}
	if !joined {
		r.remember(undoStep{settings: r.settings})
	}
	r.settings = next
	if p, _ := next.Param(key); p.AtStart || r.RestartOnChange {
		r.live.Restart(next, joined)
	} else {
		r.live.Change(key, value, joined)
	}
	return nil
}

// SetAll changes several settings as one step.
func (r *LiveRun) SetAll(next engine.Settings) error {
	err := r.check(next)
	if err == nil {
		r.remember(undoStep{settings: r.settings})
		r.moveTo(next, false)
	}
	return err
}

func (r *LiveRun) moveTo(next engine.Settings, restart bool) {
	isAtStart := func(p engine.Param) bool { return p.AtStart }
	if restart || r.RestartOnChange || slices.ContainsFunc(r.settings.Differences(next), isAtStart) {
		r.live.Restart(next, false)
	} else {
		r.live.Retune(next)
	}
	r.settings = next
}

// ShowOutcome shows the run that a study made, up to where that left it.
func (r *LiveRun) ShowOutcome(outcome study.Outcome) error {
	if err := r.check(outcome.Settings); err != nil {
		return err
	}
	if outcome.Status == engine.Diverged {
		outcome.Iteration++ // the step that was not finite is not counted
	}
	r.remember(undoStep{settings: r.settings, restart: true})
	r.settings, r.playing = outcome.Settings, false
	r.live.Show(outcome.Settings, outcome.Iteration)
	return nil
}
