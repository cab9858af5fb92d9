package datafile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"
)

// parseWorkbook takes the sheet that was asked for, or else the first visible one that holds a table.
func (f *File) parseWorkbook(content []byte, options Options) error {
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: 2 * maxBytes})
	if err != nil {
		return fmt.Errorf("the workbook is damaged (%w)", err)
	}
	defer book.Close()
	markDateStyles(book)
	all := book.GetSheetList()
	sheets := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		if f.part != "" {
			return !strings.EqualFold(name, f.part)
		}
		visible, _ := book.GetSheetVisible(name)
		return !visible
	})
	first := fmt.Errorf("it has no sheet %q, only %s", f.part, strings.Join(all, ", "))
	if f.part == "" {
		first = fmt.Errorf("its sheets are all hidden; write FILE:SHEET for one of %s", strings.Join(all, ", "))
	}
	for i, name := range sheets {
		attempt, isCover, err := f.trySheet(book, name, options)
		if err == nil {
			if len(all) > 1 && f.part == "" {
				attempt.note("the sheet %q was read, of %d; write FILE:SHEET for another", name, len(all))
			}
			*f = attempt
			return nil
		}
		if i == 0 || !isCover {
			first = fmt.Errorf("sheet %q: %w", name, err)
		}
		if !isCover { // so its fault must not be passed over
			break
		}
	}
	return first
}

// trySheet also reports whether a sheet that cannot be read is only a cover page.
func (f *File) trySheet(book *excelize.File, name string, options Options) (attempt File, isCover bool, err error) {
	attempt.Path = f.Path
	cells, err := cellsOf(book, name)
	if err != nil {
		return attempt, false, err
	}
	text, err := attempt.sheetAsText(cells)
	if err != nil {
		return attempt, false, err
	}
	if err = attempt.parseTable(text, '\t', options); err == nil {
		return attempt, false, nil
	}
	// Choices that were made for a table must not lead to another sheet.
	return attempt, len(text) <= 1000 && new(File).parseTable(text, '\t', Options{Decimal: options.Decimal}) != nil, err
}

// markDateStyles gives every style of date one format that has a colon, and the other styles none. The library
// does not tell the style of a streamed cell, but now what the cell shows does.
func markDateStyles(book *excelize.File) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	codes := map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	general, dateAndTime := 0, 22
	for i, style := range book.Styles.CellXfs.Xf {
		book.Styles.CellXfs.Xf[i].NumFmtID = &general
		if style.NumFmtID != nil && isDateFormat(*style.NumFmtID, codes[*style.NumFmtID]) {
			book.Styles.CellXfs.Xf[i].NumFmtID = &dateAndTime
		}
	}
	book.Styles.NumFmts = nil
}

// isDateFormat takes the code of a custom format, or else the number of a built-in one.
func isDateFormat(id int, code string) bool {
	if code == "" {
		return id == 45 || id == 47 || slices.ContainsFunc([][2]int{{14, 22}, {27, 36}, {50, 58}, {71, 81}},
			func(span [2]int) bool { return id >= span[0] && id <= span[1] })
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	has := func(kind string) bool {
		return slices.ContainsFunc(sections[0].Items, func(t nfp.Token) bool { return t.TType == kind })
	}
	return len(sections) > 0 && has(nfp.TokenTypeDateTimes) && !has(nfp.TokenTypeElapsedDateTimes)
}
