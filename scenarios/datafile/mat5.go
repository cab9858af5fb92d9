package datafile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
)

// This file reads MATLAB's level 5 format, which its -v6 and -v7 write. A file is
// a list of elements, each with a type and a length; an array is an element made of others.

const (
	matArray, matCompressed = 14, 15 // types of element

	matSparse, matLastNumeric = 5, 15 // classes of array
	matComplex                = 1 << 11
)

var matFormats = map[uint32]format{
	1: {kind: 'i', size: 1}, 2: {kind: 'u', size: 1}, 3: {kind: 'i', size: 2}, 4: {kind: 'u', size: 2},
	5: {kind: 'i', size: 4},
	6: {kind: 'u', size: 4}, 7: {kind: 'f', size: 4}, 9: {kind: 'f', size: 8},
	12: {kind: 'i', size: 8}, 13: {kind: 'u', size: 8}, 16: {kind: 'u', size: 1},
}

// A matReader keeps its first error, after which it returns nothing.
type matReader struct {
	io.Reader
	order binary.ByteOrder
	err   error
}

// element returns the next element's type and content. The caller must skip what it leaves, and the padding.
func (r *matReader) element() (kind uint32, content *io.LimitedReader, padding int64) {
	var tag [8]byte
	if _, err := io.ReadFull(r, tag[:]); err != nil || r.err != nil {
		r.err = errCutShort
		return 0, &io.LimitedReader{}, 0
	}
	kind, length := r.order.Uint32(tag[:]), int64(r.order.Uint32(tag[4:]))
	if small := kind >> 16; small != 0 { // its content shares the tag
		return kind & 0xffff, &io.LimitedReader{R: bytes.NewReader(tag[4:]), N: int64(small)}, 0
	}
	if kind != matCompressed {
		padding = -length & 7
	}
	return kind, &io.LimitedReader{R: r.Reader, N: length}, padding
}

func (r *matReader) skip(content io.Reader, padding int64) {
	_, _ = io.Copy(io.Discard, content)     // whatever is missing will be missed by the next element
	_, _ = io.CopyN(io.Discard, r, padding) // the last may have none
}

// numbers reads an element of at most so many.
func (r *matReader) numbers(most int) []float64 {
	kind, content, padding := r.element()
	stored := matFormats[kind]
	stored.order = r.order
	if r.err != nil || !stored.isValid() || content.N/int64(stored.size) > int64(most) {
		r.err = errCutShort
		return nil
	}
	var values []float64
	values, r.err = stored.read(content, int(content.N)/stored.size)
	r.skip(content, padding)
	return values
}

func (f *File) parseMAT(content []byte) error {
	const header = 128
	f.Kind = Numeric
	if len(content) < header {
		return errCutShort
	}
	rest := bytes.NewReader(content[header:])
	r := &matReader{Reader: rest, order: binary.LittleEndian}
	if string(content[header-2:header]) == "MI" {
		r.order = binary.BigEndian
	}
	for rest.Len() > 0 {
		kind, element, padding := r.element()
		if r.err != nil || element.N > int64(rest.Len()) {
			return errCutShort
		}
		if err := f.addMATElement(kind, element, r.order); err != nil {
			return err
		}
		r.skip(element, padding)
	}
	return nil
}

func (f *File) addMATElement(kind uint32, content io.Reader, order binary.ByteOrder) error {
	if kind == matArray {
		return f.addMATArray(&matReader{Reader: content, order: order})
	}
	unpacked, err := zlib.NewReader(content)
	if kind != matCompressed || err != nil {
		return errCutShort
	}
	kind, inner, _ := (&matReader{Reader: unpacked, order: order}).element()
	if kind != matArray {
		return errCutShort
	}
	before := len(f.Arrays)
	if err := f.addMATArray(&matReader{Reader: inner, order: order}); err != nil || len(f.Arrays) == before {
		return err
	}
	return drain(unpacked)
}

func (f *File) addMATArray(r *matReader) error {
	flags, dimensions := r.numbers(2), r.numbers(1000)
	if r.err != nil || len(flags) != 2 {
		return errCutShort
	}
	class, name, shape := int(flags[0])&0xff, []byte{}, []int{}
	if class > matLastNumeric { // an object, such as a table, which is laid out differently
		f.note("a MATLAB object was left out; save its numbers as a plain matrix")
		return nil
	}
	for _, letter := range r.numbers(1000) {
		name = append(name, byte(letter))
	}
	for _, size := range dimensions {
		shape = append(shape, int(size))
	}
	if r.err != nil || len(name) == 0 { // MATLAB's own bookkeeping has no name
		return r.err
	}
	rows, cols, usable := f.shapeOf(string(name), shape, class >= matSparse && int(flags[0])&matComplex == 0)
	if !usable {
		return nil
	}
	if err := f.checkRoom(float64(rows), float64(cols)); err != nil {
		return err
	}
	var values []float64
	if class == matSparse {
		values = r.sparse(rows, cols)
	} else {
		values = r.numbers(rows * cols)
	}
	if r.err != nil || len(values) != rows*cols {
		return errCutShort
	}
	f.addArray(string(name), rows, cols, values, true)
	return nil
}

// sparse returns every entry, column by column, or nil if the indices are damaged.
func (r *matReader) sparse(rows, cols int) []float64 {
	rowOf, starts, nonzeros := r.numbers(maxEntries), r.numbers(cols+1), r.numbers(maxEntries)
	if r.err != nil || len(starts) != cols+1 {
		return nil
	}
	values := make([]float64, rows*cols)
	for col := range cols {
		if !(starts[col] >= 0 && starts[col] <= starts[col+1] &&
			starts[col+1] <= float64(min(len(rowOf), len(nonzeros)))) {
			return nil
		}
		for k := int(starts[col]); k < int(starts[col+1]); k++ {
			if !(rowOf[k] >= 0 && rowOf[k] < float64(rows)) {
				return nil
			}
			values[col*rows+int(rowOf[k])] = nonzeros[k]
		}
	}
	return values
}
