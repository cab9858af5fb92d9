package state

import (
	"slices"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/launch"
)

// This file goes between the document and its file.

// OpenFile loads an experiment, and replays it to where it stopped. The path, if not empty, is where to save it.
func (d *Document) OpenFile(file *labfile.File, path string) {
	d.takeTexts(file, path)
	d.loadSaved(file, path)
}

func (d *Document) loadSaved(file *labfile.File, path string) {
	d.Load(file.Experiment, nil)
	d.loading.saved, d.loading.text, d.loading.path = file, file.Draft, path
	d.loading.study = file.Study
}

func (d *Document) restorePins(pins []labfile.Record) {
	d.run.Unpin()
	for _, record := range pins[:min(len(pins), maxPins)] {
		d.run.pins = append(d.run.pins, savedPin(record, d.instanceFor(record.Experiment)))
	}
}

// A replay is a run on its way to where it was saved.
type replay struct {
	*labfile.File
	checked bool // against the file; one that only Undo has kept need not be
}

// A Stray is a saved experiment whose replay has ended elsewhere.
type Stray struct {
	*labfile.File
	Difference string
}

func (d *Document) beginReplay(file *labfile.File, checked bool) {
	d.run.RaceTo(file.Steps())
	d.replay = &replay{file, checked}
}

// followReplay says, once, how a replay that has just arrived differs from what was saved.
func (d *Document) followReplay() {
	saved, frame := d.replay, d.run.frame
	if saved == nil || !d.run.hasArrived() || !d.run.isCurrent() {
		return
	}
	d.replay = nil
	wasStopped := frame.Playing || frame.Iteration < saved.Iteration && !frame.Finished
	switch {
	case wasStopped || !saved.checked:
	case saved.IsJustAhead(frame.Snapshot):
		d.run.RaceTo(frame.Iteration + 1)
		d.replay = saved
	default:
		if difference := saved.Difference(frame.Snapshot); difference != "" {
			d.news.Strayed = &Stray{saved.File, difference}
		}
	}
}

// Path returns where Save writes, or "" until there is such a file.
func (d *Document) Path() string { return d.path }

// Contents are the document at one moment.
type Contents struct {
	// File gives the run with every change that had been asked for. It may wait, so it is not for the window's
	// goroutine.
	File func() *labfile.File
	// Text is what the editor held, or nil if that was closed.
	Text *labfile.Draft

	generation int
}

// commandWait bounds the wait for a run to carry out its commands, in case it has been closed meanwhile.
const commandWait = 2 * time.Second

// Contents returns the document as it is now.
func (d *Document) Contents() Contents {
	e, live, pins, edited := d.run.experiment, d.run.live, d.run.pinRecords(), d.editedText()
	frame, current := live.Frame()
	return Contents{Text: d.text, generation: d.generation, File: func() *labfile.File {
		for began := time.Now(); !current && time.Since(began) < commandWait; {
			time.Sleep(time.Millisecond)
			frame, current = live.Frame()
		}
		file := fileOf(e, frame, pins)
		file.Answer, file.Draft, file.Version = frame.X, edited, launch.Version
		return file
	}}
}

// SavedAs notes that some contents are in a file. That becomes the place to save to, unless other work has been
// opened since.
func (d *Document) SavedAs(saved Contents, path string) {
	delete(d.onDisk, path)
	if saved.Text != nil {
		d.onDisk[path] = saved.Text.Text
	}
	if saved.generation == d.generation {
		d.path = path
	}
	d.edits++
}

// fileOf keeps what came later than a rewound frame as changes still to come.
func fileOf(e scenarios.Experiment, frame *engine.Frame, pins []labfile.Record) *labfile.File {
	file := &labfile.File{Record: labfile.RecordOf(e, frame.Snapshot), Pins: pins}
	file.Changes = slices.Concat(frame.Changes, frame.Pending)
	return file
}
