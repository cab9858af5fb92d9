package experiment

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// InterceptColumn is the constant in the column that a classifier adds to a table, last. It is large so that
// a ridge barely touches the intercept.
const InterceptColumn = 10

// A Model is a fit to a table, in the table's own units. For two classes, it scores the second.
type Model struct {
	Intercept float64
	Terms     []Term // that were selected, in the table's order
}

// A Term is one selected column.
type Term struct {
	Name        string
	Coefficient float64
	weight      float64 // of the standardised column
}

// Model returns nil unless the problem is a regression or a classification on a table.
func (in *Instance) Model(s *engine.Snapshot, a Assessment) *Model {
	if in.scaling == nil || in.scaling.Columns == nil || in.scaling.Target.Size == 0 {
		return nil
	}
	x, target := a.SparsePoint(s), in.scaling.Target
	m := &Model{Intercept: target.Mean}
	for j, c := range in.scaling.Columns {
		if x[j] != 0 {
			m.Terms = append(m.Terms, Term{c.Name, x[j] * target.Size / c.Size, x[j]})
			m.Intercept -= x[j] * target.Size * (c.Mean / c.Size)
		}
	}
	if in.scaling.Classes != nil {
		m.Intercept += InterceptColumn * x[len(x)-1]
	}
	return m
}

// IsFinite reports whether every number is, which extreme units can prevent.
func (m *Model) IsFinite() bool {
	sum := m.Intercept
	for _, term := range m.Terms {
		sum += 0 * term.Coefficient
	}
	return !math.IsNaN(sum - sum)
}

// InOwnUnits returns a fit to a table's series in the units of that series, and any other x as it is.
func (in *Instance) InOwnUnits(x []float64) []float64 {
	if in.scaling == nil || in.scaling.Block == 0 || x == nil {
		return x
	}
	own := floats.ScaleTo(make([]float64, len(x)), in.scaling.Target.Size, x)
	floats.AddConst(in.scaling.Target.Mean, own)
	return own
}
