package files

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

func TestThePreviewCorrectsTheHeaderAndTheTypes(t *testing.T) {
	b, text := open(t), "zip,note,age,price\ncode,text,years,GBP\n"
	for i := range 12 {
		text += fmt.Sprintf("%d,n%d,%d,%d\n", 10+i%3, i, i*i%7, 100+50*(i%3%2)+i%2)
	}
	b.drop("t.csv", text)
	im := b.importer
	im.header.SetSelected(headerTitle(2))
	if !im.Buttons[2].Disabled() || im.table.HeaderLine != 1 {
		t.Error("Run is allowed before the file has been read again")
	}
	b.Settle()
	im.grid.Select(widget.TableCellID{Row: 2})
	im.onKind(im.table.Columns[1], "date")
	b.Settle()
	if !strings.Contains(im.message.String(), "holds no dates") || im.Buttons[2].Disabled() {
		t.Errorf("the preview says %q", im.message)
	}
	im.onKind(im.table.Columns[0], "ignored")
	im.onKind(im.table.Columns[0], "category")
	b.Settle()
	test.Tap(im.Buttons[2])
	b.Until(func() bool { return b.Frame().Finished })
	origin := b.Experiment().Origin
	if origin.Header != "2" || !slices.Equal(origin.Types, []string{"code=category"}) ||
		!strings.Contains(b.Report().Text(), "1 of 3 columns (code=11)") {
		t.Errorf("%+v gives %q", origin.Request, b.Report().Text())
	}
}

func TestThePreviewAsksWhetherTheDayComesFirst(t *testing.T) {
	b := open(t)
	b.drop("t.csv", "date,y\n01/05/2024,1\n01/04/2024,2\n01/03/2024,4\n01/02/2024,4\n01/01/2024,9\n")
	im := b.importer
	if !im.Buttons[2].Disabled() || !strings.Contains(im.message.String(), "the day or the month first") {
		t.Fatalf("the preview says %q", im.message)
	}
	im.dates.SetSelectedIndex(0)
	b.Settle()
	test.Tap(im.Buttons[2])
	b.Until(func() bool { return b.Experiment().Origin != nil })
	if origin := b.Experiment().Origin; origin.Dates != "day-first" || !origin.Scaling.Reversed {
		t.Errorf("%+v", origin)
	}
}
