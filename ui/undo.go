package ui

import (
	"slices"

	"admmlab/engine"
)

// undoList holds the settings from before each change, a whole drag being one.
type undoList struct{ done, undone []undoStep }

type undoStep struct {
	engine.Settings
	restart bool // the change began a new run, so undoing it must too
}

const maxUndo = 200

func (u *undoList) remember(before engine.Settings, restart bool) {
	u.done, u.undone = append(u.done[max(len(u.done)-maxUndo, 0):], undoStep{before, restart}), nil
}

func (s *session) undo() { s.retrace(&s.history.done, &s.history.undone) }
func (s *session) redo() { s.retrace(&s.history.undone, &s.history.done) }

// retrace passes over steps that a rewind has already taken back.
func (s *session) retrace(from, to *[]undoStep) {
	for len(*from) > 0 && s.loading == nil {
		step := (*from)[len(*from)-1]
		if *from = (*from)[:len(*from)-1]; !step.Equal(s.settings) {
			*to = append(*to, undoStep{s.settings, step.restart})
			s.moveTo(step.Settings, step.restart)
			return
		}
	}
}

// setAll changes several settings as one step.
func (s *session) setAll(next engine.Settings) error {
	err := s.check(next)
	if err == nil {
		s.history.remember(s.settings, false)
		s.moveTo(next, false)
	}
	return err
}

func (s *session) moveTo(next engine.Settings, restart bool) {
	if restart || s.restartOnChange || slices.ContainsFunc(s.settings.Differences(next), func(p engine.Param) bool { return p.AtStart }) {
		s.live.Restart(next, false)
	} else {
		s.live.Retune(next)
	}
	s.settings = next
}

// replay shows the run that a study made, up to where that left it.
func (s *session) replay(settings engine.Settings, iteration int, status engine.Status) error {
	err := s.check(settings)
	if err == nil {
		if status == engine.Diverged {
			iteration++ // the step that was not finite is not counted
		}
		s.history.remember(s.settings, true)
		s.settings, s.playing = settings, false
		s.live.Show(settings, iteration)
	}
	return err
}
