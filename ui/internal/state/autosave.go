package state

import (
	"context"
	"os"
	"time"
)

// An Autosave keeps the run on show in a store, once the user has made it their own.
type Autosave struct {
	store   *Store
	session *Session
	earlier string // the path of what an earlier window left, or ""

	worthKeeping bool
	kept         moment
	keeping      *Job[time.Duration]
	keepAgain    time.Time
}

// A moment tells one state of a session from another.
type moment struct {
	Trajectory
	iteration, pins int
}

const (
	keepEvery = 3 * time.Second
	// The experiment on show, and the one that an earlier window left.
	currentFile, earlierFile = "current.toml", "last.toml"
)

// NewAutosave sets aside what the last window left. The caller must call Close.
func NewAutosave(store *Store, session *Session) *Autosave {
	a := &Autosave{store: store, session: session, worthKeeping: session.experiment.Origin != nil}
	if store.dir != "" {
		_ = os.Rename(store.path(currentFile), store.path(earlierFile)) // there may be none
		if _, err := os.Stat(store.path(earlierFile)); err == nil {
			a.earlier = store.path(earlierFile)
		}
	}
	return a
}

// Earlier returns the path of the experiment that an earlier window left, or "".
func (a *Autosave) Earlier() string { return a.earlier }

// Poll keeps the session every few seconds, in case of a crash. With large data it does so less often.
func (a *Autosave) Poll() {
	if a.keeping.Ready() {
		a.keepAgain, a.keeping = time.Now().Add(max(keepEvery, 30*a.keeping.Result)), nil
	}
	now := moment{a.session.Trajectory(), a.session.frame.Iteration, len(a.session.pins)}
	if a.kept.live == nil {
		a.kept = now
	}
	a.worthKeeping = a.worthKeeping || now.Trajectory != a.kept.Trajectory || now.pins > 0
	if a.worthKeeping && now != a.kept && a.keeping == nil && time.Now().After(a.keepAgain) {
		a.kept, a.keeping = now, a.keep()
	}
}

// keep starts a write, whose result is how long it took.
func (a *Autosave) keep() *Job[time.Duration] {
	document := a.session.Document()
	return StartJob(func(context.Context) (time.Duration, error) {
		file, began := document(), time.Now()
		err := a.store.write(currentFile, file.Write)
		return time.Since(began), err
	})
}

// Close keeps the session for the last time, and waits until that is on the disk.
func (a *Autosave) Close() {
	a.keeping.wait()
	if a.worthKeeping {
		a.keep().wait()
	}
}
