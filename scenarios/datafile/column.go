package datafile

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Type is what a column holds.
type Type int

// The types.
const (
	Numbers Type = iota
	Words
	Dates
	Index // the row labels that pandas and R write
	Empty
)

func (t Type) String() string {
	return [...]string{"numbers", "text", "dates", "a row index", "nothing"}[t]
}

// A Column has a value for each row, which is NaN where its cell is blank or no number.
type Column struct {
	Name   string
	Number int // in the file, from 1
	Type   Type
	Values []float64
	// Labels, for a column of only a few different words, are those in order. Values then counts them from 0.
	Labels []string
	// Days, for a column of dates that are all written year first, counts them in days.
	Days []float64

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

// setLabels takes words that differ only in letter case as one.
func (c *Column) setLabels(t tally) {
	if len(t.labels) > maxLabels {
		return
	}
	words := slices.SortedFunc(maps.Keys(t.labels), func(a, b string) int {
		return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), int(t.labels[a]-t.labels[b]))
	})
	places := make([]float64, len(words)+1)
	places[0] = math.NaN()
	for i, word := range words {
		if i == 0 || !strings.EqualFold(word, words[i-1]) {
			c.Labels = append(c.Labels, tidyName(word))
		}
		places[t.labels[word]] = float64(len(c.Labels) - 1)
	}
	for row := range c.Values {
		c.Values[row] = math.NaN()
		if row < len(t.codes) {
			c.Values[row] = places[t.codes[row]]
		}
	}
}

// isSerial reports whether the column rises by 1 in every row.
func (c *Column) isSerial() bool {
	for row, value := range c.Values {
		if value != c.Values[0]+float64(row) {
			return false
		}
	}
	return true
}

// counts reports whether it does so from 0 or 1.
func (c *Column) counts() bool { return c.isSerial() && (c.Values[0] == 0 || c.Values[0] == 1) }

// isCompactDates reports whether every value is such as 20240131.
func (c *Column) isCompactDates() bool {
	return !slices.ContainsFunc(c.Values, func(value float64) bool {
		_, err := time.Parse("20060102", strconv.FormatFloat(value, 'f', -1, 64))
		return err != nil
	})
}

// isSheetDates reports whether every value could be a spreadsheet's count of days, from 1954 to 2064.
func (c *Column) isSheetDates() bool {
	return !slices.ContainsFunc(c.Values, func(value float64) bool { return !(value > 20_000 && value < 60_000) })
}

// Text returns a cell much as the file has it.
func (c *Column) Text(row int) string {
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
