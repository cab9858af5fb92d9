package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"admmlab/engine/sparse"

	"gonum.org/v1/gonum/mat"
)

// This file keeps a file's named arrays: which are read, which are left out, and how they are found.

// Array returns the array with this name, or else with it in another letter case, or else the only field of a
// structure that has it, or nil.
func (f *File) Array(name string) *mat.Dense {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if i := slices.IndexFunc(f.Arrays, func(a Array) bool { return same(a.Name, name) }); i >= 0 {
			return f.Arrays[i].Dense
		}
	}
	fields := slices.DeleteFunc(slices.Clone(f.Arrays), func(a Array) bool {
		return !strings.HasSuffix(a.Name, "."+name)
	})
	if len(fields) == 1 {
		return fields[0].Dense
	}
	return nil
}

// DescribeArrays lists them with their shapes.
func (f *File) DescribeArrays() string {
	var all []string
	for _, a := range f.Arrays {
		rows, cols := a.Dims()
		remark := ""
		if f.IsSparse(a.Dense) {
			rows, cols = sparse.SizeOf(a.Dense)
			remark = ", sparse"
		}
		if float64(rows)*float64(cols) > maxEntries {
			remark = fmt.Sprintf(", which is %v unless it stays sparse", ErrPastLimit)
		}
		all = append(all, fmt.Sprintf("%s (%d×%d%s)", a.Name, rows, cols, remark))
	}
	return strings.Join(all, ", ")
}

// wants reports whether an array may be the one that was asked for, or a field of it. The others are not read, so
// neither their size nor their faults matter.
func (f *File) wants(name string) bool {
	name = tidyName(name)
	if f.part == "" || strings.Contains(strings.ToLower("."+name+"."), strings.ToLower("."+f.part+".")) {
		return true
	}
	f.unread = append(f.unread, name)
	return false
}

// keepPart leaves only the array that was asked for, or the fields of that structure.
func (f *File) keepPart() error {
	switch {
	case f.Kind != Tabular && len(f.Arrays) == 0 && (f.unread == nil || f.Notes != nil):
		return fmt.Errorf("it holds no array of real numbers%s", strings.Join(append([]string{""}, f.Notes...), "; "))
	case f.part == "":
	case f.Array(f.part) != nil:
		f.Kind, f.Table, f.Arrays = Numeric, nil, []Array{{f.part, f.Array(f.part)}}
	case len(f.Arrays) == 0 && f.unread != nil:
		return fmt.Errorf("it has no array %q, only %s", f.part, strings.Join(f.unread, ", "))
	case f.Kind != Numeric || !strings.HasPrefix(strings.ToLower(f.Arrays[0].Name), strings.ToLower(f.part)+"."):
		return fmt.Errorf("it has no array %q, only %s", f.part, f.DescribeArrays())
	}
	return nil
}

// A roomCheck is checkRoom or checkSparseRoom.
type roomCheck func(rows, cols float64) error

// shapeOf checks that an array has room. If the array is left out, it notes why, and returns 0 rows.
func (f *File) shapeOf(name string, shape []int, isReal bool, check roomCheck) (rows, cols int, _ error) {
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
		return shape[0], shape[1], check(float64(shape[0]), float64(shape[1]))
	}
	return 0, 0, nil
}

// An entryReader returns all the entries of an array whose shape has been checked.
type entryReader func(rows, cols int) ([]float64, error)

// readArray adds one of a file's arrays, if it is wanted, usable and within the limit.
func (f *File) readArray(name string, shape []int, isReal bool, byColumns entryReader) error {
	if !f.wants(name) {
		return nil
	}
	rows, cols, err := f.shapeOf(name, shape, isReal, f.checkRoom)
	if rows == 0 || err != nil {
		return inArray(name, err)
	}
	values, err := byColumns(rows, cols)
	if err != nil || len(values) != rows*cols {
		return inArray(name, cmp.Or(err, errCutShort))
	}
	f.addArray(name, rows, cols, values, true)
	return nil
}

// inArray adds the name of an array to its error, if there is one.
func inArray(name string, err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, ErrPastLimit) {
		return fmt.Errorf("%s: %w; write FILE:NAME to read another array alone", tidyName(name), err)
	}
	return fmt.Errorf("%s: %w", tidyName(name), err)
}
