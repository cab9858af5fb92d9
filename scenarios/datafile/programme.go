package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"admmlab/scenarios/internal/sparse"
)

// This file makes the arrays P, q, r, A, l and u of what an MPS file says.

type programme struct {
	rows                    []*mpsRow // but for the objective
	objective               *mpsRow
	columns                 []mpsColumn
	constraints, curvatures []sparse.Entry
	maximises, hasOtherSets bool

	section    string // that is being read
	lastColumn string
	rowAt      map[string]*mpsRow
	columnAt   map[string]int
	firstSet   map[string]string // by section
}

type mpsRow struct {
	name, kind  string
	index       int
	side, width float64 // the width is NaN unless the row has a range
}

func (r *mpsRow) bounds() (lower, upper float64) {
	width := math.Abs(r.width)
	if math.IsNaN(width) {
		width = math.Inf(1)
	}
	switch {
	case r.kind == "N":
		return math.Inf(-1), math.Inf(1)
	case r.kind == "L" || r.kind == "E" && r.width < 0:
		return r.side - width, r.side
	case r.kind == "G" || r.width > 0:
		return r.side, r.side + width
	}
	return r.side, r.side
}

type mpsColumn struct {
	name               string
	cost, lower, upper float64
	hasLower           bool
}

func (c *mpsColumn) bound(kind string, value float64) error {
	switch kind {
	case "LO":
		c.lower, c.hasLower = value, true
	case "UP":
		if c.upper = value; value < 0 && !c.hasLower { // the format's own rule
			c.lower = math.Inf(-1)
		}
	case "FX":
		c.lower, c.upper = value, value
	case "FR":
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.lower = math.Inf(-1)
	case "PL":
		c.upper = math.Inf(1)
	default:
		return fmt.Errorf("%.30s is not a kind of bound", kind)
	}
	return nil
}

func (p *programme) addTo(f *File) error {
	n, sign := len(p.columns), 1.0
	if n == 0 {
		return errors.New("the program has no variables")
	}
	if p.maximises {
		sign = -1
		f.note("the program is a maximisation, so its objective was negated")
	}
	if p.hasOtherSets {
		f.note("only the first set of right-hand sides, of ranges and of bounds was used")
	}
	var q, lower, upper []float64
	for _, row := range p.rows {
		l, u := row.bounds()
		lower, upper = append(lower, l), append(upper, u)
		f.RowNames = append(f.RowNames, "row "+tidyName(row.name))
	}
	for col, c := range p.columns { // the bounds follow the constraints, a row for each variable
		p.constraints = append(p.constraints, sparse.Entry{Row: len(lower), Col: col, Value: 1})
		q, lower, upper = append(q, sign*c.cost), append(lower, c.lower), append(upper, c.upper)
		f.RowNames = append(f.RowNames, "the bounds of "+tidyName(c.name))
	}
	f.addArray("q", n, 1, q, false)
	f.addArray("r", 1, 1, []float64{0 - sign*cmp.Or(p.objective, &mpsRow{}).side}, false)
	f.addArray("l", len(lower), 1, lower, false)
	f.addArray("u", len(upper), 1, upper, false)
	curvatures := sparse.New(n, n, p.curvatures).Map(func(e sparse.Entry) float64 { return sign * e.Value })
	return cmp.Or(f.addSparse("P", curvatures), f.addSparse("A", sparse.New(len(lower), n, p.constraints)))
}
