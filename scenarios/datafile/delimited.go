package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
)

// parseTable reads delimited text. A separator of 0 is to be worked out.
func (f *File) parseTable(text []byte, separator rune, options Options) error {
	if declared := declaredSeparator.FindSubmatch(text); declared != nil && bytes.ContainsAny(declared[1], ",;\t|") {
		separator, text = rune(declared[1][0]), text[len(declared[0])-1:]
	}
	if separator == 0 {
		separator = findSeparator(text, options)
	}
	l := findLayout(sampleOf(text, separator))
	if l.firstLine == 0 {
		return errors.New("the file holds no rows of numbers")
	}
	lines := bytes.Count(text, []byte("\n")) + 1
	if err := f.checkRoom(float64(min(lines, len(text)/max(l.width/4, 1))), float64(l.width)); err != nil {
		return err
	}
	b := newBuilder(f, l, min(lines, len(text)/l.width+1))
	for r := range rowsOf(text, separator) {
		if r.line >= l.firstLine && !r.comment {
			if err := b.add(r, separator); err != nil {
				return err
			}
		}
	}
	for _, r := range l.skipped {
		f.note("line %d, above the data, was skipped: %s", r.line, r.quote())
	}
	if l.hasDoubtfulHeader() {
		f.note("the first row was taken for the names of the columns, though it has numbers in it: %s",
			row{cells: l.header}.quote())
	}
	return b.finish(separator, options)
}

func (r row) quote() string {
	filled := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
	return fmt.Sprintf("%.50q", strings.Join(filled, " "))
}

// A builder gathers a table. Until it has seen every cell it cannot know the
// decimal mark, so it keeps aside the readings of cells that have two.
type builder struct {
	*File
	layout
	tallies []tally
	marks   decimalMarks
	held    []row // that are data only if more data follow
}

// A tally is what a column's cells have been.
type tally struct {
	numbers, words, dates int
	labels                map[string]int32
	codes                 []int32 // of each row's word, from 1, up to the last row that has one
	hasUnit               bool
	days                  []float64 // of the cells that begin as 2024-01-31 does
}

func newBuilder(f *File, l layout, rows int) *builder {
	f.Table = &Table{numberedHeader: l.numbered}
	for j := range l.width {
		c := &Column{Number: j + 1, Values: make([]float64, 0, rows)}
		if j < len(l.header) {
			c.Name = tidyName(l.header[j])
		}
		f.Table.Columns = append(f.Table.Columns, c)
	}
	return &builder{File: f, layout: l, tallies: make([]tally, l.width)}
}

