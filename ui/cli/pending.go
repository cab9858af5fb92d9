package cli

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A pendingFile is written beside its destination and moved into place when it
// is whole, so a failed or interrupted run leaves an older file as it was.
type pendingFile struct {
	*bufio.Writer
	file        *os.File
	path        string // as the user gave it
	destination string // empty if file is the destination itself
}

func createPending(path string) (*pendingFile, error) {
	p := &pendingFile{path: path, destination: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		p.destination = target
	}
	mode := fs.FileMode(0o666)
	old, err := os.Stat(path)
	if err == nil {
		mode = old.Mode().Perm()
	}
	if err == nil && !old.Mode().IsRegular() { // a pipe or a device cannot be replaced
		p.destination = ""
		p.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	} else {
		temporary := filepath.Join(filepath.Dir(p.destination), ".admmlab-"+rand.Text())
		p.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	if err != nil {
		return nil, p.explain(err)
	}
	p.Writer = bufio.NewWriter(p.file)
	return p, nil
}

func (p *pendingFile) commit() error {
	err := cmp.Or(p.Flush(), p.file.Close())
	if err == nil && p.destination != "" {
		err = os.Rename(p.file.Name(), p.destination)
	}
	if err != nil {
		return p.explain(err)
	}
	return nil
}

// discard removes the temporary file, if commit has not moved it.
func (p *pendingFile) discard() {
	p.file.Close()
	if p.destination != "" {
		os.Remove(p.file.Name())
	}
}

// explain names the user's path rather than the temporary one.
func (p *pendingFile) explain(err error) error {
	return fmt.Errorf("cannot write %s: %w", p.path, cmp.Or(errors.Unwrap(err), err))
}
