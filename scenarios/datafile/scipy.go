package datafile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
)

// This file reads the five layouts that scipy.sparse.save_npz writes.

// sciPyFormat returns the three letters that name the layout, if scipy.sparse.save_npz wrote the archive.
func sciPyFormat(members []*zip.File) string {
	called := func(name string) int {
		return slices.IndexFunc(members, func(m *zip.File) bool { return m.Name == name+".npy" })
	}
	if called("format") < 0 || called("shape") < 0 || called("data") < 0 {
		return ""
	}
	stream, err := members[called("format")].Open()
	if err != nil {
		return ""
	}
	defer stream.Close()
	if _, err := cutNPYHeader(stream); err != nil {
		return ""
	}
	letters, _ := io.ReadAll(io.LimitReader(stream, 12))
	return string(bytes.ReplaceAll(letters, []byte{0}, nil)) // they may be UTF-32
}

func (f *File) parseSciPy(members []*zip.File, format string) error {
	parts := &File{stacksBlocks: true}
	first := slices.IndexFunc(members, func(m *zip.File) bool { return m.Name == "shape.npy" })
	if err := parts.addMembers(members[first : first+1]); err != nil {
		return err
	}
	shape := parts.values("shape")
	if len(shape) != 2 {
		return errors.New("this is a SciPy sparse array, but not a matrix")
	}
	if err := sparse.CheckSize(shape[0], shape[1]); err != nil {
		return err
	}
	if err := parts.addMembers(slices.Delete(members, first, first+1)); err != nil {
		return err
	}
	isEmpty := parts.values("indices") == nil && parts.values("row") == nil && parts.values("offsets") == nil
	size, isReal := []int{int(shape[0]), int(shape[1])}, parts.values("data") != nil || isEmpty
	return f.readSparse(f.stem(), size, isReal, func(rows, cols int) (*sparse.Matrix, error) {
		if isEmpty {
			return sparse.New(rows, cols, nil), nil
		}
		return parts.assemble(format, rows, cols)
	})
}

func (f *File) values(name string) []float64 {
	return cmp.Or(f.Array(name), &mat.Dense{}).RawMatrix().Data
}

// assemble makes a matrix of the file's arrays, which are its parts.
func (f *File) assemble(format string, rows, cols int) (_ *sparse.Matrix, err error) {
	rowOf, colOf, values := f.values("indices"), f.values("indices"), f.values("data")
	switch format {
	case "csr":
		rowOf, err = expandStarts(f.values("indptr"), rows, len(values))
	case "csc":
		colOf, err = expandStarts(f.values("indptr"), cols, len(values))
	case "coo":
		rowOf, colOf = f.values("row"), f.values("col")
	case "bsr":
		rowOf, colOf, err = placeBlocks(f.Array("data"), f.values("indptr"), colOf, rows)
	case "dia":
		return fromDiagonals(f.Array("data"), f.values("offsets"), rows, cols)
	default:
		err = fmt.Errorf("SciPy's layout %q cannot be read; save the matrix's .tocsr()", format)
	}
	if err != nil {
		return nil, err
	}
	return fromIndices(rows, cols, rowOf, colOf, values)
}

// placeBlocks returns the row and the column of each entry of some blocks, which stand one above another.
func placeBlocks(blocks *mat.Dense, starts, blockCols []float64, rows int) (rowOf, colOf []float64, _ error) {
	stacked, width := blocks.Dims()
	if len(blockCols) == 0 || stacked%len(blockCols) != 0 {
		return nil, nil, errCutShort
	}
	height := stacked / len(blockCols)
	blockRows, err := expandStarts(starts, rows/height, len(blockCols))
	for k, blockRow := range blockRows {
		for at := range height * width {
			rowOf = append(rowOf, blockRow*float64(height)+float64(at/width))
			colOf = append(colOf, blockCols[k]*float64(width)+float64(at%width))
		}
	}
	return rowOf, colOf, err
}

// fromDiagonals takes a row for each diagonal, whose entries stand in their own columns.
func fromDiagonals(diagonals *mat.Dense, offsets []float64, rows, cols int) (*sparse.Matrix, error) {
	if count, _ := diagonals.Dims(); count != len(offsets) {
		return nil, errCutShort
	}
	var rowOf, colOf, values []float64
	for k, offset := range offsets {
		for col, value := range diagonals.RawRowView(k) {
			if row := float64(col) - offset; col < cols && row >= 0 && row < float64(rows) {
				rowOf, colOf, values = append(rowOf, row), append(colOf, float64(col)), append(values, value)
			}
		}
	}
	return fromIndices(rows, cols, rowOf, colOf, values)
}
