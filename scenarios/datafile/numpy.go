package datafile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"regexp"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

var numpyType = regexp.MustCompile(`^'?([<>|=]?)([fiub]\d)'?$`)

// Python 2 wrote a size as 6L.
var longSuffix = regexp.MustCompile(`(\d)L\b`)

// cutNPYHeader reads the header of any version, and writes it again as version 2, which the library knows.
func cutNPYHeader(stream io.Reader) ([]byte, error) {
	start := make([]byte, 12)
	if _, err := io.ReadFull(stream, start[:8]); err != nil {
		return nil, errCutShort
	}
	end, known := map[byte]int{1: 10, 2: 12, 3: 12}[start[6]]
	if !known {
		return nil, fmt.Errorf("this is version %d of NumPy's format, but only 1 to 3 can be read", start[6])
	}
	_, err := io.ReadFull(stream, start[8:end])
	length := binary.LittleEndian.Uint32(start[8:])
	if err != nil || length > 1<<20 {
		return nil, errCutShort
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(stream, text); err != nil {
		return nil, errCutShort
	}
	text = longSuffix.ReplaceAll(text, []byte("$1"))
	return append(binary.LittleEndian.AppendUint32(append(start[:6], 2, 0), uint32(len(text))), text...), nil
}

// addNPY uses npyio only for the header, since that library would allocate whatever size the header claims.
func (f *File) addNPY(name string, stream io.Reader) error {
	f.Kind = Numeric
	start, err := cutNPYHeader(stream)
	if err != nil {
		return err
	}
	if bytes.Contains(start, []byte("'descr': [")) {
		f.note("%s was left out, since it holds records; save their numbers as a plain array", tidyName(name))
		return nil
	}
	var reader *npy.Reader
	err = guarded(func() (err error) {
		if reader, err = npy.NewReader(bytes.NewReader(start)); err != nil {
			return fmt.Errorf("the file's header is damaged (%w)", err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	header := reader.Header.Descr
	stored := numpyFormat(header.Type)
	if s := header.Shape; f.stacksBlocks && len(s) == 3 && (!header.Fortran || s[0] == 1) {
		header.Shape = []int{min(s[0], maxEntries+1) * min(s[1], maxEntries+1), s[2]}
	}
	rows, cols, err := f.shapeOf(name, header.Shape, stored.isValid(), f.checkRoom)
	if rows == 0 || err != nil {
		return err
	}
	if f.onlyCounts {
		f.claimed += float64(rows) * float64(cols)
		return nil
	}
	values, err := stored.read(stream, rows*cols)
	if err == nil {
		f.addArray(name, rows, cols, values, header.Fortran)
	}
	return err
}

// numpyFormat returns a format that is not valid, unless the type is of real numbers.
func numpyFormat(kind string) format {
	parts := numpyType.FindStringSubmatch(kind)
	if parts == nil {
		return format{}
	}
	code := strings.Replace(parts[2], "b", "u", 1) // a boolean is stored as 0 or 1
	if parts[1] == ">" {
		return formatOf(code, binary.BigEndian)
	}
	return formatOf(code, binary.LittleEndian)
}
