package datafile

import (
	"bytes"
	"encoding/csv"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file works out how a text table is laid out, from its first rows.

// A row is the trimmed cells of a record, which begins on a line counted from 1.
type row struct {
	line    int
	cells   []string
	comment bool
}

// filled counts the cells that are not empty.
func (r row) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func (r row) numbers() (n int) {
	for _, cell := range r.cells {
		if read(cell).isNumber() {
			n++
		}
	}
	return n
}

// Besides the usual separators, there is any white space, and none at all.
const anySpace, noSeparator = ' ', '\x1f'

// rowsOf skips blank rows. The cells are valid only until the next row.
func rowsOf(text []byte, separator rune) iter.Seq[row] {
	if separator == anySpace && bytes.IndexByte(text, '\t') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\t"), []byte(" "))
	}
	return func(yield func(row) bool) {
		reader := csv.NewReader(bytes.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.LazyQuotes = separator, -1, true, true
		reader.TrimLeadingSpace = separator != '\t'
		// With lazy quotes, the only error is the end.
		for cells, err := reader.Read(); err == nil; cells, err = reader.Read() {
			r := row{cells: cells}
			r.line, _ = reader.FieldPos(0)
			for i := range cells {
				cells[i] = trim(cells[i])
			}
			if separator == anySpace && cells[len(cells)-1] == "" {
				r.cells = cells[:len(cells)-1]
			}
			r.takeComment(separator)
			if (r.filled() > 0) && !yield(r) {
				return
			}
		}
	}
}

// takeComment needs the space after the mark: #N/A is a value. NumPy writes a header as such a comment.
func (r *row) takeComment(separator rune) {
	switch {
	case len(r.cells) == 0:
	case separator == anySpace && (r.cells[0] == "#" || r.cells[0] == "%"):
		r.cells, r.comment = r.cells[1:], true
	case strings.HasPrefix(r.cells[0], "# "), r.cells[0] == "#" && len(r.cells) == 1:
		r.cells[0], r.comment = trim(r.cells[0][1:]), true
	}
}

// sampleOf returns the first rows, which show the layout.
func sampleOf(text []byte, separator rune) (sample []row) {
	const mostRows, mostCells = 100, 200_000
	cells := 0
	for r := range rowsOf(text, separator) {
		r.cells = slices.Clone(r.cells)
		sample, cells = append(sample, r), cells+len(r.cells)
		if len(sample) == mostRows || cells > mostCells && len(sample) > 5 {
			break
		}
	}
	return sample
}

// usualWidth is the commonest number of cells; of two equally common, the later.
func usualWidth(sample []row) (width int) {
	counts := map[int]int{}
	for _, r := range sample {
		if r.comment {
			continue
		}
		counts[len(r.cells)]++
		if counts[len(r.cells)] >= counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

var declaredSeparator = regexp.MustCompile(`^"?sep=(.)"?\n`)

// findSeparator takes the one that makes the largest share of the cells numbers, in rows of one width.
func findSeparator(text []byte, options Options) rune {
	text = text[:min(len(text), 16<<20)]
	best, most := rune(noSeparator), 0.0
	for _, candidate := range []rune{';', '\t', ',', '|', anySpace, noSeparator} {
		sample := slices.DeleteFunc(sampleOf(text, candidate), func(r row) bool { return r.comment })
		width, shares, rows := usualWidth(sample), 0.0, 0.0
		if width < 2 && candidate != noSeparator ||
			candidate == ',' && options.Decimal == ',' && !bytes.Contains(text, []byte(`"`)) {
			continue
		}
		for _, r := range sample[len(sample)/3:] { // past any title and header
			rows++
			if len(r.cells) == width {
				shares += float64(r.numbers()) / float64(r.filled())
			}
		}
		// Names and dates have spaces in them, so splitting there must do much better.
		if share := shares / rows; share > most && (candidate != anySpace || most == 0 || share > 0.99) {
			best, most = candidate, share
		}
	}
	return best
}

// A layout says where the data of a table are.
type layout struct {
	width     int
	header    []string // nil if there is none
	firstLine int      // of the data
	skipped   []row    // above the data, other than the header
	numbered  bool     // the header is 0, 1, 2, …, and so might be data
}

func findLayout(sample []row) layout {
	l := layout{width: usualWidth(sample)}
	votes, used := make([]int, l.width), 0
	for _, r := range sample[len(sample)/2:] {
		for j, cell := range r.cells[:min(len(r.cells), l.width)] {
			switch {
			case r.comment || isMissing(cell):
				continue
			case read(cell).isNumber():
				votes[j]++
			default:
				votes[j]--
			}
			used = max(used, j+1)
		}
	}
	for i, r := range sample {
		if l.isData(r, votes, used) && !l.isNumberedHeader(sample[i:]) {
			l.firstLine = r.line
			break
		}
		if l.mayBeHeader(r, used) {
			if l.header != nil {
				l.skipped = append(l.skipped, row{line: sample[i-1].line, cells: l.header})
			}
			l.header = r.cells
		} else if !r.comment {
			l.skipped = append(l.skipped, r)
		}
	}
	if len(l.header) == l.width-1 && used == l.width { // R leaves out the name of its row names
		l.header = append([]string{""}, l.header...)
	}
	return l
}

// isData looks at the columns that are numeric further down. Before any header, one word there makes the row a header.
func (l *layout) isData(r row, votes []int, used int) bool {
	numbers, gaps, words := 0, 0, 0
	for j, cell := range r.cells[:min(len(r.cells), l.width)] {
		switch {
		case votes[j] <= 0:
		case read(cell).isNumber():
			numbers++
		case isMissing(cell):
			gaps++
		default:
			words++
		}
	}
	switch {
	case r.comment:
		return false
	case l.header != nil:
		return numbers > 0 && numbers >= words || words == 0 && gaps > 0
	}
	return words == 0 && (numbers > 0 || r.filled() == gaps) && 2*r.filled() >= used
}

var unitsRow = regexp.MustCompile(`^([(\[].*[)\]])?$`)

func (l *layout) mayBeHeader(r row, used int) bool {
	isUnits := !slices.ContainsFunc(r.cells, func(cell string) bool { return !unitsRow.MatchString(cell) })
	fits := r.filled() >= max(min(used, 2), used-1, 1) || r.cells[0] == "" && r.filled() == used-1
	if r.comment {
		fits = len(r.cells) == l.width
	}
	return fits && (r.filled() <= l.width || l.width > 1) && !(isUnits && l.header != nil)
}

// isNumberedHeader knows the header that pandas gives to columns without names.
func (l *layout) isNumberedHeader(rest []row) bool {
	if l.header != nil || len(rest) < 2 {
		return false
	}
	cells, hasIndex := rest[0].cells, rest[0].cells[0] == ""
	if hasIndex {
		cells = cells[1:]
	}
	for j, cell := range cells {
		if cell != strconv.Itoa(j) {
			return false
		}
	}
	isFraction := func(cell string) bool { return strings.ContainsAny(cell, ".,") }
	l.numbered = !hasIndex && len(cells) >= 3 && slices.ContainsFunc(rest[1].cells, isFraction)
	return hasIndex || l.numbered
}

// hasDoubtfulHeader reports whether the header might be a row of data with a fault in it.
func (l *layout) hasDoubtfulHeader() bool {
	numbers := row{cells: l.header}.numbers()
	return numbers > 0 && 2*numbers >= len(l.header) && !l.numbered && l.header[0] != ""
}
