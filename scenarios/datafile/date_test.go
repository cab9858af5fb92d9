package datafile

import (
	"math"
	"strings"
	"testing"
	"time"
)

func asTime(days float64) string {
	moment := time.Unix(int64(math.Round(days*secondsInDay)), 0).UTC()
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

func TestEverySpellingOfADateIsRead(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-01-31": {
			"2024-01-31", "2024/1/31", "2024.01.31", "31.01.2024", "01/31/2024", "1/31/24", "31-Jan-24", "31JAN2024",
			"Jan 31, 2024", "Wednesday, January 31st, 2024", "31. Januar 2024", "31 de enero de 2024", "2024年1月31日",
			"20240131", "45322", "1706659200", "2024-01-31 12:00 AM",
		},
		"2024-04-01": {"2024-04", "4/2024", "Apr 2024", "Apr-24", "2024Q2", "Q2 2024", "2024M04", "2024-W14", "202404"},
		"2024-01-31 15:04:00": {
			"2024-01-31 15:04", "2024-01-31T15:04:00Z", "2024-01-31T16:04:00.000+01:00", "1/31/2024 3:04 PM",
			"20240131T150400", "202401311504", "Wed Jan 31 15:04:00 UTC 2024", "Wed, 31 Jan 2024 10:04:00 -0500",
		},
		"1970-01-01 09:30:00": {"9:30", "09:30:00"},
	} {
		for _, spelling := range spellings {
			c := mustRead(t, "date\ty\n"+strings.Repeat(spelling+"\t1\n", 3), Options{}).Table.Columns[0]
			if c.Type != Dates || len(c.Days) != 3 || asTime(c.Days[0]) != want {
				t.Errorf("%q was read as %v, %v; want %s", spelling, c.Type, c.Days, want)
			}
		}
	}
	for _, other := range []string{"1.2.3", "10-14", "2024-02-30", "May", "item 12", "555-12-3456", "12:75"} {
		if isDate(other) {
			t.Errorf("%q was taken for a date", other)
		}
	}
}

func TestDayAndMonthAreNeverGuessed(t *testing.T) {
	const text = "when,y\n01/02/03,1\n01/03/03,2\n"
	f := mustRead(t, text, Options{})
	checkNote(t, f, "the day or the month first")
	if c := f.Table.Columns[0]; c.Type != Dates || !c.NeedsDateOrder || c.Days != nil {
		t.Errorf("%+v", c)
	}
	wanted := map[DateOrder]string{DayFirst: "2003-02-01", MonthFirst: "2003-01-02", YearFirst: "2001-02-03"}
	for order, want := range wanted {
		c := mustRead(t, text, Options{DateOrder: order}).Table.Columns[0]
		if c.NeedsDateOrder || asTime(c.Days[0]) != want {
			t.Errorf("with order %d: %+v", order, c)
		}
	}
	settled := mustRead(t, text+"13/03/03,3\n,4\nsoon,5\n", Options{DateOrder: MonthFirst})
	checkNote(t, settled, "was read as 1 February 2003")
	checkNote(t, settled, `line 6 has "soon"`)
}
