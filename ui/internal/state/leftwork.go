package state

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"admmlab/scenarios"
)

// LeftWork is the experiment that a window had on show when it closed, or was killed.
type LeftWork struct {
	Path  string
	Title string // of its scenario
	Time  time.Time
}

const (
	windowsFolder, experimentFile = "windows", "experiment.toml"
	// Left work is removed only once it is both this old, and not among this many of the latest.
	keepLeftFor, keepLeftCount = 14 * 24 * time.Hour, 10
)

// sharedAutosaves are where the first release kept the work of all its windows.
var sharedAutosaves = []string{"current.toml", "last.toml"}

func lockOf(folder string) string { return folder + ".lock" }

// leftWork returns the work of every window that is no longer open, the latest first, and clears away the old.
func (s *Store) leftWork() (all []LeftWork) {
	if s.dir == "" {
		return nil
	}
	for _, name := range sharedAutosaves {
		if work, found := readLeftWork(s.path(name)); found {
			all = append(all, work)
		}
	}
	folders, _ := os.ReadDir(s.path(windowsFolder)) // there may be none
	for _, entry := range folders {
		folder := filepath.Join(s.path(windowsFolder), entry.Name())
		if !entry.IsDir() || isOpen(folder) {
			continue
		}
		if work, found := readLeftWork(filepath.Join(folder, experimentFile)); found {
			all = append(all, work)
		} else if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > keepLeftFor {
			removeWindow(folder) // it was killed during its first write
		}
	}
	slices.SortStableFunc(all, func(a, b LeftWork) int { return b.Time.Compare(a.Time) })
	for len(all) > keepLeftCount && time.Since(all[len(all)-1].Time) > keepLeftFor {
		if oldest := all[len(all)-1].Path; filepath.Base(oldest) == experimentFile {
			removeWindow(filepath.Dir(oldest))
		}
		all = all[:len(all)-1]
	}
	return all
}

// isOpen asks for a shared lock, so that windows which start together do not take each other for the owner.
func isOpen(folder string) bool {
	lock := flock.New(lockOf(folder))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// removeWindow leaves whatever it cannot remove for the next window to try.
func removeWindow(folder string) {
	_ = os.RemoveAll(folder)
	_ = os.Remove(lockOf(folder))
}

var scenarioLine = regexp.MustCompile(`(?m)^scenario = .(.*).$`)

// readLeftWork reads only the start of the file, since its data may be large.
func readLeftWork(path string) (_ LeftWork, found bool) {
	file, err := os.Open(path)
	if err != nil {
		return LeftWork{}, false
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return LeftWork{}, false
	}
	work := LeftWork{Path: path, Title: "An experiment", Time: info.ModTime()}
	start, _ := io.ReadAll(io.LimitReader(file, 1024))
	if id := scenarioLine.FindSubmatch(start); id != nil {
		work.Title = string(id[1])
	}
	for _, scenario := range scenarios.All() {
		if scenario.ID == work.Title {
			work.Title = scenario.Title
		}
	}
	return work, true
}
