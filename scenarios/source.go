package scenarios

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/scenarios/datafile"
)

// This file takes a scenario's inputs, as they are given, out of one file.

// aliases are what regression data are often called.
var aliases = map[string]string{"A": "X", "b": "y"}

// matching returns the file's arrays that have the names of inputs. A lone array
// serves, whatever its name, for a scenario that needs only one.
func (s Source) matching(scenario *Scenario, alone bool) (arrays []datafile.Array, notes []string, err error) {
	for _, in := range scenario.Inputs {
		m := s.Array(in.Name)
		if m == nil && slices.Equal(scenario.Inputs, regressionInputs) {
			m = s.Array(aliases[in.Name])
		}
		if m != nil && !slices.ContainsFunc(arrays, func(a datafile.Array) bool { return a.Dense == m }) {
			arrays = append(arrays, datafile.Array{Name: in.Name, Dense: m})
		}
	}
	if needed := scenario.missing(nil); alone && arrays == nil && len(s.Arrays) == 1 && len(needed) == 1 && (s.Kind == datafile.Numeric || scenario.table == matrixTable) {
		arrays = []datafile.Array{{Name: needed[0], Dense: s.Arrays[0].Dense}}
	}
	if arrays == nil {
		return nil, nil, fmt.Errorf("it holds %s, but %s takes %s", s.DescribeArrays(), scenario.ID, scenario.Shapes())
	}
	for _, own := range s.Arrays {
		if !slices.ContainsFunc(arrays, func(a datafile.Array) bool { return a.Dense == own.Dense }) {
			notes = append(notes, fmt.Sprintf("%s: %s is not an input of %s, and was left out", filepath.Base(s.Path), own.Name, scenario.ID))
		}
	}
	return arrays, notes, nil
}

// named returns the one input that the file was given as, or is called.
func (s Source) named(scenario *Scenario, target string) (arrays []datafile.Array, notes []string, err error) {
	name := s.Name
	if name == "" || name == AsArrays {
		name = strings.TrimSuffix(filepath.Base(s.Path), filepath.Ext(s.Path))
	}
	in, err := find("input", name, scenario.Inputs, func(in Input) string { return in.Name })
	switch {
	case err != nil:
		return nil, nil, err
	case s.Kind == datafile.Clip && name == "M":
		return s.matching(scenario, false)
	case s.Array(name) != nil:
		return []datafile.Array{{Name: name, Dense: s.Array(name)}}, nil, nil
	case len(s.Arrays) == 1:
		return []datafile.Array{{Name: name, Dense: s.Arrays[0].Dense}}, nil, nil
	case s.Arrays != nil:
		return nil, nil, fmt.Errorf("it has no array %s, only %s; choose one as PATH:NAME", name, s.DescribeArrays())
	}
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
		return nil, nil, fmt.Errorf("%s must be a vector, one column or one row, but it is %d×%d; choose a column with --target", name, s.Table.Rows(), len(columns))
	}
	m, err := s.Table.Matrix(columns)
	return []datafile.Array{{Name: name, Dense: m}}, notes, err
}

// skippedColumns names the columns that are not numbers, but for those in use.
func skippedColumns(t *datafile.Table, used ...*datafile.Column) (notes []string) {
	for _, c := range t.Columns {
		if c.Type != datafile.Numbers && !slices.Contains(used, c) {
			notes = append(notes, fmt.Sprintf("the column %q holds %v, and was left out", c.Name, c.Type))
		}
	}
	return notes
}
