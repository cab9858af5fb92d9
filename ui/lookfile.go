package ui

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// A lookFile is where the look is remembered; if empty, it is not. Fyne's own
// preferences would do, but they race with their file watcher at exit and log an error.
type lookFile string

type lookJSON struct {
	Dark      bool `json:"dark"`
	LargeText bool `json:"largeText"`
}

// usualFolder is where the window keeps what it remembers, or "" if there is no such place.
func usualFolder() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "admmlab")
}

func lookFileIn(folder string) lookFile {
	if folder == "" {
		return ""
	}
	return lookFile(filepath.Join(folder, "window.json"))
}

// read returns the look last chosen. Failing that it is light, as suits a projector.
func (f lookFile) read() look {
	var saved lookJSON
	if content, err := os.ReadFile(string(f)); err != nil || json.Unmarshal(content, &saved) != nil {
		return look{}
	}
	return look{dark: saved.Dark, large: saved.LargeText}
}

func (f lookFile) write(l look) error {
	if f == "" {
		return nil
	}
	content, err := json.Marshal(lookJSON{Dark: l.dark, LargeText: l.large})
	if err == nil {
		err = os.MkdirAll(filepath.Dir(string(f)), 0o700)
	}
	if err == nil {
		err = os.WriteFile(string(f), content, 0o600)
	}
	if err != nil {
		return fmt.Errorf("this look will not be remembered: %w", err)
	}
	return nil
}
