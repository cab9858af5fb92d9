package state

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"admmlab/scenarios/labfile"
)

// An Autosave keeps a document in a store, once the user has made it their own. Each window has a folder of
// its own there, and holds a lock for as long as it lives, which is how a later one knows what has been left.
type Autosave struct {
	store    *Store
	document *Document
	folder   string // within the store
	lock     *flock.Flock
	earlier  []LeftWork

	worthKeeping bool
	kept         moment
	keeping      *Job[time.Duration]
	keptAt       time.Time     // when the last write ended
	took         time.Duration // by that write
	failing      bool          // the last write failed
	finished     bool          // the last write has been made
}

// A moment tells one state of a document from another.
type moment struct {
	Trajectory
	iteration, pins, edits int
}

// A run can be made again, so it is kept less eagerly than what has been typed.
const keepRunEvery, keepTextEvery = 3 * time.Second, 200 * time.Millisecond

// NewAutosave finds what earlier windows have left. The caller must call Close.
func NewAutosave(store *Store, document *Document) *Autosave {
	folder := filepath.Join(windowsFolder, rand.Text())
	return &Autosave{
		store: store, document: document, folder: folder, lock: flock.New(lockOf(store.path(folder))),
		earlier: store.leftWork(), worthKeeping: document.run.experiment.Origin != nil,
	}
}

// Earlier returns what was left when this window opened, the latest first.
func (a *Autosave) Earlier() []LeftWork { return a.earlier }

// Poll keeps the document every few seconds, in case of a crash. With large data it does so less often.
// It returns the error of a write that has failed, unless the one before failed too.
func (a *Autosave) Poll() (err error) {
	if a.keeping.Ready() {
		if !a.failing && a.keeping.Err != nil {
			err = fmt.Errorf("a crash would lose this run, so save it yourself. The autosave failed: %w", a.keeping.Err)
		}
		a.failing = a.keeping.Err != nil
		a.keptAt, a.took, a.keeping = time.Now(), a.keeping.Result, nil
	}
	run := a.document.run
	now := moment{run.Trajectory(), run.frame.Iteration, len(run.pins), a.document.edits}
	if a.kept.live == nil {
		a.kept = now
	}
	a.worthKeeping = a.worthKeeping || now.Trajectory != a.kept.Trajectory || now.pins > 0 || now.edits != a.kept.edits
	if a.worthKeeping && a.isDue(now) {
		a.kept = now
		a.keep()
	}
	return err
}

func (a *Autosave) isDue(now moment) bool {
	rest := max(keepRunEvery, 30*a.took)
	if now.edits != a.kept.edits {
		rest = max(keepTextEvery, 10*a.took)
	}
	return a.keeping == nil && time.Since(a.keptAt) > rest && (now != a.kept || a.failing || a.keptAt.IsZero())
}

// keep starts a write, after any that is under way. Its result is how long it took.
func (a *Autosave) keep() {
	contents, aside, before := a.document.Contents(), a.document.UnsavedAside(), a.keeping
	a.keeping = StartJob(func(context.Context) (time.Duration, error) {
		before.wait()
		file, began := contents.File(), time.Now()
		for _, text := range slices.Backward(aside) {
			file.SetAside = append(file.SetAside, text.Draft)
		}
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
func (a *Autosave) hasWork() bool {
	return a.worthKeeping || a.document.WasChanged() || a.document.HasUnsavedText()
}

// Finish keeps the document for the last time, as one of the jobs, and then says whether that failed.
func (a *Autosave) Finish(jobs *Queue, then func(error)) {
	if !a.hasWork() {
		then(nil)
		return
	}
	a.keep()
	last := a.keeping
	EnqueueWrite(jobs, "Keeping your work", func(context.Context) (*Job[time.Duration], error) {
		last.wait()
		return last, nil
	}, func(last *Job[time.Duration]) {
		a.finished = last.Err == nil
		then(last.Err)
	})
}

// Close waits until the document is on the disk, and leaves it to later windows.
func (a *Autosave) Close() {
	if a.hasWork() && !a.finished {
		a.keep()
	}
	a.keeping.wait()
	a.finished = true
	_ = a.lock.Close() // the lock ends with the program in any case
}
