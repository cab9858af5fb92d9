package datafile

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// This file gives each column of a text table its type.

func (b *builder) typeColumns() error {
	if len(b.drafts) == 0 {
		return errNoRows
	}
	given, err := b.options.typesIn(b.Table)
	if err != nil {
		return err
	}
	var numeric, others []*draft
	for _, d := range b.drafts {
		if d.Type, d.typeIsGiven = given[d.Column]; !d.typeIsGiven {
			d.Type = b.guessType(d)
		}
		if d.Type == Numbers {
			numeric = append(numeric, d)
		}
		if d.Type != Empty && (d.Type != Numbers || d.numbers == 0) {
			others = append(others, d)
		}
	}
	if err := b.settleDecimals(numeric); err != nil {
		return err
	}
	b.keepCells(others)
	for _, d := range b.drafts {
		if err := b.convert(d); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) guessType(d *draft) Type {
	isText := d.words > d.numbers
	switch {
	case d.numbers+d.words == 0:
		return Empty
	case isText && 2*d.dates > min(d.words, testedWords), d.words == 0 && d.numberedDays() != nil:
		return Dates
	case b.header.cells != nil && b.width > 1 && d.isIndex():
		return Index
	case isText:
		return Words
	}
	return Numbers
}

var (
	labelsName  = regexp.MustCompile(`(?i)^(unnamed: \d+(\.\d+)?|\.\.\.1|row[ ._]?(names?|labels?|ids?)|_?id)$`)
	counterName = regexp.MustCompile(`(?i)^(|index|idx|row|obs|#|no\.?|nr\.?)$`)
	idName      = regexp.MustCompile(`[ _.](?i:id)$|[a-z]I[dD]$`)
)

// isIndex reports whether the column only tells the rows apart.
func (d *draft) isIndex() bool {
	isWhole := !slices.ContainsFunc(d.Values, func(value float64) bool { return value > math.Floor(value) })
	switch {
	case d.heading == "" && d.Number == 1:
		return true
	case labelsName.MatchString(d.heading):
		return isWhole || !strings.EqualFold(d.heading, "id")
	case d.words > 0 || !isWhole:
		return false
	case idName.MatchString(d.heading):
		return len(slices.Compact(slices.Sorted(slices.Values(d.Values)))) == len(d.Values)
	case d.heading == "X": // R's name for row names that it has read back
		return d.Number <= 2 && d.countsRows()
	}
	return d.Number <= 2 && counterName.MatchString(d.heading) && d.countsRows()
}

// keepCells goes through the text again, for the columns whose cells are wanted as they are written.
func (b *builder) keepCells(drafts []*draft) {
	if drafts == nil {
		return
	}
	lines := b.Table.Lines
	for r := range rowsOf(b.text, b.separator) {
		if len(lines) == 0 || r.line != int(lines[0]) {
			continue
		}
		lines = lines[1:]
		for _, d := range drafts {
			d.cells = append(d.cells, strings.Clone(r.cell(d.Number-1)))
		}
	}
}

// convert gives a column the values that its type calls for.
func (b *builder) convert(d *draft) error {
	switch {
	case d.Type == Dates:
		return b.readDates(d)
	case d.Type == Words && d.typeIsGiven:
		return d.setGivenLevels()
	case d.Type == Words, d.Type == Numbers && d.cells != nil:
		b.guessLevels(d)
	case d.Type == Numbers:
		b.noteOddNumbers(d)
	}
	return nil
}

func (b *builder) noteOddNumbers(d *draft) {
	if d.hasUnit {
		b.note("the currency or per cent signs of column %d were dropped, and its numbers read as written", d.Number)
	}
	if d.words > 0 {
		b.note("the column %q was read as numbers, though %v, and words are in %d of its %d rows",
			d.Name, d.firstWord, d.words, len(d.Values))
	}
}
