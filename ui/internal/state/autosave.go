package state

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"admmlab/scenarios/labfile"
)

// An Autosave keeps the run on show in a store, once the user has made it their own. Each window has a folder of
// its own there, and holds a lock for as long as it lives, which is how a later one knows what has been left.
type Autosave struct {
	store   *Store
	session *Session
	folder  string // within the store
	lock    *flock.Flock
	earlier []LeftWork

	worthKeeping bool
	kept         moment
	keeping      *Job[time.Duration]
	keepAgain    time.Time
	failing      bool // the last write failed
	finished     bool // the last write has been made
}

// A moment tells one state of a session from another.
type moment struct {
	Trajectory
	iteration, pins int
}

const keepEvery = 3 * time.Second

// NewAutosave finds what earlier windows have left. The caller must call Close.
func NewAutosave(store *Store, session *Session) *Autosave {
	folder := filepath.Join(windowsFolder, rand.Text())
	return &Autosave{
		store: store, session: session, folder: folder, lock: flock.New(lockOf(store.path(folder))),
		earlier: store.leftWork(), worthKeeping: session.experiment.Origin != nil,
	}
}

// Earlier returns what was left when this window opened, the latest first.
func (a *Autosave) Earlier() []LeftWork { return a.earlier }

// Poll keeps the session every few seconds, in case of a crash. With large data it does so less often.
// It returns the error of a write that has failed, unless the one before failed too.
func (a *Autosave) Poll() (err error) {
	if a.keeping.Ready() {
		if !a.failing && a.keeping.Err != nil {
			err = fmt.Errorf("a crash would lose this run, so save it yourself. The autosave failed: %w", a.keeping.Err)
		}
		a.failing = a.keeping.Err != nil
		a.keepAgain, a.keeping = time.Now().Add(max(keepEvery, 30*a.keeping.Result)), nil
	}
	now := moment{a.session.Trajectory(), a.session.frame.Iteration, len(a.session.pins)}
	if a.kept.live == nil {
		a.kept = now
	}
	a.worthKeeping = a.worthKeeping || now.Trajectory != a.kept.Trajectory || now.pins > 0
	isDue := a.keeping == nil && time.Now().After(a.keepAgain)
	if a.worthKeeping && isDue && (now != a.kept || a.failing || a.keepAgain.IsZero()) {
		a.kept = now
		a.keep()
	}
	return err
}

// keep starts a write, after any that is under way. Its result is how long it took.
func (a *Autosave) keep() {
	document, before := a.session.Document(), a.keeping
	a.keeping = StartJob(func(context.Context) (time.Duration, error) {
		before.wait()
		file, began := document(), time.Now()
		err := a.write(file)
		return time.Since(began), err
	})
}

func (a *Autosave) write(file *labfile.File) error {
	if a.store.dir == "" {
		return errors.New("there is no folder for a user's settings on this system")
	}
	if err := os.MkdirAll(a.store.path(windowsFolder), 0o700); err != nil {
		return err
	}
	// Where there are no locks, the work is still worth keeping; a later window then takes it for left.
	_, _ = a.lock.TryLock()
	return a.store.write(filepath.Join(a.folder, experimentFile), file.Write)
}

// hasWork counts a change so recent that no frame has shown it yet.
func (a *Autosave) hasWork() bool { return a.worthKeeping || a.session.WasChanged() }

// Finish keeps the session for the last time, as one of its jobs, and then says whether that failed.
func (a *Autosave) Finish(then func(error)) {
	if !a.hasWork() {
		then(nil)
		return
	}
	a.keep()
	last := a.keeping
	EnqueueWrite(&a.session.Jobs, "Keeping your work", func(context.Context) (*Job[time.Duration], error) {
		last.wait()
		return last, nil
	}, func(last *Job[time.Duration]) {
		a.finished = last.Err == nil
		then(last.Err)
	})
}

// Close waits until the session is on the disk, and leaves it to later windows.
func (a *Autosave) Close() {
	if a.hasWork() && !a.finished {
		a.keep()
	}
	a.keeping.wait()
	a.finished = true
	_ = a.lock.Close() // the lock ends with the program in any case
}
