package datafile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// This file reads one date, however it is spelled. Libraries for this guess the order of day and month from each
// cell alone; here all the readings are kept, and the whole column decides.

// A moment is a cell's count of days since 1970 under each DateOrder: NaN where it is no date.
type moment struct {
	days      [YearFirst + 1]float64
	shortYear bool // it is three small numbers, such as 01/02/03
}

func momentOf(days float64) moment { return moment{days: [...]float64{days, days, days, days}} }

func isKnown(day float64) bool { return !math.IsNaN(day) }

func isDate(cell string) bool {
	m := readDate(cell)
	return slices.ContainsFunc(m.days[DayFirst:], isKnown)
}

const secondsInDay = 86400

var (
	clockPattern = regexp.MustCompile(`(?:^|[ _,]+|t|:)(?:at )?(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?` +
		` ?(?:([ap])\.?m\b\.?)? ?(?:z|utc|gmt|[a-z]{1,3}[sde]t)? ?(?:([-+])(\d\d):?(\d\d)?)?( \d{4})?$`)
	compactPattern = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)(?:[t_ ]?(\d\d)(\d\d)(\d\d)?z?)?$`)
	periodPattern  = regexp.MustCompile(`^(?:(\d{4})[-/ :]?([qmwh])(\d\d?)|([qh])(\d)[-/ ]?(\d{4}))$`)
	datePart       = regexp.MustCompile(`\d+|\pL+`)
)

var usualLayouts = map[int]string{len(time.DateOnly): time.DateOnly, len(time.DateTime): time.DateTime}

// readDate returns the date in a cell, which must be trimmed.
func readDate(cell string) moment {
	if len(cell) < 4 || len(cell) > 60 || !strings.ContainsAny(cell, "0123456789") {
		return momentOf(math.NaN())
	}
	if layout, isUsual := usualLayouts[len(cell)]; isUsual { // the quick way
		if t, err := time.Parse(layout, cell); err == nil {
			return momentOf(float64(t.Unix()) / secondsInDay)
		}
	}
	cell = strings.ToLower(plainSigns.Replace(cell))
	if p := compactPattern.FindStringSubmatch(cell); p != nil {
		return momentOf(dayOf(atoi(p[1]), atoi(p[2]), atoi(p[3])) + clockOf(atoi(p[4]), p[5], p[6]))
	}
	calendar, clock := cutClock(cell)
	if calendar == "" {
		return momentOf(clock)
	}
	m := readCalendar(calendar)
	for order := range m.days {
		m.days[order] += clock
	}
	return m
}

// cutClock takes the time of day, in days, from the end of a date. An offset turns it to universal time.
func cutClock(cell string) (calendar string, clock float64) {
	p := clockPattern.FindStringSubmatch(cell)
	if p == nil {
		return cell, 0
	}
	hour := atoi(p[1])
	if p[4] != "" {
		hour %= 12
	}
	if p[4] == "p" {
		hour += 12
	}
	offset := clockOf(atoi(p[6]), p[7], "")
	if p[5] == "-" {
		offset = -offset
	}
	return cell[:len(cell)-len(p[0])] + p[8], clockOf(hour, p[2], p[3]) - offset // Unix puts the year last
}

func clockOf(hour int, minute, second string) float64 {
	seconds := parse(strings.Replace(cmp.Or(second, "0"), ",", ".", 1))
	if atoi(minute) > 59 || seconds >= 61 {
		return math.NaN()
	}
	return (float64(3600*hour+60*atoi(minute)) + seconds) / secondsInDay
}

func readCalendar(text string) moment {
	if p := periodPattern.FindStringSubmatch(text); p != nil {
		return momentOf(periodOf(atoi(p[1]+p[6]), p[2]+p[4], atoi(p[3]+p[5])))
	}
	var numbers []string
	month, isFirst := 0, false
	for _, part := range datePart.FindAllString(text, -1) {
		switch {
		case unicode.IsDigit(rune(part[0])):
			numbers = append(numbers, part)
		case monthNumbers[part] != 0 && month == 0:
			month, isFirst = monthNumbers[part], numbers == nil
		case !slices.Contains(dateFillers, part):
			return momentOf(math.NaN())
		}
	}
	if month != 0 {
		return momentOf(namedDay(month, numbers, isFirst && strings.ContainsAny(text, "-'")))
	}
	if strings.ContainsAny(text, ":()<>$%+") || !strings.ContainsAny(text, "-/.\u5e74\ub144") {
		return momentOf(math.NaN())
	}
	return numberedDay(numbers)
}

// namedDay reads a date whose month is a word. Jan-24 is a month, as spreadsheets write it, but Jan 24 is a day.
func namedDay(month int, numbers []string, isMonthAndYear bool) float64 {
	const leapYear = 2000 // stands for a year that is not given
	switch {
	case len(numbers) == 1 && (len(numbers[0]) == 4 || isMonthAndYear):
		return dayOf(yearOf(numbers[0]), month, 1)
	case len(numbers) == 1:
		return dayOf(leapYear, month, atoi(numbers[0]))
	case len(numbers) == 2 && len(numbers[0]) == 4:
		return dayOf(yearOf(numbers[0]), month, atoi(numbers[1]))
	case len(numbers) == 2:
		return dayOf(yearOf(numbers[1]), month, atoi(numbers[0]))
	}
	return math.NaN()
}

func numberedDay(n []string) moment {
	switch {
	case len(n) == 2 && len(n[0]) == 4:
		return momentOf(dayOf(yearOf(n[0]), atoi(n[1]), 1))
	case len(n) == 2 && len(n[1]) == 4:
		return momentOf(dayOf(yearOf(n[1]), atoi(n[0]), 1))
	case len(n) != 3:
		return momentOf(math.NaN())
	case len(n[0]) == 4:
		return momentOf(dayOf(yearOf(n[0]), atoi(n[1]), atoi(n[2])))
	}
	m := moment{shortYear: len(n[2]) == 2}
	m.days[DayFirst] = dayOf(yearOf(n[2]), atoi(n[1]), atoi(n[0]))
	m.days[MonthFirst] = dayOf(yearOf(n[2]), atoi(n[0]), atoi(n[1]))
	m.days[YearFirst] = dayOf(yearOf(n[0]), atoi(n[1]), atoi(n[2]))
	return m
}

// periodOf returns the first day of a half-year, a quarter, a month or an ISO week.
func periodOf(year int, kind string, number int) float64 {
	if kind != "w" {
		return dayOf(year, (number-1)*map[string]int{"h": 6, "q": 3, "m": 1}[kind]+1, 1)
	}
	if number < 1 || number > 53 {
		return math.NaN()
	}
	sinceMonday := (int(time.Date(year, 1, 4, 0, 0, 0, 0, time.UTC).Weekday()) + 6) % 7
	return dayOf(year, 1, 4) + float64(7*(number-1)-sinceMonday)
}

// yearOf takes two digits to lie from 1969 to 2068, as POSIX does. It returns 0 for what is no year.
func yearOf(digits string) int {
	switch len(digits) {
	case 2:
		return 1969 + (atoi(digits)+31)%100
	case 4:
		return atoi(digits)
	}
	return 0
}

// dayOf counts days since 1970, or is NaN if the calendar has no such day.
func dayOf(year, month, day int) float64 {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1000 || year > 2999 || int(t.Month()) != month || t.Day() != day {
		return math.NaN()
	}
	return float64(t.Unix()) / secondsInDay
}

// atoi returns 0 for an empty string.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// monthNumbers has the names in English, German, French, Spanish, Italian, Portuguese and Dutch.
var monthNumbers = func() map[string]int {
	numbers := map[string]int{}
	for i, names := range []string{
		"january jan januar janvier janv enero ene gennaio gen janeiro januari",
		"february feb februar février févr febrero febbraio fevereiro fev februari",
		"march mar märz mär mrz mars marzo março maart mrt",
		"april apr avril avr abril abr aprile",
		"may mai mayo maggio mag maio mei",
		"june jun juni juin junio giugno giu junho",
		"july jul juli juillet juil julio luglio lug julho",
		"august aug août agosto ago augustus",
		"september sep sept septembre septiembre settembre set setembro",
		"october oct oktober okt octobre octubre ottobre ott outubro out",
		"november nov novembre noviembre novembro",
		"december dec dezember dez décembre déc diciembre dic dicembre dezembro",
	} {
		for name := range strings.FieldsSeq(names) {
			numbers[name] = i + 1
		}
	}
	return numbers
}()

// dateFillers are the words of a date that say nothing more.
var dateFillers = strings.Fields("monday tuesday wednesday thursday friday saturday sunday " +
	"mon tue tues wed thu thur thurs fri sat sun st nd rd th of de er \u5e74 \u6708 \u65e5 \ub144 \uc6d4 \uc77c")
