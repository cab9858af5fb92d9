package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/scenarios/picture"
)

// showInUsersTerms makes the plots and the summary name a table's columns, and use its units.
func (in *Instance) showInUsersTerms(scenario *Scenario, data Data) {
	switch scenario.Intake.Table {
	case SeriesTable:
		standard := in.Picture
		in.Picture = func(s *engine.Snapshot, a Assessment) picture.Picture {
			pic := standard(s, a)
			if curves, ok := pic.(picture.Curves); ok {
				return in.ownCurves(curves)
			}
			return pic
		}
	case RegressionTable:
		in.wording.Fit = explainedShare(data[scenario.Inputs[0].Name], data.Vector(scenario.Inputs[1].Name))
		fallthrough
	case ClassTable:
		in.Picture = in.coefficients
		in.wording.Summary = func(s *engine.Snapshot) string { return in.listTerms(s, Assessment{}) }
		for _, c := range in.scaling.Columns {
			in.Names = append(in.Names, c.Name)
		}
	}
}

func explainedShare(array *mat.Dense, b []float64) func([]float64) string {
	a, _ := sparse.DesignOf("", array, true) // the problem has been built on it
	return func(x []float64) string {
		fitted := make([]float64, len(b))
		a.Apply(fitted, x)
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
	return slices.SortedStableFunc(slices.Values(m.Terms), func(a, b Term) int {
		return cmp.Compare(math.Abs(b.weight), math.Abs(a.weight))
	})
}

func (in *Instance) coefficients(s *engine.Snapshot, a Assessment) picture.Picture {
	m, target := in.Model(s, a), in.scaling.Target.Name
	if in.scaling.Classes != nil {
		target += " = " + in.scaling.Classes[1]
	}
	bars := picture.Bars{
		Title: "Coefficients: " + in.wording.Fit(a.SparsePoint(s)),
		Foot:  fmt.Sprintf("for %s; intercept %s; bars standardised", target, Number(m.Intercept, 4)),
	}
	for _, term := range m.byWeight() {
		bars.Rows = append(bars.Rows, picture.Bar{
			Name: term.Name, Text: Number(term.Coefficient, 4), Length: term.weight,
		})
	}
	return bars
}

func (in *Instance) listTerms(s *engine.Snapshot, a Assessment) string {
	const listed = 4
	var names []string
	terms := in.Model(s, a).byWeight()
	for _, term := range terms[:min(len(terms), listed)] {
		names = append(names, fmt.Sprintf("%.24s", term.Name))
	}
	if len(terms) > listed {
		names = append(names, "…")
	}
	text := fmt.Sprintf("%d of %s", len(terms), Count(len(in.scaling.Columns), "column"))
	if names != nil {
		text += " (" + strings.Join(names, ", ") + ")"
	}
	return text
}
