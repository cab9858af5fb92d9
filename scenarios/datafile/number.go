package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

func parseNumber(cell string) (float64, error) {
	cell = strings.TrimSpace(cell)
	value, err := strconv.ParseFloat(strings.Replace(strings.ReplaceAll(cell, "−", "-"), ",", ".", 1), 64)
	switch {
	case cell == "":
		return 0, errors.New("the cell is empty")
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%.40s is too large a number", cell)
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a number; the file must hold numbers only, with no header", cell)
	case math.IsNaN(value):
		return 0, errors.New("NaN is not a usable number")
	}
	return value, nil
}

// decimalMarks watches a file's points and commas, to catch a thousands
// separator that would otherwise be read as a decimal mark.
type decimalMarks struct {
	point, comma place // the first cell with each
	surelyComma  bool  // some comma cannot be a thousands separator
}

type place struct {
	cell string
	line int
}

var thousands = regexp.MustCompile(`^\s*[-+−]?[1-9]\d{0,2},\d{3}\s*$`)

func (m *decimalMarks) note(cell string, line int) {
	if m.point.line == 0 && strings.Contains(cell, ".") {
		m.point = place{cell, line}
	}
	if !m.surelyComma && strings.Contains(cell, ",") {
		m.comma, m.surelyComma = cmp.Or(m.comma, place{cell, line}), !thousands.MatchString(cell)
	}
}

// check takes semicolons between the cells as proof of decimal commas.
func (m *decimalMarks) check(separator rune) error {
	const fix = "save the numbers without thousands separators"
	switch {
	case m.comma.line != 0 && m.point.line != 0:
		return fmt.Errorf("line %d has %q and line %d has %q, so the decimal mark is ambiguous; %s",
			m.comma.line, m.comma.cell, m.point.line, m.point.cell, fix)
	case m.comma.line != 0 && !m.surelyComma && separator != ';':
		return fmt.Errorf("line %d: the comma in %q may mark thousands or decimals; %s, and with decimal points",
			m.comma.line, m.comma.cell, fix)
	}
	return nil
}
