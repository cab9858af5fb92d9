package datafile

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// ErrDecimalMark marks a file that can be read once [Options] say which mark it uses.
var ErrDecimalMark = errors.New("say which mark is the decimal one (--decimal)")

// decimalMarks weighs a file's evidence for each decimal mark.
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
	if p.line == 0 {
		*p = place{strings.Clone(cell), line}
	}
}

type alternative struct {
	column, row int32
	value       float64
}

// note returns a cell's value. One that has two is given as if the mark were a point.
func (m *decimalMarks) note(r reading, cell string, line, column, row int) float64 {
	switch {
	case math.IsNaN(r.comma):
		m.point.first(cell, line)
	case math.IsNaN(r.point):
		m.comma.first(cell, line)
		return r.comma
	case r.point == r.comma:
		m.shortWhole = m.shortWhole || r.point >= 100 && r.point < 1000
	default:
		m.asComma = append(m.asComma, alternative{int32(column), int32(row), r.comma})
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
	case m.point.line != 0 && m.comma.line != 0 && (len(m.asComma) > 0 || asked != 0):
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

// settle decides on the mark, and corrects the cells that had two readings.
func (m *decimalMarks) settle(f *File, separator rune, options Options) error {
	mark, err := options.Decimal, m.check(options.Decimal)
	if err == nil && mark == 0 {
		mark, err = m.infer(separator)
	}
	if err != nil {
		return err
	}
	if m.point.line != 0 && m.comma.line != 0 {
		f.note("line %d has a decimal comma and line %d a decimal point; each number was read as written",
			m.comma.line, m.point.line)
	}
	grouped := m.eitherComma
	if mark == ',' {
		grouped = m.eitherPoint
		for _, a := range m.asComma {
			f.Table.Columns[a.column].Values[a.row] = a.value
		}
	}
	if grouped.line != 0 && options.Decimal == 0 {
		f.note("the mark in %q, on line %d, was taken to separate thousands", grouped.cell, grouped.line)
	}
	return nil
}
