package ui

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/pending"
)

// memory is what outlives the window, besides its look: the recent files, and the
// last experiment. It is a convenience, so a failure to keep it is not reported.
type memory struct {
	dir    string // if empty, nothing is kept
	recent []string

	// The run on show is kept once the user has made it their own.
	worthKeeping bool
	kept         moment
	keeping      *job[time.Duration]
	keepAgain    time.Time
}

// A moment tells one state of a session from another.
type moment struct {
	course
	iteration, pins int
}

const (
	maxRecent = 10
	keepEvery = 3 * time.Second
	// The experiment on show, and the one that an earlier window left.
	currentFile, earlierFile, recentFile = "current.toml", "last.toml", "recent.json"
)

type recentJSON struct {
	Files []string `json:"files"`
}

func openMemory(dir string) *memory {
	m := &memory{dir: dir}
	if dir == "" {
		return m
	}
	var saved recentJSON
	if content, err := os.ReadFile(m.path(recentFile)); err == nil && json.Unmarshal(content, &saved) == nil {
		m.recent = saved.Files
	}
	_ = os.Rename(m.path(currentFile), m.path(earlierFile)) // there may be none
	return m
}

func (m *memory) path(name string) string { return filepath.Join(m.dir, name) }

func (m *memory) hasEarlier() bool {
	_, err := os.Stat(m.path(earlierFile))
	return m.dir != "" && err == nil
}

func (m *memory) write(name string, content func(io.Writer) error) {
	if m.dir != "" && os.MkdirAll(m.dir, 0o700) == nil {
		_ = pending.Write(m.path(name), content)
	}
}

func (m *memory) addRecent(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	m.recent = append([]string{path}, slices.DeleteFunc(m.recent, func(other string) bool { return other == path })...)
	m.recent = m.recent[:min(len(m.recent), maxRecent)]
	m.write(recentFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(recentJSON{m.recent}) })
}

// follow keeps the session every few seconds, in case of a crash. With large data it does so less often.
func (m *memory) follow(s *session, now moment) {
	if m.keeping.ready() {
		m.keepAgain, m.keeping = time.Now().Add(max(keepEvery, 30*m.keeping.result)), nil
	}
	if m.kept.live == nil {
		m.kept = now
	}
	m.worthKeeping = m.worthKeeping || now.course != m.kept.course || now.pins > 0
	if m.worthKeeping && now != m.kept && m.keeping == nil && time.Now().After(m.keepAgain) {
		file := s.document()
		m.kept, m.keeping = now, startJob(func(context.Context) (time.Duration, error) { return m.keep(file), nil })
	}
}

func (m *memory) keep(file *labfile.File) time.Duration {
	began := time.Now()
	m.write(currentFile, file.Write)
	return time.Since(began)
}

// close keeps the session for the last time.
func (m *memory) close(s *session) {
	if m.keeping != nil {
		<-m.keeping.done
	}
	if m.worthKeeping {
		m.keep(s.document())
	}
}
