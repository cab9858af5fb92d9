package datafile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

func readContent(t *testing.T, content string, options Options) (*File, error) {
	path := filepath.Join(t.TempDir(), "data")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path, options)
}

const clean = "größe,rooms,price\n61.5,2,1200.25\n144.125,5,4096\n44,1,-895.5\n111.3,4,30710.75\n"

func checkClean(t *testing.T, f *File, named bool, note string) {
	t.Helper()
	want := map[string][]float64{
		"größe": {61.5, 144.125, 44, 111.3},
		"rooms": {2, 5, 1, 4}, "price": {1200.25, 4096, -895.5, 30710.75},
	}
	columns := f.Table.Numeric()
	if len(columns) != 3 {
		t.Fatalf("%d columns of numbers, with notes %q", len(columns), f.Notes)
	}
	for j, name := range []string{"größe", "rooms", "price"} {
		if c := columns[j]; !slices.Equal(c.Values, want[name]) || named && c.Name != name {
			t.Errorf("%q holds %v, want %q with %v", c.Name, c.Values, name, want[name])
		}
	}
	if notes := strings.Join(f.Notes, "; "); !strings.Contains(notes, note) || note == "" && notes != "" {
		t.Errorf("the notes are %q, want %q", notes, note)
	}
}

func TestTablesAsPeopleSaveThemReadAsTheCleanOne(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	in := func(e encoding.Encoding) string {
		text, _ := e.NewEncoder().String(clean)
		return text
	}
	prefixed := func(header, format string) string {
		lines := strings.SplitAfter(clean, "\n")
		for row := 1; row <= 4; row++ {
			lines[row] = fmt.Sprintf(format, row) + lines[row]
		}
		return header + strings.Join(lines, "")
	}
	_, headless, _ := strings.Cut(clean, "\n")
	for name, c := range map[string]struct{ text, note string }{
		"clean":                 {text: clean},
		"byte-order mark":       {text: "\ufeff" + clean},
		"UTF-16":                {text: in(utf.UTF16(utf.LittleEndian, utf.UseBOM))},
		"UTF-16, big, unmarked": {text: in(utf.UTF16(utf.BigEndian, utf.IgnoreBOM))},
		"Windows-1252":          {in(charmap.Windows1252), "Windows-1252"},
		"decomposed accents":    {text: swap("ö", "o\u0308")},
		"CRLF":                  {text: swap("\n", "\r\n")},
		"CR":                    {text: swap("\n", "\r")},
		"no last line end":      {text: strings.TrimSpace(clean)},
		"tabs":                  {text: swap(",", "\t")},
		"white space":           {text: swap(",", "   ", "\n", " \n ")},
		"stray spaces":          {text: swap(",", " ,\u00a0", "\n", " \n")},
		"quoted":                {text: `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\n\""), `"`)},
		"decimal commas":        {text: swap(",", ";", ".", ",")},
		"declared separator":    {"sep=;\n" + swap(",", ";"), "line 1"},
		"thousands by commas": {
			swap("1200.25", `"1,200.25"`, "4096", `"4,096"`, "30710.75", `"30,710.75"`), "thousands",
		},
		"thousands by points": {
			swap("1200.25", "1.200,25", "4096", "4.096", "30710", "30.710", ",", ";", ".", ","), "thousands",
		},
		"thousands by spaces":     {text: swap("1200", "1\u202f200", "4096", "4 096", "30710", "30'710", ",", ";")},
		"signs and wide digits":   {text: swap("-", "−", "44,", "４４,")},
		"minus sign last":         {text: swap("-895.5", "895.5-")},
		"currency":                {swap("1200", "$1200", "-895.5", "($895.5)"), "currency"},
		"blank rows":              {text: "\n" + swap("\n", "\n\n,,\n")},
		"trailing separator":      {swap("\n", ",\n"), "column 4 is empty"},
		"title":                   {"Houses sold\n\n" + clean, "Houses sold"},
		"padded title":            {"Houses sold,,\n,,\n" + clean, "Houses sold"},
		"total":                   {prefixed("town,", "T%d,") + "Total,1,2,3\n", "Total"},
		"NumPy's header":          {text: "# " + swap(",", " ")},
		"no header":               {text: headless},
		"pandas index":            {text: prefixed(",", "%d,")},
		"pandas index, reread":    {text: prefixed("Unnamed: 0,", "%d,")},
		"R's write.csv":           {text: prefixed(`"",`, `"%d",`)},
		"R's write.table":         {text: strings.ReplaceAll(prefixed("", `"%d",`), ",", " ")},
		"dates and text":          {text: prefixed("sold,town,", `2024-01-0%d,"Paris, Texas",`)},
		"dates as a sheet counts": {text: prefixed("Sale date,", "4530%d,")},
		"dates written as digits": {text: prefixed("date,", "2024010%d,")},
	} {
		t.Run(name, func(t *testing.T) {
			f, err := readContent(t, c.text, Options{})
			if err != nil {
				t.Fatal(err)
			}
			checkClean(t, f, c.text != headless, c.note)
		})
	}
}

func TestAWorkbookKeepsFullPrecisionAndSkipsItsCover(t *testing.T) {
	f, err := Read("testdata/book.xlsx", Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkClean(t, f, true, `the sheet "Data"`)
	if f.Table.Columns[0].Type != Dates {
		t.Errorf("the dates were read as %v", f.Table.Columns[0].Type)
	}
	_, err = Read("testdata/book.xlsx:Sales", Options{})
	if err == nil || !strings.Contains(err.Error(), "only Sheet, Data") {
		t.Errorf("a missing sheet gave %v", err)
	}
}

func TestAnAmbiguousMarkIsAskedAbout(t *testing.T) {
	const text = "a\tb\n1,234\t5\n2,500\t6\n"
	_, err := readContent(t, text, Options{})
	if !errors.Is(err, ErrDecimalMark) || !strings.Contains(err.Error(), `line 2 is ambiguous: the comma in "1,234"`) {
		t.Errorf("got %v", err)
	}
	for mark, want := range map[byte]float64{'.': 1234, ',': 1.234} {
		if f, err := readContent(t, text, Options{Decimal: mark}); err != nil || f.Table.Columns[0].Values[0] != want {
			t.Errorf("with %c: %v", mark, err)
		}
	}
}

func TestFaultyCellsAreNamed(t *testing.T) {
	for cell, want := range map[string]string{
		"": "is blank", "NaN": `holds "NaN"`, "#N/A": `holds "#N/A"`,
		"-inf": "is infinite", "about 3": `holds "about 3"`,
	} {
		f, err := readContent(t, "a,b\n1,2\n\n"+cell+",4\n5,6\n7,8\n", Options{})
		if err != nil {
			t.Fatal(err)
		}
		faults := f.Table.Faults(f.Table.Columns, false)
		if faults.String() != `line 4 (row 2), column "a" `+want || !slices.Equal(faults.Rows, []int{1}) {
			t.Errorf("%q: %v", cell, faults)
		}
	}
}

func TestAFaultyFirstRowIsNotLostInSilence(t *testing.T) {
	f, err := readContent(t, "about 1,2,3\n4,5,6\n7,8,9\n", Options{})
	if err != nil || len(f.Notes) != 1 || !strings.Contains(f.Notes[0], "about 1") {
		t.Errorf("%+v, %v", f, err)
	}
}

func TestColumnsAreFoundInAnyCaseUnlessThatIsAmbiguous(t *testing.T) {
	f, _ := readContent(t, "Price,ab,AB\n1,2,3\n", Options{})
	for name, want := range map[string]int{" price": 1, "AB": 3, "2": 2, "Ab": 0, "prize": 0} {
		if c, err := f.Table.Find(name); (err != nil) != (want == 0) || err == nil && c.Number != want {
			t.Errorf("%q: %+v, %v", name, c, err)
		}
	}
}

func TestCellsShowEverydayNumbersWithoutAnExponent(t *testing.T) {
	c := Column{Values: []float64{167472, -1250000, 3.14159265, 1.23456789e12}}
	for row, want := range []string{"167472", "-1250000", "3.1416", "1.2346e+12"} {
		if got := c.Text(row); got != want {
			t.Errorf("%v is shown as %s, want %s", c.Values[row], got, want)
		}
	}
}
