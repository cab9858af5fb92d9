package scenarios

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/importing"
)

// A Request is what a user says about their files, in the words of the command line.
type Request struct {
	Sources  []string `toml:"sources"` // NAME=PATH, or a bare path
	Target   string   `toml:"target,omitempty"`
	Columns  []string `toml:"columns,omitempty"` // if empty, all numbers and categories
	DropRows bool     `toml:"drop_rows,omitempty"`
	Decimal  string   `toml:"decimal,omitempty"` // "point", "comma" or ""
	// These three correct the guesses about a table.
	Header string   `toml:"header,omitempty"` // a line counted from 1, "none" or ""
	Types  []string `toml:"types,omitempty"`  // COLUMN=KIND, where KIND is number, category, date or ignored
	Dates  string   `toml:"dates,omitempty"`  // "day-first", "month-first", "year-first" or ""
}

// SplitSource parts NAME=PATH.
func SplitSource(source string) (name, path string) {
	if name, path, named := strings.Cut(source, "="); named && !strings.ContainsAny(name, `./\`) {
		return name, path
	}
	return "", source
}

// Unnamed returns a source that is only a path, even if that path has an equals sign.
func Unnamed(path string) string {
	if name, _ := SplitSource(path); name != "" {
		return "./" + path
	}
	return path
}

// Read reads the files of a request.
func (r Request) Read() (*Import, error) {
	options, err := r.options()
	if err != nil {
		return nil, err
	}
	im := &Import{Request: r}
	for _, source := range r.Sources {
		name, path := SplitSource(source)
		isRepeat := slices.ContainsFunc(im.Sources, func(s Source) bool { return s.Name == name })
		if isRepeat && name != "" && name != AsArrays {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		file, err := readSource(name, path, options)
		if err != nil {
			return nil, err
		}
		im.Sources = append(im.Sources, Source{Name: name, File: file})
	}
	im.Sources = importing.Tabulated(im.Sources) // once, since it copies the arrays
	return im, nil
}

// readSource takes an input's own array alone, if the file is too large to be read whole.
func readSource(name, path string, options datafile.Options) (*datafile.File, error) {
	file, err := datafile.Read(path, options)
	if errors.Is(err, datafile.ErrPastLimit) && name != "" {
		if alone, errAlone := datafile.Read(path+":"+name, options); errAlone == nil {
			alone.Notes = append(alone.Notes, "only "+name+" was read, since the other arrays are too large")
			return alone, nil
		}
	}
	return file, err
}

var (
	decimalMarks = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	dateOrders   = []string{
		datafile.DayFirst: "day-first", datafile.MonthFirst: "month-first", datafile.YearFirst: "year-first",
	}
)

func (r Request) options() (o datafile.Options, err error) {
	mark, known := decimalMarks[r.Decimal]
	if !known {
		return o, &engine.UnknownError{Kind: "decimal mark", Name: r.Decimal, Known: []string{"point", "comma"}}
	}
	order := slices.Index(dateOrders, r.Dates)
	if order < 0 {
		return o, &engine.UnknownError{Kind: "date order", Name: r.Dates, Known: dateOrders[1:]}
	}
	o.Decimal, o.DateOrder, o.KeepSparse = mark, datafile.DateOrder(order), true
	for _, assignment := range r.Types {
		i := strings.LastIndexByte(assignment, '=') // a name may have one too
		if i < 1 {
			return o, fmt.Errorf("the type %q is not of the form COLUMN=KIND, such as zip=category", assignment)
		}
		kind, err := datafile.ParseType(strings.TrimSpace(assignment[i+1:]))
		if err != nil {
			return o, err
		}
		o = o.WithType(assignment[:i], kind)
	}
	o.Header, err = parseHeader(r.Header)
	return o, err
}

func parseHeader(text string) (line int, err error) {
	switch text {
	case "":
		return 0, nil
	case "none":
		return datafile.NoHeader, nil
	}
	line, err = strconv.Atoi(text)
	if err != nil || line < 1 {
		return 0, fmt.Errorf("the header must be a line, counted from 1, or none; not %q", text)
	}
	return line, nil
}

// TypedScenario returns the scenario whose language a file is in, going by its name; or nil.
func TypedScenario(path string) *Scenario {
	for _, s := range catalogue {
		if s.Language != nil && strings.EqualFold(filepath.Ext(path), s.Language.Extension) {
			return s
		}
	}
	return nil
}

// WithTextFile returns the set-up with the problem in a file, for which [TypedScenario] is not nil.
func (s Setup) WithTextFile(path string) (Setup, error) {
	text, err := datafile.ReadText(path)
	if err != nil {
		return s, fmt.Errorf("%s: %w", path, err)
	}
	if len(text) == 0 {
		return s, fmt.Errorf("%s: the file is empty", path)
	}
	s.Scenario, s.Text = TypedScenario(path).ID, string(text)
	return s, nil
}
