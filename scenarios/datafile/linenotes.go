package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// lineNotes gather the lines that were not read plainly, so that one note can name all those with one reason.
type lineNotes []lineNote

type lineNote struct {
	reason string
	first  string   // what the first line holds
	runs   [][2]int // of lines: the first and the last
}

// The reasons.
const (
	aboveData   = "skipped, above the data"
	belowData   = "skipped, below the data"
	asUnits     = "skipped, as units or remarks under the header"
	asComment   = "skipped, as a comment"
	asRepeat    = "skipped, as a repeat of the header"
	asOneRow    = "read as one row, since a quoted cell has line breaks"
	asPlainText = "read with a stray quote as an ordinary character"
)

func (l *lineNotes) add(reason string, r row) {
	i := slices.IndexFunc(*l, func(e lineNote) bool { return e.reason == reason })
	if i < 0 {
		*l = append(*l, lineNote{reason, r.quote(), [][2]int{{r.line, r.last}}})
		return
	}
	e := &(*l)[i]
	if last := &e.runs[len(e.runs)-1]; last[1]+1 == r.line && reason != asOneRow {
		last[1] = r.last
	} else {
		e.runs = append(e.runs, [2]int{r.line, r.last})
	}
}

// addQuotes enters a row whose quotes might have been meant otherwise.
func (l *lineNotes) addQuotes(r row) {
	if r.strayQuote {
		l.add(asPlainText, r)
	}
	if r.last > r.line {
		l.add(asOneRow, r)
	}
}

func (e lineNote) String() string {
	const mostRuns = 20
	first, last := e.runs[0][0], e.runs[len(e.runs)-1][1]
	if first == last {
		return fmt.Sprintf("line %d was %s: %s", first, e.reason, e.first)
	}
	var named []string
	for _, run := range e.runs[:min(len(e.runs), mostRuns)] {
		if run[0] == run[1] {
			named = append(named, fmt.Sprint(run[0]))
		} else {
			named = append(named, fmt.Sprint(run[0], " to ", run[1]))
		}
	}
	if more := len(e.runs) - mostRuns; more > 0 {
		named = append(named, fmt.Sprintf("and more in %d places up to %d", more, last))
	}
	return fmt.Sprintf("lines %s were %s; the first is %s", strings.Join(named, ", "), e.reason, e.first)
}

func (r row) quote() string {
	filled := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
	return fmt.Sprintf("%.50q", strings.Join(filled, " "))
}
