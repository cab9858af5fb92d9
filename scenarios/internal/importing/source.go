package importing

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file takes a scenario's inputs, as they are given, out of the files.

// asGiven returns the arrays that a scenario takes.
func (f Files) asGiven(scenario *experiment.Scenario) (Inputs, error) {
	if len(scenario.Inputs) == 0 {
		return Inputs{}, fmt.Errorf("%s takes no data", scenario.ID)
	}
	inputs := Inputs{Data: experiment.Data{}}
	for _, s := range f.Sources {
		switch {
		case s.Name == AsTable:
			return Inputs{}, fmt.Errorf("%s is not a table; it holds %s", s.Path, s.DescribeArrays())
		case s.Name == asCase && s.Kind != datafile.Grid:
			return Inputs{}, fmt.Errorf("%s is not a MATPOWER case", s.Path)
		}
		arrays, notes, err := f.arraysOf(s, scenario)
		if err != nil {
			return Inputs{}, fmt.Errorf("%s: %w", s.Path, err)
		}
		inputs.Notes = append(inputs.Notes, notes...)
		for _, a := range arrays {
			if inputs.Data[a.Name] != nil {
				return Inputs{}, fmt.Errorf("%s is given twice", a.Name)
			}
			if a.Dense, err = s.asInput(a, scenario); err != nil {
				return Inputs{}, fmt.Errorf("%s: %s needs %s dense, but %w", s.Path, scenario.ID, a.Name, err)
			}
			switch a.Name {
			case "A":
				inputs.RowNames = s.RowNames
			case "q":
				inputs.Negated = s.Maximises
			}
			inputs.Data[a.Name] = a.Dense
		}
	}
	if len(f.Columns) > 0 || f.DropRows {
		return Inputs{}, errors.New("choosing columns and dropping rows are for a table, given as table=PATH")
	}
	return inputs, nil
}

// asInput fills in a sparse array, unless the scenario can take it as it is.
func (s Source) asInput(a datafile.Array, scenario *experiment.Scenario) (*mat.Dense, error) {
	if in, _ := scenario.Input(a.Name); in.Sparse {
		return a.Dense, nil
	}
	return s.Dense(a.Dense)
}

func (f Files) arraysOf(s Source, scenario *experiment.Scenario) (_ []datafile.Array, notes []string, _ error) {
	if s.Name == asCase || s.Name == AsArrays && s.Arrays != nil || s.Name == "" && s.Kind != datafile.Tabular {
		return s.matching(scenario, len(f.Sources) == 1)
	}
	return s.named(scenario, f.Target)
}

// matching returns the file's arrays that have the names of inputs. A lone array
// serves, whatever its name, for a scenario that needs only one.
func (s Source) matching(
	scenario *experiment.Scenario, alone bool,
) (arrays []datafile.Array, notes []string, err error) {
	for _, in := range scenario.Inputs {
		m := s.Array(in.Name)
		if alias := scenario.Intake.Aliases[in.Name]; m == nil && alias != "" {
			m = s.Array(alias)
		}
		if m != nil && !slices.ContainsFunc(arrays, func(a datafile.Array) bool { return a.Dense == m }) {
			arrays = append(arrays, datafile.Array{Name: in.Name, Dense: m})
		}
	}
	needed, isMatrix := scenario.Missing(nil), s.Kind == datafile.Numeric ||
		scenario.Intake.Table == experiment.MatrixTable
	if alone && arrays == nil && len(s.Arrays) == 1 && len(needed) == 1 && isMatrix {
		arrays = []datafile.Array{{Name: needed[0], Dense: s.Arrays[0].Dense}}
	}
	if arrays == nil {
		return nil, nil, fmt.Errorf("it holds %s, but %s takes %s", s.DescribeArrays(), scenario.ID, scenario.Shapes())
	}
	return arrays, append(notes, s.noteUnused(arrays, scenario.ID)...), nil
}

// noteUnused has a note for each array that is not taken, or one for them all if they are many.
func (s Source) noteUnused(taken []datafile.Array, scenario string) (notes []string) {
	const mostListed = 4
	var names []string
	for _, own := range s.Arrays {
		if !slices.ContainsFunc(taken, func(a datafile.Array) bool { return a.Dense == own.Dense }) {
			names = append(names, own.Name)
			notes = append(notes, fmt.Sprintf("%s: %s is not an input of %s, and was left out",
				filepath.Base(s.Path), own.Name, scenario))
		}
	}
	if len(names) <= mostListed {
		return notes
	}
	return []string{fmt.Sprintf("%s: %s and %d more arrays are not inputs of %s, and were left out",
		filepath.Base(s.Path), strings.Join(names[:mostListed-1], ", "), len(names)-mostListed+1, scenario)}
}

// named returns the one input that the file was given as, or is called.
func (s Source) named(
	scenario *experiment.Scenario, target string,
) (arrays []datafile.Array, notes []string, err error) {
	name := s.Name
	if name == "" || name == AsArrays {
		name = stemOf(s.Path)
	}
	in, err := scenario.Input(name)
	switch {
	case err != nil:
		return nil, nil, err
	case s.Kind == datafile.Clip && scenario.Intake.Table == experiment.MatrixTable && name == scenario.Inputs[0].Name:
		return s.matching(scenario, false)
	case s.Array(name) != nil || len(s.Arrays) == 1:
		return []datafile.Array{{Name: name, Dense: cmp.Or(s.Array(name), s.Arrays[0].Dense)}}, nil, nil
	case s.Arrays != nil:
		return nil, nil, fmt.Errorf("it has no array %s, only %s; choose one as PATH:NAME", name, s.DescribeArrays())
	}
	return s.fromColumns(in, target)
}

// fromColumns returns a table's numbers as one input. The target, if there is one, chooses a vector among them.
func (s Source) fromColumns(in experiment.Input, target string) (arrays []datafile.Array, notes []string, err error) {
	columns := s.Table.Numeric()
	if target != "" && in.Cols == "" && len(columns) > 1 {
		column, err := s.Table.Find(target)
		if err != nil {
			return nil, nil, err
		}
		columns = []*datafile.Column{column}
	} else {
		for _, note := range skippedColumns(s.Table) {
			notes = append(notes, filepath.Base(s.Path)+": "+note)
		}
	}
	if in.Cols == "" && len(columns) > 1 && s.Table.Rows() > 1 {
		return nil, nil, fmt.Errorf("%s must be a vector, one column or one row, but it is %d×%d; "+
			"choose a column with --target", in.Name, s.Table.Rows(), len(columns))
	}
	m, err := s.Table.Matrix(columns)
	return []datafile.Array{{Name: in.Name, Dense: m}}, notes, err
}

// skippedColumns names the columns that are not numbers, but for those in use and those that the user ignores.
func skippedColumns(t *datafile.Table, used ...*datafile.Column) (notes []string) {
	for _, c := range t.Columns {
		if c.Type != datafile.Numbers && c.Type != datafile.Ignored && !slices.Contains(used, c) {
			notes = append(notes, fmt.Sprintf("the column %q holds %v, and was left out", c.Name, c.Type))
		}
	}
	return notes
}
