package datafile

import (
	"iter"
	"slices"
	"strings"
)

// This file splits delimited text into rows. It cannot use encoding/csv, where
// a stray quote either ends the reading or swallows the rows that follow it.

// A row is the trimmed cells of a record, which lies on the lines from line to last, counted from 1.
type row struct {
	line, last int
	cells      []string
	comment    bool
	quoted     int  // cells
	strayQuote bool // a cell begins with a quote that does not enclose it
}

// countIf counts the items that pass a test.
func countIf[T any](items []T, passes func(T) bool) (n int) {
	for _, item := range items {
		if passes(item) {
			n++
		}
	}
	return n
}

// filled counts the cells that are not empty.
func (r row) filled() int { return countIf(r.cells, isFilled) }

// numbers counts the cells that are numbers.
func (r row) numbers() int { return countIf(r.cells, isNumber) }

// cell is blank past the end of a short row.
func (r row) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

func (r row) clone() row {
	r.cells = slices.Clone(r.cells)
	return r
}

// Besides the usual separators, there is any white space, and none at all.
const anySpace, noSeparator = ' ', '\x1f'

// rowsOf skips blank rows. The cells are valid only until the next row.
func rowsOf(text string, separator rune) iter.Seq[row] {
	if separator == anySpace {
		text = strings.ReplaceAll(text, "\t", " ")
	}
	return func(yield func(row) bool) {
		s := splitter{text: text, separator: byte(separator), line: 1}
		var r row
		for s.at < len(text) {
			r = s.next(r.cells[:0])
			r.takeComment(separator)
			if r.filled() > 0 && !yield(r) {
				return
			}
		}
	}
}

// takeComment marks a row as a comment if a space follows its #, since #N/A is a value. NumPy writes headers so.
func (r *row) takeComment(separator rune) {
	switch {
	case len(r.cells) == 0:
	case separator == anySpace && (r.cells[0] == "#" || r.cells[0] == "%"):
		r.cells, r.comment = r.cells[1:], true
	case strings.HasPrefix(r.cells[0], "# "), r.cells[0] == "#" && len(r.cells) == 1:
		r.cells[0], r.comment = trim(r.cells[0][1:]), true
	}
}

// A splitter is a place in a text.
type splitter struct {
	text      string
	separator byte
	at, line  int
}

func (s *splitter) next(cells []string) row {
	r := row{line: s.line, cells: cells}
	for {
		s.at = s.pastSpaces(s.at)
		if s.separator != anySpace || !s.endsLine(s.at) {
			r.cells = append(r.cells, trim(s.cell(&r)))
		}
		ended := s.endsLine(s.at)
		s.at++
		if ended {
			r.last = s.line
			s.line++
			return r
		}
	}
}

func (s *splitter) pastSpaces(at int) int {
	for at < len(s.text) && (s.text[at] == ' ' || s.text[at] == '\t' && s.separator != '\t') {
		at++
	}
	return at
}

func (s *splitter) endsLine(at int) bool { return at >= len(s.text) || s.text[at] == '\n' }

func (s *splitter) endsCell(at int) bool { return s.endsLine(at) || s.text[at] == s.separator }

// cell reads up to the separator or the end of the line.
func (s *splitter) cell(r *row) string {
	start := s.at
	if strings.HasPrefix(s.text[start:], `"`) {
		if closing, escape := s.closingQuote(); closing > 0 {
			r.quoted++
			inner := s.text[start+1 : closing]
			s.at, s.line = s.afterQuote(closing), s.line+strings.Count(inner, "\n")
			return strings.ReplaceAll(inner, escape, `"`)
		}
		r.strayQuote = true
	}
	for !s.endsCell(s.at) {
		s.at++
	}
	return s.text[start:s.at]
}

// afterQuote returns where the cell must end, if this quote closes it.
func (s *splitter) afterQuote(quote int) int {
	if s.separator == anySpace {
		return quote + 1
	}
	return s.pastSpaces(quote + 1)
}

// closingQuote returns the end of the quoted cell that begins here, or 0 if there is none, and how quotes are
// written inside it: doubled, or as R's write.table has them.
func (s *splitter) closingQuote() (closing int, escape string) {
	escapes := [2]string{`""`, `\"`}
	if s.separator == anySpace {
		escapes = [2]string{`\"`, `""`}
	}
	for _, escape := range escapes {
		at := s.at + 1
		for at < len(s.text) && (s.text[at] != '"' || strings.HasPrefix(s.text[at:], escape)) {
			if strings.HasPrefix(s.text[at:], escape) {
				at++
			}
			at++
		}
		if at < len(s.text) && s.endsCell(s.afterQuote(at)) && !s.swallowsRow(at) {
			return at, escape
		}
	}
	return s.laxClosingQuote(), `""`
}

// laxClosingQuote allows bare quotes inside a cell, within one line and before the next quoted cell.
func (s *splitter) laxClosingQuote() int {
	for at := s.at + 1; !s.endsLine(at); at++ {
		switch {
		case s.text[at] != '"':
		case s.text[at-1] == s.separator:
			return 0
		case s.endsCell(s.afterQuote(at)) && strings.Count(s.text[s.at:at], `"`)%2 == 1:
			return at
		}
	}
	return 0
}

// swallowsRow reports whether a cell that ends at this quote would run into a line that looks like a row of its
// own. Then these are two stray quotes, such as ditto marks or inches.
func (s *splitter) swallowsRow(closing int) bool {
	end := strings.IndexByte(s.text[s.at:closing], '\n')
	if end < 0 {
		return false
	}
	opening := s.plainRow(strings.LastIndexByte(s.text[:s.at], '\n') + 1)
	if opening.numbers() == 0 && strings.Count(s.text[s.at:closing], "\n") <= 2 { // a name may have a few lines
		return false
	}
	for at := s.at + end; at < closing; at++ {
		if s.text[at] != '\n' {
			continue
		}
		if r := s.plainRow(at + 1); len(r.cells) == len(opening.cells) && r.numbers() > 0 {
			return true
		}
	}
	return false
}

// plainRow splits the line that begins here as if quotes meant nothing.
func (s *splitter) plainRow(start int) row {
	line, _, _ := strings.Cut(s.text[start:], "\n")
	cells := strings.Split(line, string(s.separator))
	if s.separator == anySpace {
		cells = strings.Fields(line)
	}
	for j := range cells {
		cells[j] = strings.Trim(cells[j], ` "`)
	}
	return row{cells: cells}
}
