package datafile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// This file turns a column of dates into counts of days.

// readDates sets Days, unless the column leaves the order of day and month open.
func (b *builder) readDates(d *draft) error {
	if d.words == 0 {
		d.Days = d.numberedDays()
		if d.Days == nil {
			return fmt.Errorf("the numbers of the column %q are not dates, such as 20240131, 202401 or 2024", d.Name)
		}
		return nil
	}
	readings, shortYear := readingsOf(d.cells)
	asked := b.options.DateOrder
	order, isOpen := chooseOrder(readings, asked)
	days := readings[order]
	first := slices.IndexFunc(days, isKnown)
	switch {
	case first < 0:
		return fmt.Errorf("the column %q holds no dates that can be read", d.Name)
	case isOpen:
		d.NeedsDateOrder = true
		b.note("the dates of the column %q, such as %q, may have the day or the month first, "+
			"so their order is not known", d.Name, d.cells[first])
		return nil
	case order != asked && (shortYear || asked != 0):
		b.note("in the column %q, %q was read as %s", d.Name, d.cells[first],
			time.Unix(int64(days[first]*secondsInDay), 0).UTC().Format("2 January 2006"))
	}
	d.Days = days
	b.noteUnreadDates(d)
	return nil
}

func (b *builder) noteUnreadDates(d *draft) {
	for row, day := range d.Days {
		if math.IsNaN(day) && !isMissing(d.cells[row]) {
			b.note("line %d has %.30q, the first cell of the column %q that is not a date like the others",
				b.Table.Lines[row], d.cells[row], d.Name)
			return
		}
	}
}

// readingsOf returns the days under each DateOrder.
func readingsOf(cells []string) (readings [YearFirst + 1][]float64, shortYear bool) {
	for _, cell := range cells {
		m := readDate(cell)
		shortYear = shortYear || m.shortYear
		for order := DayFirst; order <= YearFirst; order++ {
			readings[order] = append(readings[order], m.days[order])
		}
	}
	return readings, shortYear
}

// chooseOrder takes the order that reads most cells, and of equals the one asked for. A short year seldom comes
// first, so that alone does not leave the order open.
func chooseOrder(readings [YearFirst + 1][]float64, asked DateOrder) (best DateOrder, isOpen bool) {
	var counts [YearFirst + 1]int
	for order, days := range readings {
		counts[order] = countIf(days, isKnown)
	}
	most := slices.Max(counts[:])
	if asked != 0 && counts[asked] == most {
		return asked, false
	}
	best = DayFirst + DateOrder(slices.Index(counts[DayFirst:], most))
	return best, best == DayFirst && counts[MonthFirst] == most && differ(readings[DayFirst], readings[MonthFirst])
}

// differ counts two NaNs as equal.
func differ(a, b []float64) bool { return slices.Compare(a, b) != 0 }

var (
	timeName  = regexp.MustCompile(`(?i)date|datum|day|time|month|period`)
	dateName  = regexp.MustCompile(`(?i:(^|[ _.])(date|datum|datetime)($|[ _.]))|[a-z]Date$`)
	stampName = regexp.MustCompile(`(?i)timestamp|unix|^(date|time|datetime|epoch)$`)
	monthName = regexp.MustCompile(`(?i)month|period|yyyymm|^date$`)
)

// numberedDays reads dates that are written as numbers, or returns nil. Most spellings could as well be
// measurements, so they count only if the column's name, or the user, says that they are dates.
func (d *draft) numberedDays() []float64 {
	for _, spelling := range []struct {
		isLikely    bool
		least, most float64
		days        func(float64) float64
	}{
		{d.numbers >= 8 || timeName.MatchString(d.heading), 18e6, 22e6, compactDays},
		{timeName.MatchString(d.heading), 18e10, 22e10, compactDays},
		{timeName.MatchString(d.heading), 18e12, 22e12, compactDays},
		{monthName.MatchString(d.heading), 18e4, 22e4, func(v float64) float64 { return compactDays(100*v + 1) }},
		{dateName.MatchString(d.heading), 20_000, 60_000, func(v float64) float64 { return v - sheetDaysTo1970 }},
		{stampName.MatchString(d.heading), 5e8, 4e9, func(v float64) float64 { return v / secondsInDay }},
		{stampName.MatchString(d.heading), 5e11, 4e12, func(v float64) float64 { return v / 1000 / secondsInDay }},
		{false, 1000, 3000, yearDays},
	} {
		if !spelling.isLikely && !d.typeIsGiven {
			continue
		}
		if days := convertAll(d.Values, spelling.least, spelling.most, spelling.days); days != nil {
			return days
		}
	}
	return nil
}

// sheetDaysTo1970 is a spreadsheet's number for the first day of 1970.
const sheetDaysTo1970 = 25569

// convertAll returns nil unless every value that is not blank is in the range, and converts to a number.
func convertAll(values []float64, least, most float64, convert func(float64) float64) (days []float64) {
	for _, value := range values {
		day := value
		if !math.IsNaN(value) {
			day = convert(value)
			if value < least || value > most || math.IsNaN(day) {
				return nil
			}
		}
		days = append(days, day)
	}
	return days
}

func compactDays(value float64) float64 {
	if value != math.Floor(value) {
		return math.NaN()
	}
	return readDate(strconv.FormatFloat(value, 'f', 0, 64)).days[DayFirst]
}

// yearDays counts the days from 1970 to a year, which may have a fraction.
func yearDays(year float64) float64 {
	whole, fraction := math.Modf(year)
	return dayOf(int(whole), 1, 1) + 365*fraction
}
