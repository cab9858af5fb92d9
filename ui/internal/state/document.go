package state

import (
	"slices"
	"strings"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// This file goes between the session and the experiment file.

// LoadSaved loads an experiment, and replays it to where it stopped. The path, if not empty, is where to save it.
func (s *Session) LoadSaved(file *labfile.File, path string) {
	s.Load(file.Experiment, nil)
	s.loading.saved, s.loading.path = file, path
}

// resume takes the run to where a saved one ended, if it is given an end, and brings back its pins.
func (s *Session) resume(end *labfile.End, pins []labfile.Record) {
	s.Unpin()
	if end != nil {
		s.live.Replay(end.Steps())
	}
	s.unchecked = end
	for _, record := range pins[:min(len(pins), maxPins)] {
		s.pins = append(s.pins, savedPin(record, s.instanceFor(record.Experiment)))
	}
}

// checkReplay says, once, how a replay that has just arrived differs from what was saved.
func (s *Session) checkReplay() {
	if s.unchecked == nil || !s.current || s.frame.Redrawing {
		return
	}
	arrived := s.frame.Iteration == s.unchecked.Iteration || s.frame.Finished // otherwise the user has stopped it
	if mismatch := s.unchecked.Mismatch(s.frame.Snapshot); arrived && mismatch != "" && !s.frame.Playing {
		s.Note.Announce(strings.ToUpper(mismatch[:1]) + mismatch[1:] + ".")
	}
	s.unchecked = nil
}

// Path returns where Save writes, or "" until there is such a file.
func (s *Session) Path() string { return s.path }

// SavedAs makes a path the place to save to, if the file that went there is still of the problem on show.
func (s *Session) SavedAs(file *labfile.File, path string) {
	if file.SameProblem(s.experiment) {
		s.path = path
	}
}

// A Document gives the session as a file. It may wait, so it is not for the window's goroutine.
type Document func() *labfile.File

// commandPatience bounds the wait for a run to carry out its commands, in case it has been closed meanwhile.
const commandPatience = 2 * time.Second

// Document returns the run on show, with every change that has been asked for.
func (s *Session) Document() Document {
	e, live := s.experiment, s.live
	frame, current := live.Frame()
	pins := s.pinRecords()
	return func() *labfile.File {
		for began := time.Now(); !current && time.Since(began) < commandPatience; {
			time.Sleep(time.Millisecond)
			frame, current = live.Frame()
		}
		return fileOf(e, frame, pins)
	}
}

// fileOf keeps what came later than a rewound frame as changes still to come.
func fileOf(e scenarios.Experiment, frame *engine.Frame, pins []labfile.Record) *labfile.File {
	file := &labfile.File{Record: labfile.RecordOf(e, frame.Snapshot), Pins: pins}
	file.Changes = slices.Concat(frame.Changes, frame.Pending)
	return file
}

func (s *Session) pinRecords() (records []labfile.Record) {
	for _, p := range s.pins {
		records = append(records, p.record())
	}
	return records
}