var totalWord = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|mean|average):?$`)

// mayBeFooter reports whether a row looks like a remark or a total.
func (b *builder) mayBeFooter(r row, separator rune) bool {
	first := r.cells[0]
	isRemark := b.width > 1 && r.filled() == 1 && !isMissing(first) && !read(first).isNumber() &&
		!datePattern.MatchString(first)
	return isRemark || len(first) > 2 && first[0] > '9' && totalWord.MatchString(first) ||
		separator == anySpace && len(r.cells) != b.width && !read(first).isNumber()
}

func (b *builder) add(r row, separator rune) error {
	switch {
	case b.header != nil && !b.numbered && slices.Equal(r.cells, b.header):
		b.note("line %d repeats the header, and was skipped", r.line)
		return nil
	case b.mayBeFooter(r, separator):
		r.cells = slices.Clone(r.cells)
		b.held = append(b.held, r)
		return nil
	}
	for _, earlier := range b.held {
		if err := b.addData(earlier, separator); err != nil {
			return err
		}
	}
	b.held = nil
	return b.addData(r, separator)
}

func (b *builder) addData(r row, separator rune) error {
	extra := (row{cells: r.cells[min(b.width, len(r.cells)):]})
	if extra.filled() > 0 || separator == anySpace && len(r.cells) < b.width {
		return fmt.Errorf("line %d has %d cells, but the other lines have %d", r.line, len(r.cells), b.width)
	}
	t := b.Table
	t.Lines = append(t.Lines, int32(r.line))
	if len(t.Lines)*b.width > maxEntries {
		return b.checkRoom(float64(len(t.Lines)), float64(b.width))
	}
	for j, c := range t.Columns {
		cell := ""
		if j < len(r.cells) {
			cell = r.cells[j]
		}
		value := read(cell)
		if value.isNumber() {
			b.tallies[j].numbers++
			b.tallies[j].hasUnit = b.tallies[j].hasUnit || value.hasUnit
			c.Values = append(c.Values, b.marks.note(value, cell, r.line, j, len(c.Values)))
			continue
		}
		c.keepText(len(c.Values), cell)
		if !isMissing(cell) {
			b.tallies[j].addWord(len(c.Values), cell)
		}
		c.Values = append(c.Values, math.NaN())
	}
	return nil
}

// maxLabels is how many different words of a column are told apart.
const maxLabels = 8

func (t *tally) addWord(row int, word string) {
	t.words++
	if t.words <= 20 && datePattern.MatchString(word) {
		t.dates++
	}
	if len(word) >= 10 && word[4] == '-' && len(t.days) == row {
		for _, layout := range []string{time.DateTime, "2006-01-02T15:04:05", time.DateOnly} {
			if moment, err := time.Parse(layout, word[:min(len(word), len(layout))]); err == nil {
				t.days = append(t.days, float64(moment.Unix())/86400)
				break
			}
		}
	}
	if len(t.labels) > maxLabels {
		return
	}
	if t.labels == nil {
		t.labels = map[string]int32{}
	}
	if t.labels[word] == 0 {
		t.labels[strings.Clone(word)] = int32(len(t.labels)) + 1
	}
	t.codes = append(append(t.codes, make([]int32, row-len(t.codes))...), t.labels[word])
}

func (b *builder) finish(separator rune, options Options) error {
	for _, r := range b.held {
		b.note("line %d, below the data, was skipped: %s", r.line, r.quote())
	}
	if len(b.Table.Lines) == 0 {
		return errors.New("the file holds no rows of numbers")
	}
	if err := b.marks.settle(b.File, separator, options); err != nil {
		return err
	}
	if separator == ',' && options.Decimal == 0 && b.mayBeOneColumn() {
		return fmt.Errorf("this is ambiguous: the header names one column, "+
			"so the commas may be decimal marks and not separators; %w", ErrDecimalMark)
	}
	for j, c := range b.Table.Columns {
		b.classify(c, b.tallies[j])
		if c.Type == Empty && c.Name == "" {
			b.note("column %d is empty, and was left out", c.Number)
		}
	}
	isBlank := func(c *Column) bool { return c.Type == Empty && c.Name == "" }
	b.Table.Columns = slices.DeleteFunc(b.Table.Columns, isBlank)
	b.nameColumns()
	return nil
}

var indexName = regexp.MustCompile(`(?i)^(|unnamed: \d+|\.\.\.1|x|index|id|row|rownames|#|no\.?|nr\.?)$`)

// mayBeOneColumn reports whether two columns might be the two halves of numbers with a decimal comma.
func (b *builder) mayBeOneColumn() bool {
	first := b.Table.Columns[0]
	return b.width == 2 && first.Name == "" && len(b.header) == 2 && b.marks.point.line == 0 &&
		!first.counts() && b.tallies[0].words == 0
}

func (b *builder) isIndex(c *Column) bool {
	named := b.header != nil && c.Number <= 2 && b.width > 1 && indexName.MatchString(c.Name)
	unnamed := c.Name == "" && c.Number == 1 || strings.HasPrefix(c.Name, "Unnamed")
	return named && (unnamed || c.Name != "x" && c.counts()) || idName.MatchString(c.Name) && c.isSerial()
}

func (b *builder) classify(c *Column, t tally) {
	switch {
	case t.numbers+t.words == 0:
		c.Type = Empty
	case b.isIndex(c):
		c.Type = Index
	case t.words > t.numbers && 2*t.dates > min(t.words, 20):
		c.Type = Dates
		if len(t.days) == len(c.Values) {
			c.Days = t.days
		}
	case t.words > t.numbers:
		c.Type = Words
		c.setLabels(t)
		if strings.EqualFold(strings.Join(c.Labels, " "), "false true") {
			c.Type = Numbers
			b.note("the true and false of column %d were read as 1 and 0", c.Number)
		}
	case dateName.MatchString(c.Name) && c.isCompactDates(), dateWord.MatchString(c.Name) && c.isSheetDates():
		c.Type = Dates
	case t.hasUnit:
		b.note("the currency or per cent signs of column %d were dropped, and its numbers read as written", c.Number)
	}
}

var (
	dateName = regexp.MustCompile(`(?i)date|day`)
	dateWord = regexp.MustCompile(`(?i)(^|[ _.])date($|[ _.])`)
	idName   = regexp.MustCompile(`(?i)(^|[ _.])id$`)
)

func (b *builder) nameColumns() {
	taken := map[string]bool{}
	for _, c := range b.Table.Columns {
		if c.Name == "" {
			c.Name = fmt.Sprint("column ", c.Number)
		}
		if name := c.Name; taken[name] {
			c.Name = fmt.Sprintf("%s (column %d)", name, c.Number)
			b.note("a second column is named %q, so it is called %q here", name, c.Name)
		}
		taken[c.Name] = true
	}
}
