package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios/datafile"
)

// These stand in place of an input's name, for a file that gives several inputs.
const (
	AsTable  = "table"
	asCase   = "case"
	AsArrays = "arrays"
)

// An Import is a user's files, read, on their way to being a problem.
type Import struct {
	Request
	Sources []Source
}

// A Source is one file, with the name that it was given under. If that is empty, its content decides.
type Source struct {
	Name string
	*datafile.File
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
		if name != "" && slices.ContainsFunc(im.Sources, func(s Source) bool { return s.Name == name }) && name != AsArrays {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		file, err := datafile.Read(path, datafile.Options{Decimal: mark})
		if err != nil {
			return nil, err
		}
		im.Sources = append(im.Sources, Source{name, file})
	}
	return im, nil
}

// Table returns the import's table, or nil if its data are to be used as they are given.
func (im *Import) Table() *datafile.Table {
	for _, s := range im.Sources {
		alone := s.Name == "" && len(im.Sources) == 1
		switch {
		case s.Kind == datafile.Tabular && (s.Name == AsTable || alone):
			return s.Table
		case s.Kind == datafile.Numeric && len(s.Arrays) == 1 && (s.Name == AsTable || alone && isVector(s.Arrays[0].Dense)):
			s.Table = datafile.TableOf(s.Arrays[0], "column")
			s.Kind = datafile.Tabular
			return s.Table
		case s.Kind == datafile.Numeric && len(s.Arrays) == 2 && (s.Name == AsTable || alone) && s.takeAsTable():
			return s.Table
		}
	}
	return nil
}

// takeAsTable makes a table of a file that holds just a regression's matrix and its target.
func (s Source) takeAsTable() bool {
	a, b := cmp.Or(s.Array("A"), s.Array("X")), cmp.Or(s.Array("b"), s.Array("y"))
	if a == nil || b == nil || !isVector(b) || a.RawMatrix().Rows != len(b.RawMatrix().Data) || a.RawMatrix().Rows == 1 {
		return false
	}
	s.Kind, s.Table = datafile.Tabular, datafile.TableOf(a, "column")
	s.Table.Target = &datafile.Column{Name: "y", Values: b.RawMatrix().Data}
	s.Table.Columns = append(s.Table.Columns, s.Table.Target)
	return true
}

func isVector(m *mat.Dense) bool {
	rows, cols := m.Dims()
	return rows == 1 || cols == 1
}

// Scenarios returns those that can take the import, the likeliest first.
func (im *Import) Scenarios() []*Scenario {
	fits := slices.DeleteFunc(slices.Clone(catalogue), func(s *Scenario) bool {
		if im.Table() != nil {
			return s.table == noTable
		}
		data, _, err := im.inputs(s)
		return err != nil || len(data) == 0 || (Experiment{Scenario: s, Data: data}).checkInputs() != nil
	})
	use := noTable
	if table := im.Table(); table != nil {
		use = im.likeliestUse(table)
	}
	score := func(s *Scenario) int {
		if use != noTable {
			return when(s.table == use, 2+when(s.ID == "trend-filtering", 1))
		}
		data, _, _ := im.inputs(s)
		named := slices.ContainsFunc(im.Sources, func(source Source) bool { return source.Array(s.Inputs[0].Name) != nil })
		return 8*len(data) - 4*len(s.missing(data)) + when(s.suggest != nil, 1) + when(s.table == matrixTable, 1) + when(named, 2) +
			when(named && s.ID == "impulse-denoising" && speckles(data["image"]) > 0.01, 1)
	}
	slices.SortStableFunc(fits, func(a, b *Scenario) int { return score(b) - score(a) })
	return fits
}

func when(condition bool, value int) int {
	if condition {
		return value
	}
	return 0
}

// Into returns a set-up on the import's data, with its origin. If it names no
// scenario, the likeliest is taken. The data choose the starting settings, unless
// they are named inputs for which the set-up has made choices of its own.
func (im *Import) Into(ctx context.Context, setup Setup) (Setup, error) {
	scenario, err := im.scenarioOf(setup)
	if err != nil {
		return setup, err
	}
	setup.Scenario, setup.Origin = scenario.ID, &Origin{Request: im.Request}
	for _, s := range im.Sources {
		for _, note := range s.Notes {
			setup.Origin.Notes = append(setup.Origin.Notes, filepath.Base(s.Path)+": "+note)
		}
	}
	var notes []string
	if table := im.Table(); table != nil {
		setup.Data, setup.Origin.Scaling, notes, err = im.standardise(scenario, table)
	} else {
		setup.Data, notes, err = im.inputs(scenario)
	}
	if setup.Origin.Notes = append(setup.Origin.Notes, notes...); err != nil {
		return setup, err
	}
	if !im.wantsSuggestion(setup, scenario) {
		return setup, nil
	}
	if err := (Experiment{Scenario: scenario, Data: setup.Data}).checkInputs(); err != nil {
		return setup, err
	}
	return setup, scenario.suggest(ctx, setup)
}

func (im *Import) wantsSuggestion(setup Setup, scenario *Scenario) bool {
	chosen := setup.Solver != "" || setup.Preset != "" || slices.ContainsFunc(setup.Set, func(a string) bool { return keyOf(a) == engine.Rho })
	asGiven := scenario.table == regressionTable || scenario.table == classTable || chosen
	return scenario.suggest != nil && (im.Table() != nil || !asGiven)
}

func (im *Import) scenarioOf(setup Setup) (*Scenario, error) {
	if setup.Scenario != "" {
		return find("scenario", setup.Scenario, catalogue, func(s *Scenario) string { return s.ID })
	}
	if fits := im.Scenarios(); len(fits) > 0 {
		return fits[0], nil
	}
	var held []string
	for _, s := range im.Sources {
		held = append(held, cmp.Or(s.DescribeArrays(), filepath.Base(s.Path)))
	}
	return nil, fmt.Errorf("no scenario has inputs that match %s; name them as a scenario does, such as A and b", strings.Join(held, ", "))
}

// inputs returns the arrays that a scenario takes, as they are given.
func (im *Import) inputs(scenario *Scenario) (data Data, notes []string, err error) {
	if len(scenario.Inputs) == 0 {
		return nil, nil, fmt.Errorf("%s takes no data", scenario.ID)
	}
	data = Data{}
	for _, s := range im.Sources {
		var arrays []datafile.Array
		var more []string
		switch {
		case s.Name == AsTable:
			return nil, nil, fmt.Errorf("%s is not a table; it holds %s", s.Path, s.DescribeArrays())
		case s.Name == asCase && s.Kind != datafile.Grid:
			return nil, nil, fmt.Errorf("%s is not a MATPOWER case", s.Path)
		case s.Name == asCase || s.Name == AsArrays && s.Arrays != nil || s.Name == "" && s.Kind != datafile.Tabular:
			arrays, more, err = s.matching(scenario, len(im.Sources) == 1)
		default:
			arrays, more, err = s.named(scenario, im.Target)
		}
		if notes = append(notes, more...); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", s.Path, err)
		}
		for _, a := range arrays {
			if data[a.Name] != nil {
				return nil, nil, fmt.Errorf("%s is given twice", a.Name)
			}
			data[a.Name] = a.Dense
		}
	}
	if len(im.Columns) > 0 || im.DropRows {
		return nil, nil, errors.New("choosing columns and dropping rows are for a table, given as table=PATH")
	}
	return data, notes, nil
}
