package importing

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file keeps what names the rows of a series or a matrix, so that the answer can be written beside it.

// labelRows keeps the table's own labels and dates for some rows, and any further columns of numbers. If it has
// none, the rows are labelled by number, unless their places say as much.
func (s *standardiser) labelRows(t *datafile.Table, rows []int, further ...*datafile.Column) {
	own := t.RowLabels()
	for _, c := range t.Columns {
		isLabel := c == own || c.Type == datafile.Dates || slices.Contains(further, c)
		if isLabel && c != s.Choice.Target && !slices.Contains(s.Choice.Columns, c) {
			s.addLabels(headingOf(c), rows, func(row int) string { return exactText(c, row) })
		}
	}
	if s.Labels == nil && s.Faults.Rows != nil {
		s.addLabels("row", rows, func(row int) string { return strconv.Itoa(row + 1) })
	}
}

func (s *standardiser) addLabels(name string, rows []int, labelOf func(row int) string) {
	labels := experiment.RowLabels{Name: name, Values: make([]string, len(rows))}
	for i, row := range rows {
		labels.Values[i] = labelOf(row)
	}
	s.Labels = append(s.Labels, labels)
}

// headingOf leaves an index without a name, as pandas and R do, if the file did.
func headingOf(c *datafile.Column) string {
	if c.Type == datafile.Index && c.Name == fmt.Sprint("column ", c.Number) {
		return ""
	}
	return c.Name
}

// exactText is the column's Text, but with every digit of a number.
func exactText(c *datafile.Column, row int) string {
	switch value := c.Values[row]; {
	case c.Type != datafile.Numbers:
		return c.Text(row)
	case math.IsNaN(value):
		return ""
	case math.Abs(value) < 1e21 && math.Abs(value) > 1e-6:
		return strconv.FormatFloat(value, 'f', -1, 64)
	default:
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
}
