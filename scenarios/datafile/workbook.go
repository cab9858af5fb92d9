package datafile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// parseZip reads a workbook or NumPy's .npz, and returns the part that is still to be chosen.
func (f *File) parseZip(content []byte, part string, options Options) (string, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return "", fmt.Errorf("the file is damaged (%w)", err)
	}
	unpacked := 0.0
	for _, member := range archive.File {
		unpacked += float64(member.UncompressedSize64)
	}
	if unpacked > 2*maxBytes {
		return "", fmt.Errorf("it would unpack to %.0f MB, past the limit of %d MB", unpacked/(1<<20), 2*maxBytes>>20)
	}
	if slices.ContainsFunc(archive.File, func(m *zip.File) bool { return m.Name == "xl/workbook.xml" }) {
		return "", guarded(func() error { return f.parseWorkbook(content, part, options) })
	}
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray {
			return "", errors.New("this archive is neither an .xlsx workbook nor NumPy's .npz; " +
				"save the data as one of those, or as CSV")
		}
		stream, err := member.Open()
		if err == nil {
			err = cmp.Or(f.addNPY(name, stream, int64(member.UncompressedSize64)), drain(stream))
		}
		if err != nil {
			return "", fmt.Errorf("%s: %w", name, err)
		}
	}
	return part, nil
}

// parseWorkbook takes the named sheet, or else the first that holds a table.
func (f *File) parseWorkbook(content []byte, sheet string, options Options) error {
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: 2 * maxBytes})
	if err != nil {
		return fmt.Errorf("the workbook is damaged (%w)", err)
	}
	defer book.Close()
	all := book.GetSheetList()
	sheets := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		return sheet != "" && !strings.EqualFold(name, sheet)
	})
	first := fmt.Errorf("it has no sheet %q, only %s", sheet, strings.Join(all, ", "))
	for i, name := range sheets {
		attempt := File{Path: f.Path}
		text, err := sheetAsText(book, name)
		if err == nil {
			err = attempt.parseTable(string(text), '\t', options)
		}
		if err == nil {
			*f = attempt
			if len(sheets) > 1 {
				f.note("the sheet %q was read, of %d; write FILE:SHEET for another", name, len(sheets))
			}
			return nil
		}
		if i == 0 || len(text) > 1000 {
			first = fmt.Errorf("sheet %q: %w", name, err)
		}
		if len(text) > 1000 { // more than a cover page, so its fault must not be passed over
			break
		}
	}
	return first
}

var oneCell = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ", `"`, `""`)

// sheetAsText has a line for each row, with every number at full precision. A
// date is stored as a number too, so its column is known by how the sheet shows it.
func sheetAsText(book *excelize.File, sheet string) ([]byte, error) {
	const sampled = 100
	shown, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer shown.Close()
	raw, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer raw.Close()

	var text bytes.Buffer
	dated, widest := map[int]bool{}, 0
	for row := 0; raw.Next(); row++ {
		cells, err := raw.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		if row < sampled && shown.Next() {
			formatted, _ := shown.Columns()
			for j, cell := range formatted[:min(len(formatted), len(cells))] {
				if cell != cells[j] && isDate(cell) {
					dated[j] = true
				}
			}
		}
		// A row that ends in blanks must be as wide as the rest.
		widest = max(widest, len(cells))
		if len(cells) > 0 {
			cells = append(cells, make([]string, widest-len(cells))...)
		}
		writeRow(&text, cells, dated)
		text.WriteString("\n")
		if text.Len() > maxBytes || row > excelize.TotalRows {
			return nil, fmt.Errorf("the sheet is past the limit of %d MB of text", maxBytes>>20)
		}
	}
	return text.Bytes(), raw.Error()
}

func writeRow(text *bytes.Buffer, cells []string, dated map[int]bool) {
	for j, cell := range cells {
		if dated[j] {
			cell = asDate(cell)
		}
		if j > 0 {
			text.WriteByte('\t')
		}
		if strings.ContainsAny(cell, "\t\n\r\"") {
			cell = `"` + oneCell.Replace(cell) + `"`
		}
		text.WriteString(cell)
	}
}

// asDate writes a sheet's count of days as a date, and leaves anything else.
func asDate(cell string) string {
	days, err := strconv.ParseFloat(cell, 64)
	moment, dateErr := excelize.ExcelDateToTime(days, false)
	if err != nil || dateErr != nil {
		return cell
	}
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}
