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

// InForce returns them with ρ where the run has moved it, unless the user has since asked for another.
func (r *LiveRun) InForce() engine.Settings {
	frame := r.frame
	isUntried := func(c engine.Change) bool { return c.Key == engine.Rho && c.Iteration == frame.Iteration }
	if frame.Penalty == 0 || frame.Settings.GetOr(engine.Rho, 0) != r.settings.GetOr(engine.Rho, 0) ||
		slices.ContainsFunc(frame.Changes, isUntried) {
		return r.settings
	}
	moved, _ := r.settings.With(engine.Rho, frame.Penalty) // a refusal leaves them as they are
	return moved
}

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
	next, _ = r.Task().Resolve(next) // which makes any choice that is left to the lab
	if !joined {
		r.remember(undoStep{settings: r.settings})
	}
	r.settings = next
	if p, _ := next.Param(key); p.AtStart || r.RestartOnChange {
		r.live.Restart(next, joined)
	} else {
		r.live.Change(key, next.Get(key), joined)
	}
	return nil
}

// SetAll changes several settings as one step. The run goes on, unless it is asked to restart.
func (r *LiveRun) SetAll(next engine.Settings, restart bool) error {
	err := r.check(next)
	if err == nil {
		r.remember(undoStep{settings: r.settings, restart: restart})
		r.moveTo(next, restart)
	}
	return err
}

// IsPlain reports whether the settings are those of the textbook method.
func (r *LiveRun) IsPlain() bool { return r.settings.Equal(r.Experiment().Textbook()) }

// SetPlain begins the run again as the textbook method, or with whatever that took away.
func (r *LiveRun) SetPlain(plain bool) error {
	if plain {
		r.beforePlain = r.settings
		return r.SetAll(r.Experiment().Textbook(), true)
	}
	before, next := r.experiment, r.settings
	before.Settings = r.beforePlain
	for _, p := range before.Settings.Differences(before.Textbook()) {
		next, _ = next.With(p.Key, before.Settings.Get(p.Key))
	}
	if next.Equal(r.settings) {
		return errors.New("this run began as the textbook method; any extra setting that you turn on will leave it")
	}
	return r.SetAll(next, true)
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
