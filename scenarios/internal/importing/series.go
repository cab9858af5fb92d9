package importing

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file makes a series of a table's column. The solvers take its points to be evenly spaced.

// maxSeries is the most points of a table's series that are solved for. Beyond
// it, second differences are too ill-conditioned to settle in reasonable time.
const maxSeries = 1000

// series returns the standardised target in order of time, and keeps the labels of its points.
func (s *standardiser) series(t *datafile.Table, values []float64) (means []float64) {
	others := slices.DeleteFunc(t.Numeric(), func(c *datafile.Column) bool { return c == s.Choice.Target })
	times := slices.DeleteFunc(slices.Clone(others), func(c *datafile.Column) bool { return !isNamedAsTime(c) })
	candidates := slices.Concat(times, others)
	isInOrder := func(c *datafile.Column) bool { return clockOf(c).paceIn(s.kept).isStrict() }
	if dates, isDated := dateClock(t); isDated {
		s.readClock(dates)
	} else if i := slices.IndexFunc(candidates, isInOrder); i >= 0 {
		s.readClock(clockOf(candidates[i]))
		times = append(times, candidates[i])
	}
	s.noteUnused(others)

	rows := slices.Clone(s.kept)
	if s.Reversed {
		slices.Reverse(values)
		slices.Reverse(rows)
	}
	s.Block = (len(values) + maxSeries - 1) / maxSeries
	if s.Block > 1 {
		s.note("the %d points were averaged in blocks of %d; give the series as y=PATH to solve for every point",
			len(values), s.Block)
	}
	var firstRows []int
	for block := range slices.Chunk(values, s.Block) {
		firstRows = append(firstRows, rows[len(means)*s.Block])
		means = append(means, stat.Mean(block, nil))
	}
	s.labelRows(t, firstRows, times...)
	return means
}

// readClock decides whether to reverse the rows, and says if they are not evenly spaced.
func (s *standardiser) readClock(c clock) {
	p := c.paceIn(s.kept)
	switch {
	case c.times == nil:
		s.note("the rows were fitted in the file's order; to check that against %s, say whether the day or the "+
			"month comes first (--dates day-first or month-first)", c.name)
		return
	case !p.isInOrder():
		s.note("the rows are not in order of %s, but were fitted in the file's order; sort them first", c.name)
		return
	case p.isBackwards():
		s.note("the rows run backwards in %s, so the series was reversed", c.name)
		s.Reversed = true
	}
	if p.untimed > 0 {
		s.note("%s with no time in %s stayed between the same neighbours", experiment.Count(p.untimed, "row"), c.name)
	}
	if least, most := p.sizes(); !p.isEven() {
		s.note("the rows are from %s to %s apart in %s, but were fitted as if evenly spaced, "+
			"which can make false kinks", experiment.Number(least, 3), experiment.Number(most, 3), c.name)
	}
}

func (s *standardiser) noteUnused(columns []*datafile.Column) {
	var names []string
	for _, c := range columns {
		names = append(names, strconv.Quote(c.Name))
	}
	if names != nil {
		s.note("a series is one column, taken row by row, so the values of %.200s were not used",
			strings.Join(names, ", "))
	}
}
