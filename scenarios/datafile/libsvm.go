package datafile

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
)

var libsvmPair = regexp.MustCompile(`^(qid|\d+):[^:,;]+$`)

// isLIBSVM looks for lines such as "+1 3:0.5 7:1".
func isLIBSVM(text []byte) bool {
	pairs := 0
	for line, fields := range fieldsOf(text[:min(len(text), 1<<20)], "#") {
		if len(fields) > 1 && !libsvmPair.MatchString(fields[1]) || strings.ContainsAny(fields[0], ",;:/") ||
			isDate(fields[0]) && !isNumber(fields[0]) {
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

// A file that is read dense may be only so sparse: so many zeros for each entry, beyond the first few.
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

func (f *File) parseLIBSVM(text []byte) error {
	if !bytes.Contains(text, []byte("#")) { // then every colon is an entry's, or a query's
		pairs := bytes.Count(text, []byte(":")) - bytes.Count(text, []byte("qid:"))
		if pairs > maxEntries {
			return fmt.Errorf("%d entries are %w", pairs, ErrPastLimit)
		}
	}
	var entries []sparse.Entry // whose columns are the file's indices, until all of those are known
	seen, labels := map[int]bool{}, &Column{Name: "label"}
	t := &Table{Columns: []*Column{labels}, Target: labels}
	for line, fields := range fieldsOf(text, "#") {
		row := len(t.Lines)
		err := eachPair(line, fields, func(index int, value float64) {
			seen[index], entries = true, append(entries, sparse.Entry{Row: row, Col: index, Value: value})
		})
		if err := cmp.Or(err, f.checkRoom(float64(row+len(entries)), 1)); err != nil {
			return err
		}
		label := read(fields[0]).point
		if math.IsNaN(label) {
			labels.keepText(row, fields[0])
		}
		t.Lines, labels.Values = append(t.Lines, int32(line)), append(labels.Values, label)
	}
	features := f.featuresOf(seen)
	for k, e := range entries {
		entries[k].Col = sort.SearchInts(features, e.Col)
	}
	return f.addLabelled(t, features, entries)
}

// addLabelled completes a table that has only its labels, and adds the arrays A and b.
func (f *File) addLabelled(t *Table, features []int, entries []sparse.Entry) (err error) {
	rows, cols := t.Rows(), len(features)
	if err := f.checkSparseRoom(float64(rows), float64(cols+1)); err != nil {
		return err
	}
	if !f.keepSparse && rows*cols > freeZeros+zerosPerEntry*(rows+len(entries)) {
		return fmt.Errorf("its %d×%d matrix has only %d entries, past the limit of %d zeros for each; "+
			"keep fewer features", rows, cols, len(entries), zerosPerEntry)
	}
	if err := f.addSparse("A", sparse.New(rows, cols, entries)); err != nil {
		return err
	}
	a := f.Array("A")
	t.Sparse = &SparseColumns{Entries: f.Entries(a), Numbers: features, Prefix: "feature"}
	if !f.IsSparse(a) {
		if t, err = t.Filled(); err != nil {
			return err
		}
	}
	f.Kind, f.Table, f.Arrays = Tabular, t, append(f.Arrays, Array{"b", mat.NewDense(rows, 1, t.Target.Values)})
	return nil
}
