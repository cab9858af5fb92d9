// Package pending writes files atomically.
package pending

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is written beside its destination and moved into place when it
// is whole, so a failed or interrupted write leaves an older file as it was.
type File struct {
	*bufio.Writer
	file        *os.File
	path        string // as the user gave it
	destination string // empty if file is the destination itself
}

// Create begins a file. The caller must call Discard.
func Create(path string) (*File, error) {
	p := &File{path: path, destination: path}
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

// Commit moves the file into place, once it is safely on the disk.
func (p *File) Commit() error {
	err := p.Flush()
	if err == nil && p.destination != "" {
		err = p.file.Sync()
	}
	err = cmp.Or(err, p.file.Close())
	if err == nil && p.destination != "" {
		err = os.Rename(p.file.Name(), p.destination)
	}
	if err != nil {
		return p.explain(err)
	}
	return nil
}

// Discard removes the temporary file, if Commit has not moved it. p may be nil.
func (p *File) Discard() {
	if p == nil {
		return
	}
	p.file.Close()
	if p.destination != "" {
		os.Remove(p.file.Name())
	}
}

// explain names the user's path rather than the temporary one.
func (p *File) explain(err error) error {
	return fmt.Errorf("cannot write %s: %w", p.path, cmp.Or(errors.Unwrap(err), err))
}

// Write makes a whole file, or else leaves any older one as it was.
func Write(path string, content func(io.Writer) error) error {
	file, err := Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := content(file); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return file.Commit()
}
