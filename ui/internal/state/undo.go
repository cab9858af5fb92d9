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
	other    *savedWork
	isEdit   bool // the other experiment is an earlier or a later state of the same text
}

// A savedWork is all that it takes to return to an experiment that has been left.
type savedWork struct {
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

func (u *undoList) stacks(way direction) (from, to *[]undoStep) {
	if way == backwards {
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

// Undo takes back the last change: of a setting, or of the preset, solver, scenario, text or data.
// If that change is still loading, it is cancelled.
func (d *Document) Undo() {
	if d.loading != nil && d.loading.retracing == 0 {
		d.cancelLoad()
	} else {
		d.retrace(backwards)
	}
}

// Redo makes again the change that Undo last took back.
func (d *Document) Redo() { d.retrace(forwards) }

// WasChanged reports whether the user has changed a setting of this experiment.
func (d *Document) WasChanged() bool {
	done := d.history.done
	return len(done) > 0 && done[len(done)-1].other == nil
}

// retrace passes over steps that a rewind has already taken back.
func (d *Document) retrace(way direction) {
	if d.loading != nil {
		if d.loading.retracing != 0 {
			d.history.waiting = append(d.history.waiting, way)
		}
		return
	}
	from, to := d.history.stacks(way)
	for len(*from) > 0 {
		step := (*from)[len(*from)-1]
		if step.other != nil { // it stays on its stack until it has loaded
			d.restore(step.other)
			d.loading.retracing, d.loading.isEdit = way, step.isEdit
			return
		}
		*from = (*from)[:len(*from)-1]
		if !step.settings.Equal(d.run.settings) {
			*to = append(*to, undoStep{settings: d.run.settings, restart: step.restart})
			d.run.moveTo(step.settings, step.restart)
			return
		}
	}
}

func (d *Document) restore(work *savedWork) {
	d.loadSaved(work.file, work.path)
	d.loading.restores = work
}

// recordLoad notes for undo what a loaded experiment is about to replace. The text may have been typed in since the
// load began. Before an edit, it was that of the run.
func (d *Document) recordLoad(l *load) {
	step := undoStep{other: l.before, isEdit: l.isEdit}
	l.before.file.Draft, l.before.path = d.editedText(), d.path
	switch {
	case l.retracing != 0:
		from, to := d.history.stacks(l.retracing)
		*from, *to = (*from)[:len(*from)-1], append(*to, step)
	case !l.isEdit:
		d.history.remember(step)
	case !d.isNew: // or else opening the text was the step
		l.before.file.Draft = nil
		d.history.remember(step)
	}
}

// retraceWaiting goes on with the presses that had to wait, once the run is where the last one left it.
func (d *Document) retraceWaiting() {
	if len(d.history.waiting) > 0 && d.loading == nil && d.run.hasArrived() {
		next := d.history.waiting[0]
		d.history.waiting = d.history.waiting[1:]
		d.retrace(next)
	}
}

func (d *Document) keep() *savedWork {
	r := d.run
	frame, _ := r.live.Frame()
	file := fileOf(r.experiment, frame, r.pinRecords())
	switch {
	case d.replay != nil: // the run is still on its way to where it was saved
		file.Record = labfile.Record{Experiment: r.experiment, End: d.replay.End}
	case !frame.Settings.Equal(r.settings): // it has yet to take a change, which must not be lost
		file.Record = labfile.Record{Experiment: r.Experiment()}
	}
	file.Draft = d.editedText()
	return &savedWork{file: file, story: r.story, began: r.began, path: d.path, speed: r.speed, playing: r.playing}
}
