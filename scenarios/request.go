package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/importing"
)

// A Request is what a user says about their files, in the words of the command line.
type Request struct {
	Sources  []string `toml:"sources"` // NAME=PATH, or a bare path
	Target   string   `toml:"target,omitempty"`
	Columns  []string `toml:"columns,omitempty"` // if empty, all that are numbers
	DropRows bool     `toml:"drop_rows,omitempty"`
	Decimal  string   `toml:"decimal,omitempty"` // "point", "comma" or ""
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
	marks := map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	mark, known := marks[r.Decimal]
	if !known {
		return nil, &engine.UnknownError{Kind: "decimal mark", Name: r.Decimal, Known: []string{"point", "comma"}}
	}
	im := &Import{Request: r}
	for _, source := range r.Sources {
		name, path := SplitSource(source)
		isRepeat := slices.ContainsFunc(im.Sources, func(s Source) bool { return s.Name == name })
		if isRepeat && name != "" && name != AsArrays {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		file, err := datafile.Read(path, datafile.Options{Decimal: mark})
		if err != nil {
			return nil, err
		}
		im.Sources = append(im.Sources, Source{Name: name, File: file})
	}
	im.Sources = importing.Tabulated(im.Sources) // once, since it copies the arrays
	return im, nil
}
