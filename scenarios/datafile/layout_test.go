package datafile

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestTheHeaderIsFound(t *testing.T) {
	const (
		body     = "1.5,20,300\n2.5,10,700\n0.5,40,200\n4.5,30,100\n"
		labelled = "N,1.5,20,3\nS,2.5,10,7\nE,0.5,40,2\nW,4.5,30,1\n"
		series   = "date,level\n2024-01-01,6\n2024-01-02,5\n2024-01-03,7\n2024-01-04,8\n2024-01-05,2\n"
	)
	for _, c := range [][2]string{
		{"region,2019,2020,2021\n" + labelled, "header 1, 4 rows: region(text) 2019 2020 2021"},
		{"Sales\n\nregion,2020,2010,1995\n" + labelled, "header 3, 4 rows: region(text) 2020 2010 1995"},
		{"2019,2020,2021\n" + body, "header 1, 4 rows: 2019 2020 2021"},
		{"People,by region,thousands,\nr,2019,2020,2021\n" + labelled, "header 2, 4 rows: r(text) 2019 2020 2021"},
		{"r,2019,2020,2021\nN,2100,1900,2000\nS,1800,2150,2030\n", "header 1, 2 rows: r(text) 2019 2020 2021"},
		{"sample,400,410,420\n" + labelled, "header 1, 4 rows: sample(text) 400 410 420"},
		{",7,3,5\n" + labelled, "header 1, 4 rows: column 1(a row index) 7 3 5"},
		{`"1","2","3"` + "\n" + body, "header 1, 4 rows: 1 2 3"},
		{"\"y\"\n\"1\" 5\n\"2\" 3\n\"3\" 4\n", "header 1, 3 rows: column 1(a row index) y"},
		{"C,1,2,3\n" + labelled, "header 0, 5 rows: column 1(text) column 2 column 3 column 4"},
		{"2001,2002\n1990,1995\n2003,2010\n", "header 0, 3 rows: column 1 column 2"},
		{"a,b,c\nm2,years,GBP\n" + body, "header 1, 4 rows: a b c"},
		{"a,b,c\nfathoms,stones,bushels\n" + body, "header 1, 4 rows: a b c"},
		{"a,b,c\n,(s),[kg]\n" + body, "header 1, 4 rows: a b c"},
		{"a,b,c\n-,,-\n" + body, "header 1, 4 rows: a b c"},
		{"t,speed\ns,m/s\n1,2\n3,5\n4,4\n", "header 1, 3 rows: t speed"},
		{"size,size,cost\na,b,c\n" + body, "header 2, 4 rows: a b c"},
		{"Report,2024,\na,b,c\n" + body, "header 2, 4 rows: a b c"},
		{"River level,\n,\n" + series, "header 3, 5 rows: date(dates) level"},
		{"Station,42\nHeight,51.5\n" + series, "header 3, 5 rows: date(dates) level"},
		{strings.Repeat("# remark\n", 300) + series, "header 301, 5 rows: date(dates) level"},
		{"a,b,c\n" + body + "Source: a survey, 2020\n", "header 1, 4 rows: a b c"},
		{"rownames,a\n4,1\n8,3\n10,2\n", "header 1, 3 rows: rownames(a row index) a"},
		{"a,PatientID,grid\n4,71,1\n8,33,2\n9,52,3\n", "header 1, 3 rows: a PatientID(a row index) grid"},
	} {
		if got := outline(mustRead(t, c[0], Options{}).Table); got != c[1] {
			t.Errorf("%.60q: %s, want %s", c[0], got, c[1])
		}
	}
}

func TestTheHeaderCanBeChosen(t *testing.T) {
	const text = "Title\n2019,2020\n1,5\n3,4\n2,9\n"
	for line, want := range map[int]string{
		0:        "header 2, 3 rows: 2019 2020",
		3:        "header 3, 2 rows: 1 5",
		NoHeader: "header 0, 4 rows: column 1 column 2",
	} {
		f := mustRead(t, text, Options{Header: line, Decimal: '.'})
		checkNote(t, f, "above the data")
		if got := outline(f.Table); got != want {
			t.Errorf("with %d: %s, want %s", line, got, want)
		}
	}
	checkRefusal(t, text, Options{Header: 9}, "line 9 is blank or past the end")
	checkRefusal(t, text, Options{Header: 5}, "no rows")
}

func TestOneColumnWithDecimalCommasIsAskedAbout(t *testing.T) {
	const text = "level\n7,5\n2,25\n4,5\n"
	if _, err := readContent(t, text, Options{}); !errors.Is(err, ErrDecimalMark) {
		t.Errorf("got %v", err)
	}
	if got := fmt.Sprint(mustRead(t, text, Options{Decimal: ','}).Table.Columns[0].Values); got != "[7.5 2.25 4.5]" {
		t.Errorf("got %s", got)
	}
}

func TestQuotesLoseNoRows(t *testing.T) {
	for _, c := range []struct{ second, fourth, want, note string }{
		{`"Big" sale`, "d", `"Big" sale`, "line 3 was read with a stray quote"},
		{`"open`, "d", `"open`, "line 3 was read with a stray quote"},
		{`"open`, `12"`, `"open`, "line 3 was read with a stray quote"},
		{`"`, `"`, `"`, "lines 3, 5 were read with a stray quote"},
		{`"open`, `"d, e"`, `"open`, "line 3"},
		{`"a ""b"", c"`, "d", `a "b", c`, ""},
		{`"a \"b\", c"`, "d", `a "b", c`, ""},
		{`"a "b" c, d"`, "d", `a "b" c, d`, ""},
		{"\"two\nlines, 3\"", "d", "two lines, 3", "lines 3 to 4 were read as one row"},
	} {
		f := mustRead(t, fmt.Sprintf("x,y,name\n1,2,a\n3,4,%s\n5,6,c\n7,8,%s\n9,0,e\n", c.second, c.fourth), Options{})
		checkNote(t, f, c.note)
		if columns := f.Table.Columns; fmt.Sprint(columns[0].Values) != "[1 3 5 7 9]" || columns[2].Text(1) != c.want {
			t.Errorf("%+v: %v and %q", c, columns[0].Values, columns[2].Text(1))
		}
	}
	checkRefusal(t, "x,name\n1,a\n2,\"b, c\n3,d\n4,e\n", Options{}, "have 2; it has a quote")
}
