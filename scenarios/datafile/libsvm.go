package datafile

import (
	"fmt"
	"math"
	"regexp"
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

// parseLIBSVM goes through the text twice: first for its size.
func (f *File) parseLIBSVM(text []byte) error {
	rows, first, last := 0, 1, 1
	for line, fields := range fieldsOf(text, "#") {
		widen := func(index int, _ float64) { first, last = min(first, index), max(last, index) }
		if err := eachPair(line, fields, widen); err != nil {
			return err
		}
		rows++
	}
	if err := f.checkRoom(float64(rows), float64(last)+1); err != nil {
		return err
	}
	a, labels := mat.NewDense(rows, last-first+1, nil), &Column{Name: "label"}
	t := &Table{Target: labels}
	for line, fields := range fieldsOf(text, "#") {
		row := a.RawRowView(len(t.Lines))
		_ = eachPair(line, fields, func(index int, value float64) { row[index-first] = value }) // checked above
		label := read(fields[0]).point
		if math.IsNaN(label) {
			labels.keepText(len(t.Lines), fields[0])
		}
		t.Lines, labels.Values = append(t.Lines, int32(line)), append(labels.Values, label)
	}
	t.Columns = []*Column{labels}
	for index := first; index <= last; index++ {
		values := mat.Col(nil, index-first, a)
		t.Columns = append(t.Columns, &Column{Name: fmt.Sprint("feature ", index), Number: index, Values: values})
	}
	f.Table, f.Arrays = t, []Array{{"A", a}, {"b", mat.NewDense(rows, 1, labels.Values)}}
	return nil
}
