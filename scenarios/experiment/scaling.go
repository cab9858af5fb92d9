package experiment

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
)

// A Scaling leads from a table's standardised columns back to its own units. Its tags are part of the
// experiment file's format.
type Scaling struct {
	Target  Scale    `toml:"target,inline"`
	Classes []string `toml:"classes,omitempty"` // the labels that became −1 and 1
	// Block is how many rows of a series were averaged into each point.
	Block   int     `toml:"block,omitempty"`
	Columns []Scale `toml:"columns,inline,multiline,omitempty"`
	// Reversed says that the file has the series newest first.
	Reversed bool `toml:"reversed,omitempty"`
	// Labels name the rows of a matrix, or the points of a series. If there are none, the rows count from 1.
	Labels []RowLabels `toml:"labels,omitempty"`
}

// RowLabels are a table's column of names or dates, with a value for each row of the problem. A block of rows has
// the value of its earliest.
type RowLabels struct {
	Name   string   `toml:"name"`
	Values []string `toml:"values,multiline"`
}

// A Scale says that a column is Mean + Size·(its standardised values).
type Scale struct {
	Name string  `toml:"name"`
	Mean float64 `toml:"mean"`
	Size float64 `toml:"size"`
}

// CheckScaling makes sure that a scaling which was read from a file fits its data.
func (s *Scenario) CheckScaling(scaling *Scaling, data Data) error {
	use := s.Intake.Table
	fits := use != NoTable && len(s.Missing(data)) == 0 &&
		(scaling.Classes != nil) == (use == ClassTable) && (scaling.Block > 0) == (use == SeriesTable)
	switch {
	case !fits:
	case use == RegressionTable || use == ClassTable:
		_, n := sparse.SizeOf(data[s.Inputs[0].Name])
		fits = len(scaling.Columns) == n && scaling.Target.Size > 0 && (use != ClassTable || len(scaling.Classes) == 2)
	default:
		fits = scaling.fitsRows(use, data[s.Inputs[0].Name])
	}
	if !fits {
		return errors.New("the scaling of the table does not fit the data")
	}
	return nil
}

// fitsRows checks the scaling of a series or a matrix.
func (s *Scaling) fitsRows(use TableUse, m *mat.Dense) bool {
	rows, cols := m.Dims()
	fits := len(s.Columns) == cols && s.Target.Size == 0
	if use == SeriesTable {
		rows, fits = rows*cols, s.Columns == nil
	}
	return fits && !slices.ContainsFunc(s.Labels, func(l RowLabels) bool { return len(l.Values) != rows })
}

// compacted replaces the rows of a tall regression by a few that have the same ‖Ax − b‖ for every x.
func (s *Scenario) compacted(ctx context.Context, data Data) (Data, error) {
	matrix, target := s.Inputs[0].Name, s.Inputs[1].Name
	if sparse.IsTable(data[matrix]) { // its few rows would be dense
		return data, nil
	}
	err := cmp.Or(linalg.CheckMatrix(matrix, data[matrix]), linalg.CheckMatrix(target, data[target]))
	p, n := data[matrix].Dims()
	if err != nil || p <= 2*(n+1) {
		return data, err
	}
	// b is brought to the columns' length, or rounding in its square would swamp theirs.
	var both mat.Dense
	b, length := data.Vector(target), math.Sqrt(float64(p))
	floats.Scale(1/length, b)
	both.Augment(data[matrix], mat.NewDense(p, 1, b))
	root, err := linalg.Root(ctx, &both)
	if err != nil {
		return nil, err
	}
	b = mat.Col(nil, n, root)
	floats.Scale(length, b)
	return Data{matrix: mat.DenseCopyOf(root.Slice(0, n+1, 0, n)), target: mat.NewDense(n+1, 1, b)}, nil
}
