package datafile

import (
	"bufio"
	"encoding/binary"
	"io"
	"regexp"
	"slices"
	"strconv"

	"codeberg.org/sbinet/npyio/npy"
)

var numpyType = regexp.MustCompile(`^'?([<>|=]?)([fiub])(\d)'?$`)

// addNPY leaves the header to a library, but not the numbers, which that would allocate on the header's word.
func (f *File) addNPY(name string, stream io.Reader, size int64) error {
	f.Kind = Numeric
	buffered := bufio.NewReader(stream)
	start, _ := buffered.Peek(12)
	if len(start) < 12 || start[6] > 1 && int64(binary.LittleEndian.Uint32(start[8:])) > min(size, 1<<20) {
		return errCutShort
	}
	var reader *npy.Reader
	if err := guarded(func() (err error) { reader, err = npy.NewReader(buffered); return err }); err != nil {
		return err
	}
	header := reader.Header.Descr
	stored := format{order: binary.LittleEndian}
	if parts := numpyType.FindStringSubmatch(header.Type); parts != nil {
		stored.kind = parts[2][0]
		if stored.kind == 'b' {
			stored.kind = 'u'
		}
		stored.size, _ = strconv.Atoi(parts[3])
		if parts[1] == ">" {
			stored.order = binary.BigEndian
		}
	}
	rows, cols, usable := f.shapeOf(name, header.Shape, stored.isValid())
	if !usable {
		return nil
	}
	if err := f.checkRoom(float64(rows), float64(cols)); err != nil {
		return err
	}
	values, err := stored.read(buffered, rows*cols)
	if err == nil {
		f.addArray(name, rows, cols, values, header.Fortran)
	}
	return err
}

// shapeOf notes why an array is left out, if it is.
func (f *File) shapeOf(name string, shape []int, isReal bool) (rows, cols int, usable bool) {
	if len(shape) > 2 {
		shape = slices.DeleteFunc(slices.Clone(shape), func(size int) bool { return size == 1 })
	}
	switch {
	case !isReal:
		f.note("%s was left out, since it does not hold real numbers", tidyName(name))
	case len(shape) > 2:
		f.note("%s was left out, since it has %d dimensions", tidyName(name), len(shape))
	case slices.Contains(shape, 0):
		f.note("%s was left out, since it is empty", tidyName(name))
	default:
		shape = append(slices.Clip(shape), 1, 1)
		return shape[0], shape[1], true
	}
	return 0, 0, false
}
