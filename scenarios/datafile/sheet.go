package datafile

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// This file turns a sheet into text, with a line for each row, so that one reader serves for both.

// A sheetCell is one that is not blank. Rows and columns count from 0.
type sheetCell struct {
	row, column int32
	text        string
}

// cellsOf returns a sheet's cells, with every number at full precision and every date written out.
func cellsOf(book *excelize.File, sheet string) (cells []sheetCell, _ error) {
	raw, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer raw.Close()
	shown, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer shown.Close()
	properties, _ := book.GetWorkbookProps() // a book without them counts from 1900
	dates := sheetDates{shown: shown, dated: map[int]bool{}}
	dates.from1904 = properties.Date1904 != nil && *properties.Date1904
	spanned := 0
	for row := 0; raw.Next(); row++ {
		values, err := raw.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		spanned += len(values)
		if spanned > maxEntries || row > excelize.TotalRows {
			return nil, fmt.Errorf("by row %d, which has %d columns, it is past the limit of %d million cells",
				row+1, len(values), maxEntries/1_000_000)
		}
		dates.writeOut(row, values)
		for column, text := range values {
			if text != "" {
				cells = append(cells, sheetCell{int32(row), int32(column), text})
			}
		}
	}
	return cells, raw.Error()
}

// sheetDates tells dates from other numbers, which are stored alike, by how the sheet shows them. That is slow, so
// past the first rows a cell is taken to be like the last one looked at in its column.
type sheetDates struct {
	shown    *excelize.Rows
	passed   int          // rows of shown
	dated    map[int]bool // for each column that has had a number
	from1904 bool
}

func (d *sheetDates) writeOut(row int, values []string) {
	const firstRows = 200
	var formatted []string
	for column, value := range values {
		if value == "" || math.IsNaN(parse(value)) {
			continue
		}
		if _, known := d.dated[column]; row < firstRows || !known {
			if formatted == nil {
				formatted = d.show(row)
			}
			d.dated[column] = column < len(formatted) && strings.Contains(formatted[column], ":")
		}
		if d.dated[column] {
			values[column] = d.asDate(value)
		}
	}
}

func (d *sheetDates) show(row int) []string {
	for d.passed <= row && d.shown.Next() {
		d.passed++
	}
	formatted, _ := d.shown.Columns() // the raw values of this row were read without fault
	return formatted
}

// asDate writes a sheet's count of days as a date, or as a time if it is less than a day.
func (d *sheetDates) asDate(value string) string {
	days := parse(value)
	whole, fraction := math.Modf(days)
	date, err := excelize.ExcelDateToTime(whole, d.from1904)
	if err != nil {
		return value
	}
	date = date.Add(time.Duration(fraction * secondsInDay * float64(time.Second))).Round(time.Millisecond)
	if days < 1 {
		return date.Format("15:04:05.999")
	}
	return strings.TrimSuffix(date.Format("2006-01-02 15:04:05.999"), " 00:00:00")
}

// tableWidth leaves out what lies past an empty column, if that is a few stray cells or is far away.
func tableWidth(cells []sheetCell) int {
	const farAway = 50
	counts := []int{0}
	for _, c := range cells {
		counts = append(counts, make([]int, max(int(c.column)+1-len(counts), 0))...)
		counts[c.column]++
	}
	fullest := slices.Max(counts)
	width := slices.Index(counts, fullest) + 1
	for column := width; column < len(counts); column++ {
		gap := column - width
		if counts[column] > 0 && (gap == 0 || gap < farAway && 4*counts[column] > fullest) {
			width = column + 1
		}
	}
	return width
}

var oneCell = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ", `"`, `""`)

func (f *File) sheetAsText(cells []sheetCell) (string, error) {
	width := tableWidth(cells)
	cells = f.withoutStrays(cells, width)
	var text strings.Builder
	line := make([]string, width)
	lines, filled := 0, 0
	for i, c := range cells {
		line[c.column] = c.text
		if strings.ContainsAny(c.text, "\t\n\r\"") {
			line[c.column] = `"` + oneCell.Replace(c.text) + `"`
		}
		if i+1 < len(cells) && cells[i+1].row == c.row {
			continue
		}
		text.WriteString(strings.Repeat("\n", int(c.row)-lines) + strings.Join(line, "\t") + "\n")
		clear(line)
		lines, filled = int(c.row)+1, filled+1
		if filled*width > maxEntries {
			return "", f.checkRoom(float64(filled), float64(width))
		}
		if text.Len() > maxBytes {
			return "", fmt.Errorf("the sheet is past the limit of %d MB of text", maxBytes>>20)
		}
	}
	return text.String(), nil
}

// withoutStrays drops the cells past the table's width, and names them in a note.
func (f *File) withoutStrays(cells []sheetCell, width int) []sheetCell {
	const mostNamed = 10
	var names []string
	strays, lastRow := 0, int32(0)
	cells = slices.DeleteFunc(cells, func(c sheetCell) bool {
		if int(c.column) < width {
			return false
		}
		strays, lastRow = strays+1, c.row
		if strays <= mostNamed {
			name, _ := excelize.CoordinatesToCellName(int(c.column)+1, int(c.row)+1) // it came from the sheet
			names = append(names, name)
		}
		return true
	})
	if strays > mostNamed {
		names = append(names, fmt.Sprintf("and %d more down to row %d", strays-mostNamed, lastRow+1))
	}
	if strays > 0 {
		f.note("cells that lie apart from the table were left out: %s", strings.Join(names, ", "))
	}
	return cells
}
