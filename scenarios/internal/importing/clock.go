package importing

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/datafile"
)

// This file finds the time of each row of a table.

// A clock is a time for each row, or NaN. It has none while the order of day and month is open.
type clock struct {
	name  string // quoted
	times []float64
}

var timeName = regexp.MustCompile(`(?i)^[tx]$|time|(^|[^\pL])(date|datum|year|yr|quarter|month|week|day|hour|` +
	`minute|second|sec|ms|period|step|epoch|jahr|monat|zeit|année|año|ano|anno)s?($|[^\pL])`)

func isNamedAsTime(c *datafile.Column) bool {
	return c.Type == datafile.Numbers && timeName.MatchString(c.Name)
}

func clockOf(c *datafile.Column) clock {
	if c.Type == datafile.Dates {
		return clock{strconv.Quote(c.Name), c.Days}
	}
	return clock{strconv.Quote(c.Name), c.Values}
}

func isTimeOfDay(c *datafile.Column) bool {
	return c.Days != nil && !slices.ContainsFunc(c.Days, func(day float64) bool { return day < 0 || day > 1 })
}

// dateClock takes the first column of dates that is in order, or else the first. A column that holds only the time
// of day is added to it.
func dateClock(t *datafile.Table) (_ clock, found bool) {
	var dates, hours []clock
	for _, c := range t.Columns {
		switch {
		case isTimeOfDay(c):
			hours = append(hours, clockOf(c))
		case c.Type == datafile.Dates:
			dates = append(dates, clockOf(c))
		}
	}
	if dates == nil {
		dates, hours = hours, nil
	}
	if dates == nil {
		return clock{}, false
	}
	rows := allRows(t)
	c := dates[max(slices.IndexFunc(dates, func(c clock) bool { return c.paceIn(rows).isInOrder() }), 0)]
	if hours != nil && c.repeats() {
		c = clock{c.name + " and " + hours[0].name, floats.AddTo(make([]float64, t.Rows()), c.times, hours[0].times)}
	}
	return c, true
}

func (c clock) repeats() bool {
	return len(slices.Compact(slices.Sorted(slices.Values(c.times)))) < len(c.times)
}

// A pace is the least and the greatest step in time from one row to the next.
type pace struct {
	least, most float64
	untimed     int // rows that have no time
}

// paceIn measures the steps between some rows. A step over rows that have no time is divided evenly among them.
func (c clock) paceIn(rows []int) pace {
	p, previous := pace{least: math.Inf(1), most: math.Inf(-1)}, -1
	for i, row := range rows {
		if c.times == nil || math.IsNaN(c.times[row]) {
			p.untimed++
			continue
		}
		if previous >= 0 {
			step := (c.times[row] - c.times[rows[previous]]) / float64(i-previous)
			p.least, p.most = min(p.least, step), max(p.most, step)
		}
		previous = i
	}
	return p
}

func (p pace) isForwards() bool  { return p.least >= 0 && p.most > 0 }
func (p pace) isBackwards() bool { return p.most <= 0 && p.least < 0 }
func (p pace) isInOrder() bool   { return p.isForwards() || p.isBackwards() }
func (p pace) isStrict() bool    { return p.isInOrder() && p.least != 0 && p.most != 0 }

// sizes returns the least and the greatest step of rows that are in order, whichever way they run.
func (p pace) sizes() (least, most float64) {
	return min(math.Abs(p.least), math.Abs(p.most)), max(math.Abs(p.least), math.Abs(p.most))
}

// isEven allows steps to differ by a fifth, so that months count as even.
func (p pace) isEven() bool {
	least, most := p.sizes()
	return most <= 1.2*least
}
