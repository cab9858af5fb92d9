package datafile

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// ErrDecimalMark marks a file that can be read once [Options] say which mark it uses.
var ErrDecimalMark = errors.New("say which mark is the decimal one (--decimal)")

// decimalMarks weighs the evidence of a column, or of several, for each decimal mark.
type decimalMarks struct {
	point, comma place // the first cell that is a number only with that mark
	// The first cells such as 1.234 and 1,234, which are numbers with either.
	eitherPoint, eitherComma place
	asComma                  []alternative // for those cells
	shortWhole               bool          // some cell is a whole number of three digits or fewer
}

type place struct {
	cell string
	line int
}

func (p place) String() string { return fmt.Sprintf("line %d has %q", p.line, p.cell) }

func (p *place) first(cell string, line int) {
	if line != 0 && (p.line == 0 || line < p.line) {
		*p = place{cell, line}
	}
}

type alternative struct {
	row   int
	value float64
}

// note returns a cell's value. One that has two is given as if the mark were a point.
func (m *decimalMarks) note(r reading, cell string, line, row int) float64 {
	switch {
	case math.IsNaN(r.comma):
		m.point.first(cell, line)
	case math.IsNaN(r.point):
		m.comma.first(cell, line)
		return r.comma
	case r.point == r.comma:
		m.shortWhole = m.shortWhole || r.point >= 100 && r.point < 1000
	default:
		m.asComma = append(m.asComma, alternative{row, r.comma})
		if strings.Contains(cell, ",") {
			m.eitherComma.first(cell, line)
		} else {
			m.eitherPoint.first(cell, line)
		}
	}
	return r.point
}

// check refuses a file whose cells contradict each other, or the mark that was asked for.
func (m *decimalMarks) check(asked byte) error {
	switch {
	case m.point.line != 0 && m.comma.line != 0 && (m.eitherPoint.line != 0 || m.eitherComma.line != 0 || asked != 0):
		return fmt.Errorf("%v and %v, so the decimal mark is ambiguous; write them alike", m.comma, m.point)
	case asked == '.' && m.comma.line != 0:
		return fmt.Errorf("%v, which is no number with a decimal point", m.comma)
	case asked == ',' && m.point.line != 0:
		return fmt.Errorf("%v, which is no number with a decimal comma", m.point)
	}
	return nil
}

// infer returns the mark that the cells show.
func (m *decimalMarks) infer(separator rune) (byte, error) {
	switch {
	case m.point.line != 0:
	case m.comma.line != 0:
		return ',', nil
	case m.eitherComma.line == 0:
	case m.eitherPoint.line != 0:
		return 0, fmt.Errorf("%v and %v, so the decimal mark is ambiguous; %w",
			m.eitherComma, m.eitherPoint, ErrDecimalMark)
	case separator == ';' && !m.shortWhole:
		return ',', nil
	case separator != ',' || !m.shortWhole:
		return 0, fmt.Errorf("line %d is ambiguous: the comma in %q may mark thousands or decimals; %w",
			m.eitherComma.line, m.eitherComma.cell, ErrDecimalMark)
	}
	return '.', nil
}

// include adds the evidence of another column.
func (m *decimalMarks) include(other decimalMarks) {
	m.point.first(other.point.cell, other.point.line)
	m.comma.first(other.comma.cell, other.comma.line)
	m.eitherPoint.first(other.eitherPoint.cell, other.eitherPoint.line)
	m.eitherComma.first(other.eitherComma.cell, other.eitherComma.line)
	m.shortWhole = m.shortWhole || other.shortWhole
}

// settleDecimals decides on one mark for the columns of numbers, and corrects the cells that had two readings.
func (b *builder) settleDecimals(numeric []*draft) error {
	var m decimalMarks
	for _, d := range numeric {
		m.include(d.marks)
	}
	mark, err := b.options.Decimal, m.check(b.options.Decimal)
	if err == nil && mark == 0 {
		mark, err = m.infer(b.separator)
	}
	if err != nil {
		return err
	}
	if m.point.line != 0 && m.comma.line != 0 {
		b.note("line %d has a decimal comma and line %d a decimal point; each number was read as written",
			m.comma.line, m.point.line)
	}
	grouped := m.eitherComma
	if mark == ',' {
		grouped = m.eitherPoint
		for _, d := range numeric {
			for _, a := range d.marks.asComma {
				d.Values[a.row] = a.value
			}
		}
	}
	if grouped.line != 0 && b.options.Decimal == 0 {
		b.note("the mark in %q, on line %d, was taken to separate thousands", grouped.cell, grouped.line)
	}
	return nil
}
