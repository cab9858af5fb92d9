package pending

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileWhole(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "work.toml"), errors.New("the disk is full")
	for _, failure := range []error{nil, full} {
		err := Write(path, func(w io.Writer) error {
			_, _ = io.WriteString(w, "whole")
			if failure != nil {
				_, _ = w.Write(make([]byte, 1<<16)) // enough to reach the disk
			}
			return failure
		})
		content, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if !errors.Is(err, failure) || string(content) != "whole" || len(entries) != 1 {
			t.Errorf("%v, leaving %.20q in %v", err, content, entries)
		}
	}
}
