// Package importing makes a scenario's inputs from a user's files. It names no scenario: each declares what it
// takes, in its inputs and its intake.
package importing

import (
	"cmp"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// These stand in place of an input's name, for a file that gives several inputs.
const (
	AsTable  = "table"
	AsArrays = "arrays"
	asCase   = "case"
)

// Files are a user's files, read, with what the user has said about them.
type Files struct {
	Sources  []Source
	Target   string
	Columns  []string // if empty, all that can be used
	DropRows bool
	// Catalogue is the scenarios that they may be meant for.
	Catalogue []*experiment.Scenario
}

// A Source is one file, with the name that it was given under. If that is empty, its content decides.
type Source struct {
	Name string
	*datafile.File
}

// Inputs are a scenario's data, as they were made from the files.
type Inputs struct {
	Data     experiment.Data
	Scaling  *experiment.Scaling // nil unless they are a table's
	White    int                 // of a picture or a clip of 16 bits; otherwise 0
	Notes    []string            // on what was left out, changed or assumed
	RowNames []string            // of A, if its file has any
	Negated  bool                // the objective is the negative of one that its file maximises
}

// For returns the inputs of a scenario: a table's standardised columns, or else arrays as they are given.
func (f Files) For(scenario *experiment.Scenario) (inputs Inputs, err error) {
	if table := f.Table(); table != nil {
		inputs, err = f.standardise(scenario, table)
	} else {
		inputs, err = f.asGiven(scenario)
	}
	var notes []string
	for _, s := range f.Sources {
		if s.Depth == 16 {
			inputs.White = s.White
		}
		for _, note := range s.Notes {
			notes = append(notes, filepath.Base(s.Path)+": "+note)
		}
	}
	inputs.Notes = append(notes, inputs.Notes...)
	return inputs, err
}

// Table returns the files' table, or nil if their data are to be used as they are given.
func (f Files) Table() *datafile.Table {
	for _, s := range Tabulated(f.Sources) {
		if s.Kind == datafile.Tabular && s.mayBeTable(f.Sources) {
			return s.Table
		}
	}
	return nil
}

func (s Source) mayBeTable(among []Source) bool {
	return s.Name == AsTable || s.Name == "" && len(among) == 1
}

// Tabulated returns the sources, with a table in place of any arrays that are meant as one.
func Tabulated(sources []Source) []Source {
	tabulated := slices.Clone(sources)
	for i, s := range sources {
		if s.Kind != datafile.Numeric || !s.mayBeTable(sources) {
			continue
		}
		if table := s.arraysAsTable(); table != nil {
			file := *s.File
			file.Kind, file.Table = datafile.Tabular, table
			tabulated[i].File = &file
		}
	}
	return tabulated
}

// arraysAsTable takes a lone vector, a matrix that was given as a table, or just a regression's matrix and its
// target. It returns nil for any other arrays.
func (s Source) arraysAsTable() *datafile.Table {
	if len(s.Arrays) == 1 && (s.Name == AsTable || isVector(s.Arrays[0].Dense)) {
		array, err := s.Dense(s.Arrays[0].Dense)
		if err != nil {
			return nil
		}
		return datafile.TableOf(array, "column")
	}
	a, b := cmp.Or(s.Array("A"), s.Array("X")), cmp.Or(s.Array("b"), s.Array("y"))
	if len(s.Arrays) != 2 || a == nil || b == nil || !isVector(b) {
		return nil
	}
	rows, cols := sparse.SizeOf(a)
	if rows != len(b.RawMatrix().Data) || rows == 1 {
		return nil
	}
	table := &datafile.Table{}
	if s.IsSparse(a) {
		table.Sparse = &datafile.SparseColumns{Entries: a, Prefix: "column"}
		for col := range cols {
			table.Sparse.Numbers = append(table.Sparse.Numbers, col+1)
		}
	} else {
		table = datafile.TableOf(a, "column")
	}
	table.Target = &datafile.Column{Name: "y", Values: b.RawMatrix().Data}
	table.Columns = append(table.Columns, table.Target)
	return table
}

func isVector(m *mat.Dense) bool {
	rows, cols := sparse.SizeOf(m)
	return rows == 1 || cols == 1
}
