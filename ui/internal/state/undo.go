package state

import "admmlab/engine"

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

// Undo takes back the last change.
func (s *Session) Undo() { s.retrace(&s.history.done, &s.history.undone) }

// Redo makes it again.
func (s *Session) Redo() { s.retrace(&s.history.undone, &s.history.done) }

// WasChanged reports whether the user has changed a setting of this experiment.
func (s *Session) WasChanged() bool { return len(s.history.done) > 0 }

// retrace passes over steps that a rewind has already taken back.
func (s *Session) retrace(from, to *[]undoStep) {
	for len(*from) > 0 && s.loading == nil {
		step := (*from)[len(*from)-1]
		*from = (*from)[:len(*from)-1]
		if !step.Equal(s.settings) {
			*to = append(*to, undoStep{s.settings, step.restart})
			s.moveTo(step.Settings, step.restart)
			return
		}
	}
}
