package datafile

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

var libsvmPair = regexp.MustCompile(`^(qid|\d+):[^:,;]+$`)

// isLIBSVM looks for lines such as "+1 3:0.5 7:1".
func isLIBSVM(text []byte) bool {
	pairs := 0
	for line, fields := range fieldsOf(text[:min(len(text), 1<<20)], "#") {
		if len(fields) > 1 && !libsvmPair.MatchString(fields[1]) || strings.ContainsAny(fields[0], ",;:/") ||
			isDate(fields[0]) && !read(fields[0]).isNumber() {
			return false
		}
		pairs += len(fields) - 1
		if pairs > 0 || line > 100 {
			break
		}
	}
	return pairs > 0
}

// eachPair reports a fault with its line.
func eachPair(line int, fields []string, visit func(index int, value float64)) error {
	last := -1
	for _, field := range fields[1:] {
		name, text, _ := strings.Cut(field, ":")
		index, err := strconv.Atoi(name)
		value, valueErr := strconv.ParseFloat(text, 64)
		switch {
		case name == "qid":
			continue
		case err != nil || index < 0 || valueErr != nil:
			return fmt.Errorf("line %d: %.30q is not of the form INDEX:VALUE", line, field)
		case index <= last:
			return fmt.Errorf("line %d: the index %d comes after %d, but they must ascend", line, index, last)
		}
		visit(index, value)
		last = index
	}
	return nil
}

// The solvers take dense matrices, so a file may be only so sparse: so many zeros for each entry, beyond the first few.
const zerosPerEntry, freeZeros = 500, 1_000_000

// featuresOf returns the indices that get a column: all up to the last, unless most of those never occur.
func (f *File) featuresOf(seen map[int]bool) []int {
	occurring := slices.Sorted(maps.Keys(seen))
	first, last := 1, 1
	if occurring != nil {
		first, last = min(occurring[0], 1), occurring[len(occurring)-1]
	}
	if last > 2*len(occurring)+1000 {
		f.note("only %d of the features up to %d occur; the others are zero throughout, and were left out",
			len(occurring), last)
		return occurring
	}
	var all []int
	for index := first; index <= last; index++ {
		all = append(all, index)
	}
	return all
}

// parseLIBSVM goes through the text twice: first for its size.
func (f *File) parseLIBSVM(text []byte) error {
	rows, entries, seen := 0, 0, map[int]bool{}
	for line, fields := range fieldsOf(text, "#") {
		if err := eachPair(line, fields, func(index int, _ float64) { seen[index] = true }); err != nil {
			return err
		}
		rows, entries = rows+1, entries+len(fields)
	}
	features := f.featuresOf(seen)
	if err := f.checkRoom(float64(rows), float64(len(features)+1)); err != nil {
		return err
	}
	if rows*len(features) > freeZeros+zerosPerEntry*entries {
		return fmt.Errorf("its %d×%d matrix has only %d entries, past the limit of %d zeros for each; "+
			"keep fewer features", rows, len(features), entries-rows, zerosPerEntry)
	}
	a, labels := mat.NewDense(rows, len(features), nil), &Column{Name: "label"}
	t := &Table{Target: labels}
	for line, fields := range fieldsOf(text, "#") {
		row := a.RawRowView(len(t.Lines))
		_ = eachPair(line, fields, func(index int, value float64) { // checked above
			row[sort.SearchInts(features, index)] = value
		})
		label := read(fields[0]).point
		if math.IsNaN(label) {
			labels.keepText(len(t.Lines), fields[0])
		}
		t.Lines, labels.Values = append(t.Lines, int32(line)), append(labels.Values, label)
	}
	t.Columns = []*Column{labels}
	for j, index := range features {
		values := mat.Col(nil, j, a)
		t.Columns = append(t.Columns, &Column{Name: fmt.Sprint("feature ", index), Number: index, Values: values})
	}
	f.Table, f.Arrays = t, []Array{{"A", a}, {"b", mat.NewDense(rows, 1, labels.Values)}}
	return nil
}
