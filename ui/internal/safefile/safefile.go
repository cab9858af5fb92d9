// Package safefile writes files atomically.
package safefile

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
	"sync"
)

// A File is written beside its destination and moved into place when it
// is whole, so a failed or interrupted write leaves an older file as it was.
type File struct {
	*bufio.Writer
	file        *os.File
	path        string // as the user gave it
	destination string // empty if file is the destination itself
}

// unfinished holds every File that has a temporary file.
var unfinished sync.Map

// Create begins a file. The caller must call Discard.
func Create(path string) (*File, error) {
	p := &File{path: path}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = p.beginBeside(0o666)
	case err != nil:
	case !old.Mode().IsRegular(): // a pipe or a device cannot be replaced
		p.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	case isProtected(path, old):
		err = errors.New("it is write-protected")
	default:
		if err = p.beginBeside(old.Mode().Perm()); err == nil {
			_ = p.file.Chmod(old.Mode().Perm()) // undoes the umask, where the file system has modes
		}
	}
	if err != nil {
		return nil, p.explain(err)
	}
	p.Writer = bufio.NewWriter(p.file)
	return p, nil
}

// isProtected is needed because renaming over a file asks only for leave to write its folder.
func isProtected(path string, info fs.FileInfo) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		file.Close()
	}
	return info.Mode().Perm()&0o222 == 0 || errors.Is(err, fs.ErrPermission)
}

func (p *File) beginBeside(mode fs.FileMode) (err error) {
	p.destination = destinationOf(p.path)
	folder, _ := filepath.Split(p.destination)
	if p.file, err = os.OpenFile(folder+".admmlab-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err == nil {
		unfinished.Store(p, nil)
	}
	return err
}

// destinationOf follows every link, even to a file that does not exist yet. It cleans no path, since ".." after a
// linked folder is not that folder's parent as written.
func destinationOf(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(cmp.Or(folder, ".")); err == nil {
			folder, path = resolved+string(filepath.Separator), filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + target
		}
	}
	return path
}

// SameFile reports whether two paths lead to one file, which need not exist.
func SameFile(a, b string) bool {
	isSame := func(a, b string) bool {
		infoA, errA := os.Stat(a)
		infoB, errB := os.Stat(b)
		return a == b || errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	toA, toB := destinationOf(a), destinationOf(b)
	return isSame(a, b) || filepath.Base(toA) == filepath.Base(toB) && isSame(filepath.Dir(toA), filepath.Dir(toB))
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
		unfinished.Delete(p)
	}
}

// DiscardAll is for a program that must end while something is still being written.
func DiscardAll() {
	for p := range unfinished.Range {
		p.(*File).Discard()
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
