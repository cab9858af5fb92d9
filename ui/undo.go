package ui

import (
	"slices"

	"admmlab/engine"
)

// undoList holds the settings from before each change, a whole drag being one.
type undoList struct{ done, undone []engine.Settings }

const maxUndo = 200

func (u *undoList) remember(before engine.Settings) {
	u.done, u.undone = append(u.done[max(len(u.done)-maxUndo, 0):], before), nil
}

func (s *session) undo() { s.retrace(&s.history.done, &s.history.undone) }
func (s *session) redo() { s.retrace(&s.history.undone, &s.history.done) }

func (s *session) retrace(from, to *[]engine.Settings) {
	if last := len(*from) - 1; last >= 0 && s.loading == nil {
		*to = append(*to, s.settings)
		s.moveTo((*from)[last])
		*from = (*from)[:last]
	}
}

// setAll changes several settings as one step.
func (s *session) setAll(next engine.Settings) error {
	err := s.check(next)
	if err == nil {
		s.history.remember(s.settings)
		s.moveTo(next)
	}
	return err
}

func (s *session) moveTo(next engine.Settings) {
	if s.restartOnChange || slices.ContainsFunc(s.settings.Differences(next), func(p engine.Param) bool { return p.AtStart }) {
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
		s.history.remember(s.settings)
		s.settings, s.playing = settings, false
		s.live.Show(settings, iteration)
	}
	return err
}
