package state

import (
	"errors"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/study"
)

var errLoading = errors.New("a new problem is being set up; wait for it, or cancel it")

// Settings returns the solver's, as the user has asked for them.
func (s *Session) Settings() engine.Settings { return s.settings }

// HasSlider reports whether a setting is dragged, and not only typed.
func HasSlider(p engine.Param) bool { return p.Slider != engine.Scale{} }

func (s *Session) check(next engine.Settings) error {
	if s.loading != nil {
		return errLoading
	}
	return s.Task().Check(next)
}

// Set changes a solver setting. It is joined if it continues the drag that made the last change.
func (s *Session) Set(key string, value float64, joined bool) error {
	next, err := s.settings.With(key, value)
	if err == nil {
		err = s.check(next)
	}
	if err != nil {
		return err
	}
	if !joined {
		s.history.remember(undoStep{settings: s.settings})
	}
	s.settings = next
	if p, _ := next.Param(key); p.AtStart || s.RestartOnChange {
		s.live.Restart(next, joined)
	} else {
		s.live.Change(key, value, joined)
	}
	return nil
}

// SetAll changes several settings as one step.
func (s *Session) SetAll(next engine.Settings) error {
	err := s.check(next)
	if err == nil {
		s.history.remember(undoStep{settings: s.settings})
		s.moveTo(next, false)
	}
	return err
}

func (s *Session) moveTo(next engine.Settings, restart bool) {
	isAtStart := func(p engine.Param) bool { return p.AtStart }
	if restart || s.RestartOnChange || slices.ContainsFunc(s.settings.Differences(next), isAtStart) {
		s.live.Restart(next, false)
	} else {
		s.live.Retune(next)
	}
	s.settings = next
}

// ShowOutcome shows the run that a study made, up to where that left it.
func (s *Session) ShowOutcome(outcome study.Outcome) error {
	if err := s.check(outcome.Settings); err != nil {
		return err
	}
	if outcome.Status == engine.Diverged {
		outcome.Iteration++ // the step that was not finite is not counted
	}
	s.history.remember(undoStep{settings: s.settings, restart: true})
	s.settings, s.playing = outcome.Settings, false
	s.live.Show(outcome.Settings, outcome.Iteration)
	return nil
}
