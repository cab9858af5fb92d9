package importing

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file makes a series of a table's column. The solvers take its points to be evenly spaced.

// maxSeries is the most points of a table's series that are solved for. Beyond
// it, second differences are too ill-conditioned to settle in reasonable time.
const maxSeries = 1000

// readClock looks for the column of times, and says if the rows are not evenly spaced in it.
func (s *standardiser) readClock(t *datafile.Table) {
	var others []string
	for _, c := range t.Columns {
		times := c.Days
		if c.Type == datafile.Numbers && c != s.Choice.Target {
			times, others = c.Values, append(others, strconv.Quote(c.Name))
		}
		if len(times) < 2 || s.hasClock {
			continue
		}
		gaps := floats.SubTo(make([]float64, len(times)-1), times[1:], times[:len(times)-1])
		least, most := floats.Min(gaps), floats.Max(gaps)
		s.hasClock = least > 0 || most < 0
		switch {
		case !s.hasClock && c.Days != nil:
			s.note("the rows are not in order of %q, but were fitted in the file's order; sort them first", c.Name)
		case most < 0:
			s.note("the rows run backwards in %q, so the series was reversed", c.Name)
			s.backwards, least, most = true, -most, -least
		}
		if s.hasClock && most > 1.2*least { // months pass
			s.note("the rows are from %s to %s apart in %q, but were fitted as if evenly spaced, "+
				"which can make false kinks", experiment.Number(least, 3), experiment.Number(most, 3), c.Name)
		}
	}
	if others != nil {
		s.note("a series is one column, taken row by row, so the values of %.200s were not used",
			strings.Join(others, ", "))
	}
}

func (s *standardiser) averaged(series []float64) (means []float64) {
	if s.backwards {
		slices.Reverse(series)
	}
	s.Block = (len(series) + maxSeries - 1) / maxSeries
	if s.Block > 1 {
		s.note("the %d points were averaged in blocks of %d; give the series as y=PATH to solve for every point",
			len(series), s.Block)
	}
	for block := range slices.Chunk(series, s.Block) {
		means = append(means, stat.Mean(block, nil))
	}
	return means
}
