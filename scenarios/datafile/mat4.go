package datafile

import (
	"bytes"
	"encoding/binary"

	"admmlab/engine/sparse"
)

// This file reads MATLAB's level 4 format, which its -v4 writes: arrays one after another, with no magic number.

var mat4Formats = []string{"f8", "f4", "i4", "i2", "u2", "u1"}

const mat4Text, mat4Sparse = 1, 2 // classes of array

// A mat4Array is what its header says.
type mat4Array struct {
	name              string
	stored            format
	class, rows, cols int
	parts             int // 2 if it is complex
}

// cutMAT4Header returns the first array's header and what follows it, if the content begins with one.
func cutMAT4Header(content []byte) (a mat4Array, rest []byte, ok bool) {
	for machine, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		var h struct{ Type, Rows, Cols, Complex, NameLength uint32 }
		start, err := binary.Decode(content, order, &h)
		precision, class := int(h.Type/10%10), int(h.Type%10)
		if err != nil || int(h.Type/100) != 10*machine || precision >= len(mat4Formats) || class > mat4Sparse ||
			h.Complex > 1 || int(h.NameLength) != bytes.IndexByte(content[start:], 0)+1 || h.NameLength < 2 {
			continue
		}
		end := start + int(h.NameLength)
		name, stored := string(content[start:end-1]), formatOf(mat4Formats[precision], order)
		return mat4Array{name, stored, class, int(h.Rows), int(h.Cols), 1 + int(h.Complex)}, content[end:], true
	}
	return a, nil, false
}

func isMAT4(content []byte) bool {
	_, _, ok := cutMAT4Header(content)
	return ok
}

func (f *File) parseMAT4(content []byte) error {
	f.Kind = Numeric
	for len(content) > 0 {
		a, rest, ok := cutMAT4Header(content)
		size := float64(a.rows) * float64(a.cols) * float64(a.parts*a.stored.size)
		if !ok || size > float64(len(rest)) {
			return errCutShort
		}
		if err := f.addMAT4Array(a, rest); err != nil {
			return err
		}
		content = rest[int(size):]
	}
	return nil
}

func (f *File) addMAT4Array(a mat4Array, data []byte) error {
	all := func(int, int) ([]float64, error) { return a.stored.read(bytes.NewReader(data), a.rows*a.cols) }
	if a.class != mat4Sparse || a.cols != 3 || a.rows == 0 { // a complex sparse matrix has a fourth column
		return f.readArray(a.name, []int{a.rows, a.cols}, a.class < mat4Text && a.parts == 1, all)
	}
	// Each row is an entry, but the last has the shape.
	n := a.rows
	last := func(column int) int { return int(a.stored.value(data[((column+1)*n-1)*a.stored.size:])) }
	return f.readSparse(a.name, []int{last(0), last(1)}, true, func(rows, cols int) (*sparse.Matrix, error) {
		stored, err := all(0, 0)
		if err != nil {
			return nil, err
		}
		return fromTriplets(rows, cols, stored[:n-1], stored[n:2*n-1], stored[2*n:3*n-1])
	})
}
