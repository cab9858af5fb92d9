package datafile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file knows the headers that look like data, and the rows of units that look like headers.

var unitWord = regexp.MustCompile(`(?i)^([(\[].*[)\]]|.{0,8}[/%°²³^µμ\p{Sc}].{0,8}|-|yyyy.*|hh:mm.*|` +
	`[kcmn]?(m[23]?|g|s|l|v|a|w|wh|j|n|pa|hz|mol)|[cfkht]|hpa|m?bar|psi|pp[mb]|db|rpm|mph|kph|mpg|hp|ha|mmhg|bpm|` +
	`k?cal|deg ?[cf]?|usd|eur|gbp|chf|jpy|in|ft|sq ?(ft|m)|lbs?|oz|pcs|pct|per ?cent|count|inches|feet|` +
	`(sec|second|min|minute|hr|hour|day|week|month|yr|year|met(er|re)|mile|degree|dollar|euro|pound|tonne|unit)s?)$`)

// unitShare is the share of a row's filled cells that look like units.
func unitShare(r row) float64 {
	return float64(countIf(r.cells, unitWord.MatchString)) / float64(r.filled())
}

// namesEveryColumn reports whether a row has a different word for each of several columns.
func (l *layout) namesEveryColumn(r row) bool {
	names := slices.Compact(slices.Sorted(slices.Values(r.cells)))
	return countIf(names, isFilled) >= max(l.used, 2) && !r.comment &&
		r.numbers() == 0 && !slices.ContainsFunc(r.cells, isDate)
}

// isUnderHeader reports whether a row of words only explains the header above it, as units do.
func (l *layout) isUnderHeader(r row) bool {
	above := l.header
	if above.cells == nil || r.comment {
		return false
	}
	isWhole := l.namesEveryColumn(above)
	isNext := r.line == max(above.last, l.unitsLine)+1
	share := unitShare(r)
	switch {
	case share == 1 && strings.ContainsAny(strings.Join(r.cells, ""), "(["), isNext && isWhole && l.used >= 3:
		return true
	case share < unitShare(above):
		return false
	}
	return share == 1 && (isNext || isWhole) || share >= 0.5 && isNext && isWhole
}

// isHeaderOfNumbers knows names that are numbers: those that pandas and R give, years, and scales such as wavelengths.
func (l *layout) isHeaderOfNumbers(r row, below []row) bool {
	if len(below) == 0 || r.filled() < l.used-1 {
		return false
	}
	if countsYears(r) && !slices.ContainsFunc(below, countsYears) && !l.namesEveryColumn(l.header) {
		return true
	}
	if l.header.cells != nil {
		return false
	}
	// R quotes names, and never numbers. Other programs quote a number if it has a comma.
	isQuoted := r.quoted == len(r.cells) && r.numbers() > 0 && below[0].numbers() > below[0].quoted &&
		!strings.Contains(strings.Join(r.cells, ""), ",")
	return isQuoted || l.isNumbering(r, below[0]) || l.lacksCorner(r, below) || l.isScale(r, below)
}

// countsYears reports whether a row's numbers are three or more years, one after another.
func countsYears(r row) bool {
	var years []float64
	for _, cell := range r.cells {
		if value := parse(cell); !math.IsNaN(value) {
			years = append(years, value)
		}
	}
	n := len(years)
	return n >= 3 && isYear(years[0]) && isMonotone(years) && math.Abs(years[n-1]-years[0]) == float64(n-1)
}

// isNumbering knows the header that pandas gives to columns without names.
func (l *layout) isNumbering(r, next row) bool {
	cells, hasIndex := r.cells, r.cells[0] == ""
	if hasIndex {
		cells = cells[1:]
	}
	for j, cell := range cells {
		if cell != strconv.Itoa(j) {
			return false
		}
	}
	isFraction := func(cell string) bool { return strings.ContainsAny(cell, ".,") }
	l.numbered = !hasIndex && len(cells) >= 3 && slices.ContainsFunc(next.cells, isFraction)
	return hasIndex || l.numbered
}

// lacksCorner reports whether a row has every cell but the one above a column of row labels.
func (l *layout) lacksCorner(r row, below []row) bool {
	isShort := len(r.cells) < l.width
	if l.width < 2 || r.filled() != l.width-1 || r.cells[0] != "" && !isShort || !l.hasRowLabels(below) {
		return false
	}
	if isShort && l.width == 2 { // one name, or else a title
		return below[0].line == r.last+1 && l.match(below[0]).words == 0
	}
	return r.numbers() > 0 && (!isShort || r.numbers() == len(r.cells))
}

// hasRowLabels reports whether every row begins with a word, a date or its own number.
func (l *layout) hasRowLabels(rows []row) bool {
	for i, r := range rows {
		label := r.cells[0]
		if label == "" || l.kinds[0] == numberCell && label != strconv.Itoa(i+1) && label != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// isScale reports whether a row's numbers are in order and unlike those below: years, or far off beside a name.
func (l *layout) isScale(r row, below []row) bool {
	var values []float64
	years, unlike, far := 0, 0, 0
	for j, kind := range l.kinds {
		value := read(r.cell(j)).either()
		if kind != numberCell || math.IsNaN(value) {
			continue
		}
		values = append(values, value)
		least, most := rangeOf(below, j)
		if isYear(value) && len(r.cell(j)) == 4 {
			years++
		}
		if !isYear(least) || !isYear(most) {
			unlike++
		}
		if max(least-value, value-most) > 2*(most-least) {
			far++
		}
	}
	n, isNamed := len(values), r.filled() > len(values)
	if years == n {
		return unlike == n && isRunOfYears(values, isNamed, far == n)
	}
	return isNamed && n >= 3 && far == n && len(below) >= 4 && isMonotone(values)
}

// isRunOfYears asks more of a row that has no name in it, and whose numbers are not far from those below.
func isRunOfYears(years []float64, isNamed, isFar bool) bool {
	n := len(years)
	if n < 2 || !isMonotone(years) {
		return false
	}
	step := years[1] - years[0]
	isEven := years[n-1]-years[0] == step*float64(n-1)
	return isFar || isEven && (math.Abs(step) == 1 || n >= 3) || isNamed && n >= 4
}

func isYear(value float64) bool { return value >= 1700 && value <= 2200 && value == math.Floor(value) }

// isMonotone reports whether every value rises, or every one falls.
func isMonotone(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if !((values[i]-values[i-1])*(values[1]-values[0]) > 0) {
			return false
		}
	}
	return true
}

// rangeOf returns the least and the greatest number in a column.
func rangeOf(rows []row, column int) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, r := range rows {
		if value := read(r.cell(column)).either(); !math.IsNaN(value) {
			least, most = min(least, value), max(most, value)
		}
	}
	return least, most
}
