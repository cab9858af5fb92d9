// Package datafile reads users' data: tables, named arrays, pictures and power
// grids. Whatever a reader leaves out or reinterprets, it says so in a note.
package datafile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// The limits. Each is checked before the memory is asked for.
const (
	maxBytes   = 1 << 30
	maxEntries = 50_000_000
	maxPixels  = 64_000_000
)

// A Kind is what a file holds.
type Kind int

// The kinds.
const (
	Tabular Kind = iota // Table is set; a LIBSVM file also has the arrays A and b
	Numeric             // Arrays
	Picture             // the array image, in shades from 0 to 1
	Clip                // the arrays M, with a column for each frame, and frame, its height and width
	Grid                // the arrays buses, lines and numbers
)

// A File is what was read.
type File struct {
	Path   string
	Kind   Kind
	Table  *Table
	Arrays []Array
	Notes  []string
	// For a picture or a clip, Depth is the bits of a stored sample, 8 or 16, and White is the sample that the shade
	// 1 stands for: 4095 where 12 bits of the 16 are in use.
	Depth, White int
	// RowNames are those of the rows of A, if the format has any.
	RowNames []string
	// Maximises says that the file is of a maximisation, whose objective P, q and r are the negative of.
	Maximises bool

	part   string   // the array or sheet that was asked for, if any
	unread []string // the arrays that were not

	stacksBlocks bool // an array of three dimensions is read as its matrices, one above another
	// A file that only counts reads no numbers. It adds up the entries that its arrays claim.
	onlyCounts bool
	claimed    float64

	keepSparse bool
	entries    map[*mat.Dense]*mat.Dense                 // the table of each array that was stored sparse
	filled     map[*mat.Dense]func() (*mat.Dense, error) // for each that is only that table
}

// An Array is a named matrix. A vector has one column or one row.
type Array struct {
	Name string
	*mat.Dense
}

// Read reads a file by its content, whatever it is called, or a folder of frames.
// PATH:NAME chooses one array of a file that has several, or one sheet of a workbook.
func Read(path string, options Options) (*File, error) {
	path, part := SplitPath(path)
	if options.DateOrder < 0 || options.DateOrder > YearFirst {
		return nil, fmt.Errorf("%d is not an order of day, month and year", options.DateOrder)
	}
	f := &File{Path: path}
	if err := f.read(part, options); err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err, path))
	}
	return f, nil
}

// Parse is Read for a file that is already in memory.
func Parse(name string, content []byte) (*File, error) {
	f := &File{Path: name}
	if err := f.parse(content, "", Options{}); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// SplitPath takes a :NAME from the end of a path, unless a file has the whole as its name.
func SplitPath(path string) (file, part string) {
	if _, err := os.Stat(path); err != nil {
		if i := strings.LastIndexByte(path, ':'); i > 1 {
			if _, err := os.Stat(path[:i]); err == nil {
				return path[:i], path[i+1:]
			}
		}
	}
	return path, ""
}

func (f *File) read(part string, options Options) error {
	if info, err := os.Stat(f.Path); err == nil && info.IsDir() {
		return f.readFrames()
	}
	content, err := readLimited(f.Path)
	if err != nil {
		return err
	}
	return f.parse(content, part, options)
}

// ReadText reads a whole text file in any usual encoding, and returns UTF-8 with Unix line ends.
func ReadText(path string) ([]byte, error) {
	content, err := readLimited(path)
	if err != nil {
		return nil, withoutPath(err, path)
	}
	return new(File).decode(content)
}

// ReadTextIn is ReadText for a file in a folder.
func ReadTextIn(folder fs.FS, name string) (string, error) {
	file, err := folder.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxBytes))
	if err == nil {
		content, err = new(File).decode(content)
	}
	return string(content), err
}

func withoutPath(err error, path string) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) && pathError.Path == path {
		return pathError.Err
	}
	return err
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge, size := fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20), int64(0)
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	if size > maxBytes {
		return nil, tooLarge
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(file, maxBytes+1))
	if content.Len() > maxBytes { // a pipe has no size to ask for
		return nil, tooLarge
	}
	return content.Bytes(), err
}

