package datafile

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Type is what a column holds.
type Type int

// The types.
const (
	Numbers Type = iota
	Words        // a category if it has Labels, and otherwise free text
	Dates
	Index // row labels or ids, such as pandas and R write
	Empty
	Ignored // at the user's wish
)

func (t Type) String() string {
	return [...]string{"numbers", "text", "dates", "a row index", "nothing", "values to ignore"}[t]
}

// A Column has a value for each row, which is NaN where its cell is blank or no number.
type Column struct {
	Name   string
	Number int // in the file, from 1
	Type   Type
	Values []float64
	// Labels, for a category, are its different values in order. Values then counts them from 0.
	Labels []string
	// Days, for a column of dates, counts days since 1970, with the time of day as a fraction. It is NaN where a
	// cell is no date.
	Days []float64
	// NeedsDateOrder says that the dates could have either the day or the month first. Days is then nil, until the
	// file is read with [Options.DateOrder].
	NeedsDateOrder bool

	cells []string       // as they are written, unless the column holds numbers
	texts map[int]string // of the first few cells that are not numbers
}

func (c *Column) keepText(row int, cell string) {
	if c.texts == nil {
		c.texts = map[int]string{}
	}
	if len(c.texts) < 20 {
		c.texts[row] = strings.Clone(cell)
	}
}

// countsRows reports whether the column starts at 0 or 1, and rises by 1 in every row.
func (c *Column) countsRows() bool {
	for row, value := range c.Values {
		if value != c.Values[0]+float64(row) {
			return false
		}
	}
	return c.Values[0] == 0 || c.Values[0] == 1
}

// CanBeTarget reports whether the column holds numbers, or two different words.
func (c *Column) CanBeTarget() bool { return c.Type == Numbers || len(c.Labels) == 2 }

// Text returns a cell much as the file has it.
func (c *Column) Text(row int) string {
	if c.cells != nil {
		return tidyName(c.cells[row])
	}
	value := c.Values[row]
	switch text, kept := c.texts[row]; {
	case kept:
		return tidyName(text)
	case math.IsNaN(value):
		return "…"
	case c.Labels != nil:
		return c.Labels[int(value)]
	}
	digits := 5
	if size := math.Abs(value); size >= 1e4 && size < 1e7 {
		digits = 7 // so that a price or a count needs no exponent
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}

// Classes returns the column's two values, in order, or nil if it does not have exactly two.
func (c *Column) Classes() (values []float64) {
	for _, value := range c.Values {
		if !math.IsNaN(value-value) && !slices.Contains(values, value) {
			values = append(values, value)
			if len(values) > 2 {
				return nil
			}
		}
	}
	slices.Sort(values)
	if len(values) < 2 {
		return nil
	}
	return values
}
