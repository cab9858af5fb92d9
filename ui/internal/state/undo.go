package state

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// undoList holds what was on show before each change. A whole drag is one change.
type undoList struct {
	done, undone []undoStep
	// waiting are the presses of Undo and Redo that came while the last one's experiment was loading.
	waiting []direction
}

// An undoStep is some settings of the experiment on show, or else another experiment.
type undoStep struct {
	settings engine.Settings
	restart  bool // the change began a new run, so undoing it must too
	other    *savedSession
}

// A savedSession is all that it takes to return to an experiment that has been left.
type savedSession struct {
	file    *labfile.File
	story   *scenarios.Preset
	began   engine.Settings
	path    string
	speed   float64
	playing bool
}

type direction int

const (
	backwards direction = iota + 1
	forwards
)

const (
	maxUndo = 200
	// maxUndoEntries bounds the users' data that only undo still holds, at 800 MB. The latest are kept whatever
	// their size.
	maxUndoEntries = 100_000_000
)

func (u *undoList) stacks(d direction) (from, to *[]undoStep) {
	if d == backwards {
		return &u.done, &u.undone
	}
	return &u.undone, &u.done
}

func (u *undoList) remember(before undoStep) {
	u.done, u.undone = append(u.done, before), nil
	u.done = slices.Delete(u.done, 0, u.oldestToKeep())
}

func (u *undoList) oldestToKeep() int {
	entries, seen := 0, map[*mat.Dense]bool{}
	for i, step := range slices.Backward(u.done) {
		isLatest := entries == 0
		entries += step.newEntries(seen)
		if len(u.done)-i > maxUndo || entries > maxUndoEntries && !isLatest {
			return i + 1
		}
	}
	return 0
}

// newEntries counts the step's data, apart from the matrices that have been seen.
func (step undoStep) newEntries(seen map[*mat.Dense]bool) (entries int) {
	if step.other == nil {
		return 0
	}
	for _, m := range step.other.file.Data {
		if !seen[m] {
			rows, cols := m.Dims()
			entries, seen[m] = entries+rows*cols, true
		}
	}
	return entries
}

// Undo takes back the last change: of a setting, or of the preset, solver, scenario or data.
// If that change is still loading, it is cancelled.
func (s *Session) Undo() {
	if s.loading != nil && s.loading.retracing == 0 {
		s.CancelLoad()
	} else {
		s.retrace(backwards)
	}
}

// Redo makes it again.
func (s *Session) Redo() { s.retrace(forwards) }

// WasChanged reports whether the user has changed a setting of this experiment.
func (s *Session) WasChanged() bool {
	done := s.history.done
	return len(done) > 0 && done[len(done)-1].other == nil
}

// retrace passes over steps that a rewind has already taken back.
func (s *Session) retrace(d direction) {
	if s.loading != nil {
		if s.loading.retracing != 0 {
			s.history.waiting = append(s.history.waiting, d)
		}
		return
	}
	from, to := s.history.stacks(d)
	for len(*from) > 0 {
		step := (*from)[len(*from)-1]
		if step.other != nil { // it stays on its stack until it has loaded
			s.LoadSaved(step.other.file, step.other.path)
			s.loading.retracing = d
			return
		}
		*from = (*from)[:len(*from)-1]
		if !step.settings.Equal(s.settings) {
			*to = append(*to, undoStep{settings: s.settings, restart: step.restart})
			s.moveTo(step.settings, step.restart)
			return
		}
	}
}

// recordLoad notes for undo an experiment that has just come on show.
func (s *Session) recordLoad(l *load) {
	if l.retracing == 0 {
		s.history.remember(undoStep{other: l.before})
		return
	}
	from, to := s.history.stacks(l.retracing)
	restored := (*from)[len(*from)-1].other
	*from, *to = (*from)[:len(*from)-1], append(*to, undoStep{other: l.before})
	s.story, s.began = restored.story, restored.began
	s.Note.tell(s.storyText())
	s.SetSpeed(restored.speed)
	if restored.playing {
		s.SetPlaying(true)
	}
}

// retraceWaiting goes on with the presses that had to wait, once the run is where the last one left it.
func (s *Session) retraceWaiting() {
	if len(s.history.waiting) > 0 && s.loading == nil && s.current && !s.frame.Redrawing {
		next := s.history.waiting[0]
		s.history.waiting = s.history.waiting[1:]
		s.retrace(next)
	}
}

func (s *Session) save() *savedSession {
	frame, _ := s.live.Frame()
	file := fileOf(s.experiment, frame, s.pinRecords())
	switch {
	case s.unchecked != nil: // the run is still on its way to where it was saved
		file.Record = labfile.Record{Experiment: s.experiment, End: *s.unchecked}
	case !frame.Settings.Equal(s.settings): // it has yet to take a change, which must not be lost
		file.Record = labfile.Record{Experiment: s.Experiment()}
	}
	return &savedSession{file: file, story: s.story, began: s.began, path: s.path, speed: s.speed, playing: s.playing}
}
