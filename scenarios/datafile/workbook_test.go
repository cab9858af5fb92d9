package datafile

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/xuri/excelize/v2"
)

type sheetWriter struct {
	*excelize.File
	t     *testing.T
	sheet string
}

func (s sheetWriter) must(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s sheetWriter) fill(rows [][]string) {
	for i, cells := range rows {
		s.must(s.SetSheetRow(s.sheet, fmt.Sprint("A", i+1), &cells))
	}
}

func (s sheetWriter) set(cell string, values ...any) { s.must(s.SetSheetRow(s.sheet, cell, &values)) }

func (s sheetWriter) format(first, last, code string) {
	style, err := s.NewStyle(&excelize.Style{CustomNumFmt: &code})
	s.must(err)
	s.must(s.SetCellStyle(s.sheet, first, last, style))
}

// table writes the columns a and b from a row down.
func (s sheetWriter) table(top, rows int) {
	s.set(fmt.Sprint("A", top), "a", "b")
	for i := range rows {
		s.set(fmt.Sprint("A", top+1+i), 45322.625+float64(i), i%7)
	}
}

func workbookOf(t *testing.T, write func(sheetWriter)) string {
	s := sheetWriter{excelize.NewFile(), t, "Sheet1"}
	defer s.Close()
	write(s)
	content, err := s.WriteToBuffer()
	s.must(err)
	return content.String()
}

func TestDatesInASheetAreKnownByTheirFormat(t *testing.T) {
	for code, isDated := range map[string]bool{
		`[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`: true, `yyyy"年"m"月"d"日"`: true, "yyyy": true, "d-mmm": true, "m/d/yy": true,
		`0.0 "days"`: false, "[Red]0.00": false, "0.00E+00": false, "[h]:mm": false,
	} {
		c := mustRead(t, workbookOf(t, func(s sheetWriter) {
			s.table(1, 5)
			s.format("A2", "A6", code)
		}), Options{}).Table.Columns[0]
		if (c.Type == Dates) != isDated || isDated && asTime(c.Days[0]) != "2024-01-31 15:00:00" {
			t.Errorf("%s: %+v", code, c)
		}
	}
}

func TestUntidySheets(t *testing.T) {
	for _, c := range []struct {
		want, note string
		write      func(sheetWriter)
	}{
		{"header 3, 5 rows: a b", "line 1 was skipped", func(s sheetWriter) {
			s.set("A1", "Sales", 45322)
			s.format("B1", "B1", "yyyy-mm-dd")
			s.table(3, 5)
		}},
		{"header 1, 300 rows: a b late(dates)", "", func(s sheetWriter) {
			s.table(1, 300)
			s.set("C1", "late")
			s.set("C250", 45322)
			s.format("C250", "C250", "yyyy-mm-dd")
		}},
		{"header 1, 6 rows: a b", `the sheet "Data"`, func(s sheetWriter) {
			s.table(1, 5)
			index, err := s.NewSheet("Data")
			s.must(err)
			s.SetActiveSheet(index)
			s.must(s.SetSheetVisible("Sheet1", false))
			s.sheet = "Data"
			s.table(1, 6)
		}},
		{"header 1, 2000 rows: a b", "left out: XFD1, E9", func(s sheetWriter) {
			s.table(1, 2000)
			s.set("XFD1", "note")
			s.set("E9", 3)
		}},
	} {
		content := workbookOf(t, c.write)
		var f *File
		spent := allocated(func() { f = mustRead(t, content, Options{}) })
		checkNote(t, f, c.note)
		if got := outline(f.Table); got != c.want || spent > 30<<20 {
			t.Errorf("%s after %d bytes, want %s", got, spent, c.want)
		}
	}
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAWorkbookMayHaveBackslashesInItsPaths(t *testing.T) {
	f := mustRead(t, string(fixture(t, "backslash.xlsx")), Options{})
	if got := outline(f.Table); got != "header 1, 12 rows: area age price" {
		t.Error(got)
	}
}
