package datafile

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"admmlab/engine/sparse"
)

// This file reads MATLAB's level 5 format, which its -v6 and -v7 write. A file is
// a list of elements, each with a type and a length; an array is an element made of others.

const (
	matArray, matCompressed = 14, 15 // types of element

	matStruct, matSparse, matLastNumeric = 2, 5, 15 // classes of array
	matLogical, matComplex               = 1 << 9, 1 << 11

	maxNesting = 20 // of structures
)

var matFormats = map[uint32]string{
	1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8", 16: "u1",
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
	return r.numbersAs(most, func(declared format, _ int64) format { return declared })
}

// numbersAs lets the caller overrule the format that the element declares, in view of its length in bytes.
func (r *matReader) numbersAs(most int, choose func(declared format, length int64) format) []float64 {
	kind, content, padding := r.element()
	stored := choose(formatOf(matFormats[kind], r.order), content.N)
	if r.err != nil || !stored.isValid() || content.N/int64(stored.size) > int64(most) {
		r.err = errCutShort
		return nil
	}
	var values []float64
	values, r.err = stored.read(content, int(content.N)/stored.size)
	r.skip(content, padding)
	return values
}

func (r *matReader) text(most int) string {
	var letters []byte
	for _, letter := range r.numbers(most) {
		letters = append(letters, byte(letter))
	}
	return string(letters)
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
		return f.addMATArray(&matReader{Reader: content, order: order}, "")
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
	if err := f.addMATArray(&matReader{Reader: inner, order: order}, ""); err != nil || len(f.Arrays) == before {
		return err
	}
	return drain(unpacked)
}

// addMATArray is given the name of a structure's field, which does not carry its own.
func (f *File) addMATArray(r *matReader, field string) error {
	flags, dimensions := r.numbers(2), r.numbers(1000)
	if r.err != nil || len(flags) != 2 {
		return errCutShort
	}
	class, shape := int(flags[0])&0xff, []int{}
	if class > matLastNumeric { // an object, such as a table, which is laid out differently
		f.note("a MATLAB object was left out; save its numbers as a plain matrix")
		return nil
	}
	name := cmp.Or(field, r.text(1000))
	for _, size := range dimensions {
		shape = append(shape, int(size))
	}
	if r.err != nil || name == "" { // MATLAB's own bookkeeping has no name
		return r.err
	}
	if class == matStruct && slices.Equal(shape, []int{1, 1}) && strings.Count(name, ".") < maxNesting {
		return f.addMATFields(r, name)
	}
	isReal := class >= matSparse && int(flags[0])&matComplex == 0
	if class == matSparse {
		return f.readSparse(name, shape, isReal, func(rows, cols int) (*sparse.Matrix, error) {
			return r.sparse(rows, cols, int(flags[0])&matLogical != 0)
		})
	}
	return f.readArray(name, shape, isReal, func(rows, cols int) ([]float64, error) {
		values := r.numbers(rows * cols)
		return values, r.err
	})
}

// addMATFields reads the names of a structure's fields, all padded to one length, and then an array for each.
func (f *File) addMATFields(r *matReader, structure string) error {
	length, names := r.numbers(1), r.text(1<<20)
	if r.err != nil || len(length) != 1 || names != "" && !sparse.IsWithin(length[0], len(names)) {
		return errCutShort
	}
	for padded := range slices.Chunk([]byte(names), max(int(length[0]), 1)) {
		field, _, _ := strings.Cut(string(padded), "\x00")
		kind, content, padding := r.element()
		if kind != matArray {
			return errCutShort
		}
		if content.N > 0 { // a field that was never set has no content
			if err := f.addMATArray(&matReader{Reader: content, order: r.order}, structure+"."+field); err != nil {
				return err
			}
		}
		r.skip(content, padding)
	}
	return nil
}

func (r *matReader) sparse(rows, cols int, isLogical bool) (*sparse.Matrix, error) {
	rowOf, starts := r.numbers(maxEntries), r.numbers(cols+1)
	nonzeros := r.numbersAs(maxEntries, func(declared format, length int64) format {
		// MATLAB writes a byte for each logical entry, but declares them to be doubles.
		if isLogical && len(starts) > 0 && float64(length) < starts[len(starts)-1]*float64(declared.size) {
			return formatOf("u1", r.order)
		}
		return declared
	})
	if r.err != nil {
		return nil, r.err
	}
	colOf, err := expandStarts(starts, cols, min(len(rowOf), len(nonzeros)))
	if err != nil {
		return nil, err
	}
	return fromIndices(rows, cols, rowOf[:len(colOf)], colOf, nonzeros)
}
