package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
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

func writeText(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func TestAReplacedFileKeepsItsModeAndAProtectedOneIsRefused(t *testing.T) {
	for mode, want := range map[os.FileMode]string{0o666: "new", 0o750: "new", 0o444: "old"} {
		path := filepath.Join(t.TempDir(), "work.toml")
		if err := errors.Join(writeText(path, "old"), os.Chmod(path, mode)); err != nil {
			t.Fatal(err)
		}
		err := writeText(path, "new")
		content, _ := os.ReadFile(path)
		info, _ := os.Stat(path)
		isRefused := err != nil && strings.Contains(err.Error(), "write-protected")
		if string(content) != want || info.Mode() != mode || isRefused != (want == "old") {
			t.Errorf("%v became %v, with %q: %v", mode, info.Mode(), content, err)
		}
	}
}

func TestLinksAreFollowedToAFileThatDoesNotExistYet(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.MkdirAll("deep/real", 0o700), os.Symlink("deep/real", "linked"),
		os.Symlink("../new.csv", "deep/real/second"), os.Symlink("linked/second", "first"), os.Symlink("loop", "loop"))
	if err != nil {
		t.Fatal(err)
	}
	if !SameFile("linked/a.csv", "deep/real/a.csv") || !SameFile("first", "deep/new.csv") ||
		SameFile("first", "new.csv") {
		t.Error("two paths are misjudged")
	}
	err = writeText("first", "through")
	if content, _ := os.ReadFile("deep/new.csv"); err != nil || string(content) != "through" {
		t.Errorf("the target holds %q: %v", content, err)
	}
	if writeText("loop", "") == nil {
		t.Error("a link to itself was replaced")
	}
}
