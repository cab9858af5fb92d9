package importing

import (
	"fmt"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/datafile"
)

// This file turns a category into columns of 0 and 1, named like region=north.

// maxEntries is the readers' limit on a file, which its indicators must not take it past.
const maxEntries = 50_000_000

// blankLevel is the level of the rows that have no label. Dropping them would lose their other cells.
const blankLevel = "(blank)"

func isCategory(c *datafile.Column) bool { return c.Type == datafile.Words && c.Labels != nil }

func canPredict(c *datafile.Column) bool { return c.Type == datafile.Numbers || isCategory(c) }

// levelOf counts the blank level as the last.
func levelOf(c *datafile.Column, row int) int {
	if math.IsNaN(c.Values[row]) {
		return len(c.Labels)
	}
	return int(c.Values[row])
}

// levelsIn returns the levels that occur in some rows, in order.
func levelsIn(c *datafile.Column, rows []int) []int {
	counts := make([]float64, len(c.Labels)+1)
	for _, row := range rows {
		counts[levelOf(c, row)]++
	}
	return linalg.Support(counts)
}

// codedLevels returns those that get a column. No level is left out as a baseline, since a sparse fit would then
// need all the others to say that this one differs. Of just two levels, either says all.
func codedLevels(c *datafile.Column, levels []int) []int {
	switch {
	case len(levels) != 2:
		return levels
	case levels[1] == len(c.Labels):
		return levels[:1]
	}
	return levels[1:]
}

func indicatorOf(c *datafile.Column, level int) *datafile.Column {
	label := blankLevel
	if level < len(c.Labels) {
		label = c.Labels[level]
	}
	indicator := &datafile.Column{Name: c.Name + "=" + label, Values: make([]float64, len(c.Values))}
	for row := range c.Values {
		if levelOf(c, row) == level {
			indicator.Values[row] = 1
		}
	}
	return indicator
}

// predictors returns the chosen columns, with indicators in place of each category.
func (s *standardiser) predictors() (columns []*datafile.Column, _ error) {
	for _, c := range s.Choice.Columns {
		if !isCategory(c) {
			columns = append(columns, c)
			continue
		}
		levels := levelsIn(c, s.kept)
		if len(levels) < 2 {
			s.noteConstant(c.Name)
			continue
		}
		coded := codedLevels(c, levels)
		if (len(columns)+len(coded))*len(c.Values) > maxEntries {
			return nil, fmt.Errorf("the %d indicators of the column %q take the table past the limit of %d million "+
				"entries; leave out a column (--type)", len(coded), c.Name, maxEntries/1_000_000)
		}
		for _, level := range coded {
			columns = append(columns, indicatorOf(c, level))
		}
		s.noteCoding(c, columns[len(columns)-len(coded):], slices.Contains(levels, len(c.Labels)))
	}
	return columns, nil
}

func (s *standardiser) noteCoding(c *datafile.Column, indicators []*datafile.Column, hasBlanks bool) {
	coding := fmt.Sprintf("%d indicators, such as %s", len(indicators), indicators[0].Name)
	if len(indicators) == 1 {
		coding = "the indicator " + indicators[0].Name
	}
	if hasBlanks {
		coding += ", with its blank cells as a level of their own"
	}
	s.note("the category %q became %s", c.Name, coding)
}
