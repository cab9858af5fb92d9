package datafile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// parseTable reads delimited text. A separator of 0 is to be worked out.
func (f *File) parseTable(text string, separator rune, options Options) error {
	if declared := declaredSeparator.FindStringSubmatch(text); declared != nil {
		separator, text = rune(declared[1][0]), text[len(declared[0])-1:]
		f.note("line 1 was skipped, since it only declares the separator")
	}
	if separator == 0 {
		separator = findSeparator(text, options)
	}
	if separator == anySpace {
		text = f.joinStamps(text, options)
	}
	l, err := findLayout(sampleOf(text, separator, options.Header), options.Header)
	if err != nil {
		return err
	}
	lines := strings.Count(text, "\n") + 1
	if err := f.checkRoom(float64(min(lines, len(text)/max(l.width/4, 1))), float64(l.width)); err != nil {
		return err
	}
	b := &builder{File: f, layout: l, text: text, separator: separator, options: options}
	b.begin(min(lines, len(text)/l.width+1))
	for r := range rowsOf(text, separator) {
		if err := b.add(r); err != nil {
			return err
		}
	}
	return b.finish()
}

// A builder gathers a table. It reads every cell as a number first, and comes back for the columns that are not.
type builder struct {
	*File
	layout
	text      string
	separator rune
	options   Options

	cellsAbove int // in the last row above the data
	drafts     []*draft
	held       []row // that are data only if more data follow
	lineNotes  lineNotes
}

func (b *builder) begin(rows int) {
	b.Table = &Table{HeaderLine: b.header.line, numberedHeader: b.numbered, doubtfulHeader: b.doubtful && !b.ofNumbers}
	for j := range b.width {
		c := &Column{Name: tidyName(b.header.cell(j)), Number: j + 1, Values: make([]float64, 0, rows)}
		b.drafts = append(b.drafts, &draft{Column: c, heading: c.Name})
	}
}

var (
	totalWord  = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|mean|average):?$`)
	remarkWord = regexp.MustCompile(`(?i)^(sources?|notes?):`)
)

// mayBeFooter reports whether a row looks like a remark or a total.
func (b *builder) mayBeFooter(r row) bool {
	first := cmp.Or(r.cells...) // the first filled cell, since a sheet's table need not begin in column 1
	if len(first) > 2 && first[0] > '9' && (totalWord.MatchString(first) || remarkWord.MatchString(first)) {
		return true
	}
	isOdd := b.width > 1 && r.filled() == 1 || b.separator == anySpace && len(r.cells) != b.width
	return isOdd && kindOf(first) == wordCell
}

// add either uses a row or enters it in the lineNotes, so that none is lost in silence.
func (b *builder) add(r row) error {
	b.lineNotes.addQuotes(r)
	if r.line < b.firstLine && !r.comment {
		b.cellsAbove = len(r.cells)
	}
	switch {
	case r.line == b.header.line:
	case r.comment:
		b.lineNotes.add(asComment, r)
	case r.line == b.unitsLine:
		b.lineNotes.add(asUnits, r)
	case r.line < b.firstLine:
		b.lineNotes.add(aboveData, r)
	case !b.numbered && slices.Equal(r.cells, b.header.cells):
		b.lineNotes.add(asRepeat, r)
	case b.mayBeFooter(r):
		b.held = append(b.held, r.clone())
	default:
		for _, earlier := range b.held {
			if err := b.addData(earlier); err != nil {
				return err
			}
		}
		b.held = nil
		return b.addData(r)
	}
	return nil
}

func (b *builder) addData(r row) error {
	hasExtra := slices.ContainsFunc(r.cells[min(b.width, len(r.cells)):], isFilled)
	if hasExtra || (b.separator == anySpace || r.strayQuote) && len(r.cells) < b.width {
		cause := ""
		if r.strayQuote {
			cause = "; it has a quote that is not closed"
		}
		return fmt.Errorf("line %d has %d cells, but the other lines have %d%s", r.line, len(r.cells), b.width, cause)
	}
	t := b.Table
	t.Lines = append(t.Lines, int32(r.line))
	if len(t.Lines)*b.width > maxEntries {
		return b.checkRoom(float64(len(t.Lines)), float64(b.width))
	}
	for j, d := range b.drafts {
		d.add(r.cell(j), r.line)
	}
	return nil
}

// A draft is a column, with a tally of what its cells have been.
type draft struct {
	*Column
	heading               string // as the header has it, which may be blank
	typeIsGiven           bool   // by the user, and not guessed
	numbers, words, dates int
	firstWord             place
	hasUnit               bool
	marks                 decimalMarks
}

// testedWords is how many of a column's words are tried as dates before its type is chosen.
const testedWords = 20

func (d *draft) add(cell string, line int) {
	if value := read(cell); value.isNumber() {
		d.numbers++
		d.hasUnit = d.hasUnit || value.hasUnit
		d.Values = append(d.Values, d.marks.note(value, cell, line, len(d.Values)))
		return
	}
	d.keepText(len(d.Values), cell)
	d.Values = append(d.Values, math.NaN())
	if isMissing(cell) {
		return
	}
	d.words++
	d.firstWord.first(cell, line)
	if d.words <= testedWords && isDate(cell) {
		d.dates++
	}
}

func (b *builder) finish() error {
	for _, r := range b.held {
		b.lineNotes.add(belowData, r)
	}
	if len(b.Table.Lines) == 0 {
		return errNoRows
	}
	for _, entry := range b.lineNotes {
		b.note("%v", entry)
	}
	if b.doubtful {
		b.note("line %d was taken for the names of the columns, though it has numbers in it: %s",
			b.header.line, b.header.quote())
	}
	if b.separator == ',' && b.options.Decimal == 0 && b.mayBeOneColumn() {
		return fmt.Errorf("this is ambiguous: the header names one column, "+
			"so the commas may be decimal marks and not separators; %w", ErrDecimalMark)
	}
	b.nameColumns()
	err := b.typeColumns()
	if err == nil && b.hasOnlyWords() && !b.Table.holdsData() {
		return errNoRows
	}
	return err
}

// mayBeOneColumn reports whether two columns under one name might be the halves of numbers with a decimal comma.
func (b *builder) mayBeOneColumn() bool {
	isWhole := func(d *draft) bool { return d.words == 0 && d.marks.point.line+d.marks.eitherPoint.line == 0 }
	return b.width == 2 && b.cellsAbove == 1 && isWhole(b.drafts[0]) && isWhole(b.drafts[1]) &&
		!b.drafts[0].countsRows()
}

// nameColumns gives the table its columns, but for those with neither a name nor a value.
func (b *builder) nameColumns() {
	b.drafts = slices.DeleteFunc(b.drafts, func(d *draft) bool {
		isBlank := d.Name == "" && d.numbers+d.words == 0
		if isBlank {
			b.note("column %d is empty, and was left out", d.Number)
		}
		return isBlank
	})
	taken := map[string]bool{}
	for _, d := range b.drafts {
		if d.Name == "" {
			d.Name = fmt.Sprint("column ", d.Number)
		}
		if name := d.Name; taken[name] {
			d.Name = fmt.Sprintf("%s (column %d)", name, d.Number)
			b.note("a second column is named %q, so it is called %q here", name, d.Name)
		}
		taken[d.Name] = true
		b.Table.Columns = append(b.Table.Columns, d.Column)
	}
}
