package state

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"admmlab/ui/internal/safefile"
)

// A Store is the folder that outlives the window. It is read before the window opens, and written in the background.
// Fyne's own preferences would do for some of it, but they race with their file watcher at exit and log an error.
type Store struct {
	dir         string // if empty, nothing is kept
	preferences Preferences
	recent      recentFiles
	course      courseProgress
	writes      Queue // apart from the session's, since the user does not wait for these
}

// Preferences are how the window looks. The zero value is light, as suits a projector.
type Preferences struct {
	Dark      bool `json:"dark"`
	LargeText bool `json:"largeText"`
}

type recentFiles struct {
	Files []string `json:"files"`
}

type courseProgress struct {
	Finished []string `json:"finished"` // the lessons' titles
}

const (
	courseFile                  = "course.json"
	preferencesFile, recentFile = "window.json", "recent.json"
	maxRecent                   = 10
)

// UsualFolder is where the window keeps its store, or "" if there is no such place.
func UsualFolder() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "admmlab")
}

// OpenStore reads a folder, which need not exist. The caller must call Close.
func OpenStore(dir string) *Store {
	s := &Store{dir: dir}
	s.preferences, s.recent = readJSON[Preferences](s, preferencesFile), readJSON[recentFiles](s, recentFile)
	s.course = readJSON[courseProgress](s, courseFile)
	return s
}

// readJSON returns the zero value for a file that is missing or damaged.
func readJSON[T any](s *Store, name string) (value T) {
	var saved T
	if content, err := os.ReadFile(s.path(name)); s.dir != "" && err == nil && json.Unmarshal(content, &saved) == nil {
		return saved
	}
	return value
}

func (s *Store) path(name string) string { return filepath.Join(s.dir, name) }

// write waits for the disk, so it is not for the window's goroutine.
func (s *Store) write(name string, content func(io.Writer) error) error {
	if s.dir == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(s.path(name)), 0o700); err != nil {
		return err
	}
	return safefile.Write(s.path(name), content)
}

// writeJSON queues a file. A failure is reported by Poll, after its consequence.
func (s *Store) writeJSON(name string, value any, consequence string) {
	EnqueueWrite(&s.writes, name, func(context.Context) (_ struct{}, err error) {
		if err = s.write(name, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }); err != nil {
			err = fmt.Errorf("%s: %w", consequence, err)
		}
		return struct{}{}, err
	}, func(struct{}) {})
}

// Poll returns the error of a write that has ended, if it failed.
func (s *Store) Poll() error { return s.writes.poll() }

// Close waits until everything is on the disk.
func (s *Store) Close() { s.writes.close() }

// Preferences returns those last chosen.
func (s *Store) Preferences() Preferences { return s.preferences }

// SetPreferences keeps them for later windows.
func (s *Store) SetPreferences(p Preferences) {
	s.preferences = p
	s.writeJSON(preferencesFile, p, "this look will not be remembered")
}

// Recent returns the files last used, the latest first.
func (s *Store) Recent() []string { return s.recent.Files }

// AddRecent puts a file first among them.
func (s *Store) AddRecent(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	others := slices.DeleteFunc(slices.Clone(s.recent.Files), func(other string) bool { return other == path })
	s.recent.Files = append([]string{path}, others[:min(len(others), maxRecent-1)]...)
	s.writeJSON(recentFile, s.recent, "this file will not be among the recent ones")
}

// HasFinished reports whether a lesson has been played to its end.
func (s *Store) HasFinished(title string) bool { return slices.Contains(s.course.Finished, title) }

// Finish notes that a lesson has been played to its end.
func (s *Store) Finish(title string) {
	if !s.HasFinished(title) {
		s.course.Finished = append(slices.Clip(s.course.Finished), title)
		s.writeJSON(courseFile, s.course, "this lesson will not be ticked next time")
	}
}