func (f *File) parse(content []byte, part string, options Options) error {
	f.part, f.keepSparse = part, options.KeepSparse
	if err := f.parseByMagic(content, options); err != nil {
		return err
	}
	if (options.Header != 0 || options.types != "") && f.Arrays != nil {
		f.note("a header and the types of columns can be chosen only for a text table or a sheet, so they were not")
	}
	return f.keepPart()
}

// parseByMagic chooses the reader by the first bytes, or says what to do about a kind of file that cannot be read.
func (f *File) parseByMagic(content []byte, options Options) error {
	begins := func(magics ...string) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(content, []byte(magic)) })
	}
	switch {
	case begins("MATLAB 7.3", "\x89HDF"):
		return errors.New("this is an HDF5 file, as MATLAB's -v7.3 writes; save it again with save('name.mat', '-v7')")
	case begins("Octave-1-"):
		return errors.New("this is Octave's own binary format; save it again with save('-v7', 'name.mat')")
	case begins("\xd0\xcf\x11\xe0"):
		return errors.New("this is an old or a password-protected Office file; " +
			"save it as .xlsx or CSV, with no password")
	case begins("\x1f\x8b", "BZh9"):
		return errors.New("this file is compressed; unpack it first")
	case begins("PK\x03\x04", "PK\x05\x06"):
		return f.parseZip(content, options)
	case begins("\x93NUMPY"):
		return f.addNPY(f.stem(), bytes.NewReader(content))
	case begins("MATLAB 5"):
		return f.parseMAT(content)
	case begins("\x89PNG", "\xff\xd8\xff"):
		return f.parsePicture(content)
	case begins("GIF87a", "GIF89a"):
		return f.parseGIF(content)
	case isMAT4(content):
		return f.parseMAT4(content)
	}
	return f.parseText(content, options)
}

func (f *File) parseText(content []byte, options Options) error {
	text, err := f.decode(content)
	switch {
	case err != nil:
		return err
	case len(text) == 0:
		return errNoRows
	case marketBanner.Match(text[:min(len(text), 256)]):
		return f.parseMarket(text)
	case isMPS(text):
		return f.parseMPS(text)
	case isLPFormat(text):
		return errLPFormat
	case isOctave(text):
		return f.parseOctave(text)
	case f.endsIn(".m") || isCase(text):
		return f.parseCase(text)
	case isLIBSVM(text):
		return f.parseLIBSVM(text)
	case f.endsIn(".mtx") && !bytes.ContainsAny(text, ",;"): // its entries would pass for a table of three columns
		return errors.New("line 1: the banner is missing, such as %%MatrixMarket matrix coordinate real general")
	}
	return f.retryByExtension(f.parseTable(string(text), 0, options), text)
}

// retryByExtension takes a text that could not be read as a table to be in the format that the file's name gives.
func (f *File) retryByExtension(notTable error, text []byte) error {
	switch {
	case notTable == nil:
	case f.endsIn(".lp"):
		return errLPFormat
	case f.endsIn(".mps"), f.endsIn(".qps"):
		return f.parseMPS(text)
	}
	return notTable
}

func (f *File) endsIn(extension string) bool {
	return strings.EqualFold(filepath.Ext(f.Path), extension)
}

func (f *File) stem() string { return strings.TrimSuffix(filepath.Base(f.Path), filepath.Ext(f.Path)) }

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// ErrPastLimit says that a file has too many entries to be read whole.
var ErrPastLimit = fmt.Errorf("past the limit of %d million in a file", maxEntries/1_000_000)

// checkRoom takes floats, so that no claimed size can overflow.
func (f *File) checkRoom(rows, cols float64) error {
	held := f.claimed
	for _, a := range f.Arrays {
		held += float64(len(cmp.Or(f.entries[a.Dense], a.Dense).RawMatrix().Data))
	}
	if rows < 0 || cols < 0 || max(rows, cols, held+rows*cols) > maxEntries {
		return fmt.Errorf("%.0f×%.0f entries are %w", rows, cols, ErrPastLimit)
	}
	return nil
}

// guarded turns a library's panic on a damaged file into an error.
func guarded(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the file is damaged (%v)", fault)
		}
	}()
	return work()
}
