package files

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// This file is the part of the import preview that shows the reader's guesses, and corrects them.

// A reading is the outcome of a request. Its error is not the job's, since it may call for a question.
type reading struct {
	*scenarios.Import
	err error
}

func (f *Files) read(request scenarios.Request, then func(reading)) {
	state.Enqueue(f.jobs, "Reading the data", func(context.Context) (reading, error) {
		files, err := request.Read()
		return reading{files, err}, nil
	}, then)
}

// canCorrect reports whether the table is text or a sheet. Arrays leave nothing to guess.
func (im *importer) canCorrect() bool { return im.table != nil && im.files.Sources[0].Arrays == nil }

// correct reads the file again with a change to the request. If that fails, the preview stays as it was, and says why.
func (im *importer) correct(change func(*scenarios.Request)) {
	change(&im.asked)
	request := im.asked
	im.pending++
	im.update()
	im.owner.read(request, func(r reading) {
		im.pending--
		switch {
		case errors.Is(r.err, datafile.ErrDecimalMark) && request.Decimal == "":
			im.Hide()
			im.owner.askDecimalMark(request, r.err)
		case r.err != nil:
			im.asked, im.refusal = im.files.Request, widgets.Capitalised(widgets.WithoutFlags(r.err))
			im.asked.Target, im.asked.Columns = "", nil
			im.take(im.files)
		default:
			im.take(r.Import)
		}
	})
}

// headerLines returns 0, for none, and the lines down to a few rows into the data.
func (im *importer) headerLines() (lines []int) {
	const intoData = 10
	for line := range int(im.table.Lines[min(intoData, im.table.Rows()-1)]) + 1 {
		lines = append(lines, line)
	}
	return lines
}

func headerTitle(line int) string {
	if line == 0 {
		return "No line names the columns"
	}
	return "Line " + strconv.Itoa(line) + " names the columns"
}

func (im *importer) onHeader(line int) {
	im.correct(func(r *scenarios.Request) {
		r.Header, r.Types = strconv.Itoa(line), nil // the types were given by the old names
		if line == 0 {
			r.Header = "none"
		}
	})
}

var (
	dateOrders = []string{"day-first", "month-first", "year-first"}
	dateTitles = []string{"The day comes first", "The month comes first", "The year comes first"}
)

func (im *importer) onDates(i int) {
	im.correct(func(r *scenarios.Request) { r.Dates = dateOrders[i] })
}

// openDates returns a column whose dates could be read either way, or nil.
func (im *importer) openDates() *datafile.Column {
	if i := slices.IndexFunc(im.table.Columns, func(c *datafile.Column) bool { return c.NeedsDateOrder }); i >= 0 {
		return im.table.Columns[i]
	}
	return nil
}

// guesses returns the labels and the controls of the header and, once that has been in question, the dates.
func (im *importer) guesses() []fyne.CanvasObject {
	widgets.ShowChoice(im.header, widgets.Names(im.headerLines(), headerTitle), headerTitle(im.table.HeaderLine))
	controls := []fyne.CanvasObject{widget.NewLabel("Header"), im.header}
	answer := ""
	if i := slices.Index(dateOrders, im.files.Dates); i >= 0 {
		answer = dateTitles[i]
	} else if im.openDates() == nil {
		return controls
	}
	im.dates.PlaceHolder = "Day or month first?"
	widgets.ShowChoice(im.dates, dateTitles, answer)
	return append(controls, widget.NewLabel("Dates"), im.dates)
}

var kinds = []string{"number", "category", "date", "ignored"}

// kindOf returns one of kinds, or else what the reader has found that the user cannot ask for.
func kindOf(c *datafile.Column) string {
	if c.Type == datafile.Words && c.Labels == nil {
		return "text"
	}
	return map[datafile.Type]string{
		datafile.Numbers: "number", datafile.Words: "category", datafile.Dates: "date",
		datafile.Index: "row labels", datafile.Empty: "empty", datafile.Ignored: "ignored",
	}[c.Type]
}

func (im *importer) onKind(c *datafile.Column, kind string) {
	if kind == kindOf(c) {
		return
	}
	im.correct(func(r *scenarios.Request) {
		isEarlier := func(given string) bool { return given[:strings.LastIndexByte(given, '=')] == c.Name }
		r.Types = append(slices.DeleteFunc(slices.Clone(r.Types), isEarlier), c.Name+"="+kind)
	})
}
