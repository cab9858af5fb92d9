package experiment

import (
	"maps"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/sparse"
)

// Data holds inputs by name. A vector is a matrix of one column or one row.
type Data map[string]*mat.Dense

// An Input declares one array of a scenario's data.
type Input struct {
	Name string
	// Rows and Cols name its dimensions, which must agree wherever a name
	// recurs. Cols is empty for a vector.
	Rows, Cols string
	// Needs names an input without which this one makes no sense.
	Needs string
	// Optional marks an input that the scenario can do without, or derive.
	Optional bool
	// Settable marks an optional input that settings give when no file does.
	Settable bool
	// Sparse marks a matrix that the data may hold either dense or as a table of three columns. The first line is its
	// rows, its columns and +Inf; each other line is the row, the column and the value of an entry, counted from 1.
	Sparse bool
}

// Shape returns the dimensions as they are written, such as "p×n".
func (in Input) Shape() string {
	if in.Cols == "" {
		return in.Rows
	}
	return in.Rows + "×" + in.Cols
}

// size returns that of the matrix which an input's array stands for.
func (in Input) size(array *mat.Dense) (rows, cols int, err error) {
	rows, cols = array.Dims()
	if in.Sparse && sparse.IsTable(array) {
		rows, cols = sparse.SizeOf(array)
		err = sparse.CheckSize(float64(rows), float64(cols))
	}
	return rows, cols, err
}

// Vector returns a copy of the entries of a vector, or nil if there is none by that name.
func (d Data) Vector(name string) []float64 {
	v := d[name]
	if v == nil {
		return nil
	}
	return mat.DenseCopyOf(v).RawMatrix().Data
}

// Input returns the input of that name, or an error that offers the nearest.
func (s *Scenario) Input(name string) (Input, error) {
	var known []string
	for _, in := range s.Inputs {
		if in.Name == name {
			return in, nil
		}
		known = append(known, in.Name)
	}
	return Input{}, &engine.UnknownError{Kind: "input", Name: name, Known: known}
}

// completeData returns the user's inputs, with the generator's for the rest.
func (s *Scenario) completeData(given Given) (data Data, warnings []string, err error) {
	if err := s.checkNeeds(given.Data); err != nil {
		return nil, nil, err
	}
	generated := s.Missing(given.Data)
	data = Data{}
	if len(generated) > 0 || len(given.Data) == 0 && s.Generate != nil {
		data = s.Generate(given.Problem)
	}
	if len(given.Data) > 0 && len(generated) > 0 {
		warnings = append(warnings, "not given, so taken from the scenario: "+strings.Join(generated, ", "))
	}
	maps.Copy(data, given.Data)
	return data, warnings, s.checkShapes(data, given.Data)
}

// Missing returns the inputs that the scenario cannot do without, and that the data lack.
func (s *Scenario) Missing(data Data) (names []string) {
	for _, in := range s.Inputs {
		if data[in.Name] == nil && !in.Optional {
			names = append(names, in.Name)
		}
	}
	return names
}
