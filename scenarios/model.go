package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/picture"
)

// interceptColumn is the constant in a classifier's extra column. It is large so that the ridge barely touches the intercept.
const interceptColumn = 10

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
	x, target := sparsePoint(s, a), in.scaling.Target
	m := &Model{Intercept: target.Mean}
	for j, c := range in.scaling.Columns {
		if x[j] != 0 {
			m.Terms = append(m.Terms, Term{c.Name, x[j] * target.Size / c.Size, x[j]})
			m.Intercept -= x[j] * target.Size * (c.Mean / c.Size)
		}
	}
	if in.scaling.Classes != nil {
		m.Intercept += interceptColumn * x[len(x)-1]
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

// showInUsersTerms makes the view name a table's columns, and use its units.
func (in *Instance) showInUsersTerms(e Experiment, data Data) {
	if in.scaling = e.Origin.Scaling; in.scaling == nil {
		return
	}
	switch e.Scenario.table {
	case seriesTable:
		standard := in.Picture
		in.Picture = func(s *engine.Snapshot, a Assessment) picture.Picture {
			return in.ownCurves(standard(s, a).(picture.Curves))
		}
	case regressionTable:
		in.fit = explainedShare(data)
		fallthrough
	case classTable:
		in.Picture, in.summary = in.coefficients, in.listTerms
	}
}

func explainedShare(data Data) func([]float64) string {
	b := data.vector("b")
	return func(x []float64) string {
		fitted := make([]float64, len(b))
		linalg.MulVec(fitted, data["A"], x)
		return "R² = " + Number(1-math.Pow(linalg.Distance(fitted, b)/linalg.Norm(b), 2), 3)
	}
}

func (in *Instance) ownCurves(c picture.Curves) picture.Curves {
	row := func(point float64) float64 { return (point-0.5)*float64(in.scaling.Block) + 0.5 }
	c.Across, c.X = "row", engine.Span{Min: row(c.X.Min), Max: row(c.X.Max)}
	c.Backdrop = picture.Series{Name: in.scaling.Target.Name, Values: in.InOwnUnits(c.Backdrop.Values)}
	for i := range c.Lines {
		c.Lines[i].Values = in.InOwnUnits(c.Lines[i].Values)
	}
	for i, point := range c.Ticks.Values {
		c.Ticks.Values[i] = row(point)
	}
	return c
}

func (m *Model) byWeight() []Term {
	return slices.SortedStableFunc(slices.Values(m.Terms), func(a, b Term) int { return cmp.Compare(math.Abs(b.weight), math.Abs(a.weight)) })
}

func (in *Instance) coefficients(s *engine.Snapshot, a Assessment) picture.Picture {
	m, target := in.Model(s, a), in.scaling.Target.Name
	if in.scaling.Classes != nil {
		target += " = " + in.scaling.Classes[1]
	}
	bars := picture.Bars{
		Title: "Coefficients: " + in.fit(sparsePoint(s, a)),
		Foot:  fmt.Sprintf("for %s; intercept %s; bars standardised", target, Number(m.Intercept, 4)),
	}
	for _, term := range m.byWeight() {
		bars.Rows = append(bars.Rows, picture.Bar{Name: term.Name, Text: Number(term.Coefficient, 4), Length: term.weight})
	}
	return bars
}

func (in *Instance) listTerms(s *engine.Snapshot) string {
	const listed = 4
	var names []string
	terms := in.Model(s, Assessment{}).byWeight()
	for _, term := range terms[:min(len(terms), listed)] {
		names = append(names, fmt.Sprintf("%.24s", term.Name))
	}
	if len(terms) > listed {
		names = append(names, "…")
	}
	text := fmt.Sprintf("%d of %s", len(terms), count(len(in.scaling.Columns), "column"))
	if names != nil {
		text += " (" + strings.Join(names, ", ") + ")"
	}
	return text
}
