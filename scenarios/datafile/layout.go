package datafile

import (
	"errors"
	"fmt"
	"slices"
)

// This file works out where the data of a text table begin, from its first rows.

// A layout says where the data of a table are.
type layout struct {
	width     int
	header    row  // with no cells if there is none
	firstLine int  // of the data
	unitsLine int  // of a row of units under the header, or 0
	numbered  bool // the header is 0, 1, 2, …, and so might be data
	doubtful  bool // the header was guessed, and has numbers in it
	ofNumbers bool // they look like names, as years do

	kinds []cellKind // of most of each column's cells, further down
	used  int        // columns that are not blank there
}

type cellKind int

const (
	blankCell cellKind = iota
	numberCell
	dateCell
	wordCell
)

func kindOf(cell string) cellKind {
	switch {
	case isMissing(cell):
		return blankCell
	case isNumber(cell):
		return numberCell
	case isDate(cell):
		return dateCell
	}
	return wordCell
}

var errNoRows = errors.New("the file holds no rows of numbers")

// findLayout takes a sample that begins at the header, if the line of that is given.
func findLayout(sample []row, headerLine int) (layout, error) {
	l := layout{width: usualWidth(sample)}
	l.findKinds(sample[len(sample)/2:])
	switch {
	case headerLine < NoHeader:
		return l, fmt.Errorf("the header cannot be on line %d; lines count from 1", headerLine)
	case headerLine > 0 && (len(sample) == 0 || sample[0].line > headerLine):
		return l, fmt.Errorf("line %d is blank or past the end, so it cannot be the header", headerLine)
	case headerLine > 0:
		l.takeHeader(sample)
	case headerLine == NoHeader:
		l.beginAt(sample, func(r row) bool { return 2*r.filled() > l.used || l.match(r).fitting > 0 })
	case l.hasOnlyWords():
		l.guessHeaderOfWords(sample)
	default:
		l.guessHeader(sample)
	}
	if l.firstLine == 0 {
		return l, errNoRows
	}
	l.fitHeader()
	return l, nil
}

// findKinds finds what each column holds.
func (l *layout) findKinds(rows []row) {
	l.kinds = make([]cellKind, l.width)
	for j := range l.kinds {
		var counts [wordCell + 1]int
		isUsed := false
		for _, r := range rows {
			if !r.comment {
				counts[kindOf(r.cell(j))]++
				isUsed = isUsed || r.cell(j) != ""
			}
		}
		counts[blankCell] = 0
		l.kinds[j] = cellKind(slices.Index(counts[:], slices.Max(counts[:])))
		if isUsed {
			l.used++
		}
	}
}

// fitHeader allows for R, which leaves out the name of its row names.
func (l *layout) fitHeader() {
	if l.header.cells != nil && len(l.header.cells) == l.width-1 && l.used == l.width {
		l.header.cells = append([]string{""}, l.header.cells...)
	}
}

// A match counts a row's cells in the columns of numbers and dates.
type match struct{ fitting, gaps, words int }

func (l *layout) match(r row) (m match) {
	for j, expected := range l.kinds {
		if expected != numberCell && expected != dateCell {
			continue
		}
		switch kind := kindOf(r.cell(j)); {
		case kind == blankCell:
			m.gaps++
		case kind == expected, kind == numberCell:
			m.fitting++
		default:
			m.words++
		}
	}
	return m
}

func (l *layout) beginAt(rows []row, isFirst func(row) bool) {
	if i := slices.IndexFunc(rows, func(r row) bool { return !r.comment && isFirst(r) }); i >= 0 {
		l.firstLine = rows[i].line
	}
}

// takeHeader makes the first row the header. All below it are data, but for a row of units.
func (l *layout) takeHeader(rows []row) {
	l.header, rows = rows[0], rows[1:]
	if len(rows) > 1 && !l.isData(rows[0]) && unitShare(rows[0]) > 0 {
		l.unitsLine, rows = rows[0].line, rows[1:]
	}
	l.beginAt(rows, func(row) bool { return true })
}

func (l *layout) guessHeader(sample []row) {
	sample = sample[l.preamble(sample):]
	for i, r := range sample {
		switch {
		case !r.comment && l.isHeaderOfNumbers(r, sample[i+1:]):
			l.header, l.ofNumbers = r, true
		case l.isData(r):
			l.firstLine = r.line
			l.doubtful = l.header.numbers() > 0 && 2*l.header.numbers() >= len(l.header.cells) && !l.numbered
			return
		case l.isUnderHeader(r):
			l.unitsLine = r.line
		case l.mayBeHeader(r):
			l.header, l.unitsLine = r, 0
		}
	}
}

// preamble counts the rows above the first plain header, unless one of them is a whole row of data. So a title may
// have numbers in it.
func (l *layout) preamble(sample []row) int {
	for i, r := range sample[:len(sample)/2] {
		switch m := l.match(r); {
		case r.comment:
		case m.words == 0 && m.fitting > 0 && r.filled() >= l.used:
			return 0
		case m.words > 0 && m.fitting+m.gaps == 0 && r.filled() >= l.used:
			if i > 0 && l.mayBeHeader(sample[i-1]) && (sample[i-1].comment || !l.isData(sample[i-1])) {
				return i - 1
			}
			return i
		}
	}
	return 0
}

// isData looks at the columns of numbers and dates. Before any header, one word there makes the row a header.
func (l *layout) isData(r row) bool {
	switch m := l.match(r); {
	case r.comment:
		return false
	case l.header.cells != nil: // a row of dashes says that there are no units
		return m.fitting > 0 && m.fitting >= m.words || m.words == 0 && m.gaps > 0 && unitShare(r) < 1
	case m.fitting == 0:
		return m.gaps > 0 && !slices.ContainsFunc(r.cells, func(cell string) bool { return !isMissing(cell) })
	default:
		return m.words == 0 && 2*r.filled() >= l.used
	}
}

func (l *layout) mayBeHeader(r row) bool {
	if r.comment {
		return len(r.cells) == l.width && (l.header.cells == nil || l.header.comment)
	}
	fits := r.filled() >= max(min(l.used, 2), l.used-1, 1) || r.cells[0] == "" && r.filled() == l.used-1
	return fits && (r.filled() <= l.width || l.width > 1)
}
