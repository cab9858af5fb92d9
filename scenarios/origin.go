package scenarios

import (
	"errors"
	"slices"
)

// An Origin says how a user's files became a problem. It is part of the
// experiment file's format, by its tags, and must not be modified.
type Origin struct {
	Request
	// Notes say what was left out, changed or assumed.
	Notes []string `toml:"notes,multiline,omitempty"`
	// Solver and Start are the settings chosen for these data: "key=value" by solver id, and under "all".
	Solver  string              `toml:"solver,omitempty"`
	Start   map[string][]string `toml:"start,omitempty"`
	Scaling *Scaling            `toml:"scaling,omitempty"` // nil unless the data are a table's
}

// A Request is what a user says about their files, in the words of the command line.
type Request struct {
	Sources  []string `toml:"sources"` // NAME=PATH, or a bare path
	Target   string   `toml:"target,omitempty"`
	Columns  []string `toml:"columns,omitempty"` // if empty, all that are numbers
	DropRows bool     `toml:"drop_rows,omitempty"`
	Decimal  string   `toml:"decimal,omitempty"` // "point", "comma" or ""
}

// A Scaling leads from a table's standardised columns back to its own units.
type Scaling struct {
	Target  Scale    `toml:"target,inline"`
	Classes []string `toml:"classes,omitempty"` // the labels that became −1 and 1
	// Block is how many rows of a series were averaged into each point.
	Block   int     `toml:"block,omitempty"`
	Columns []Scale `toml:"columns,inline,multiline,omitempty"`
}

// A Scale says that a column is Mean + Size·(its standardised values).
type Scale struct {
	Name string  `toml:"name"`
	Mean float64 `toml:"mean"`
	Size float64 `toml:"size"`
}

const allSolvers = "all"

func (o *Origin) solver() string {
	if o == nil {
		return ""
	}
	return o.Solver
}

func (o *Origin) scaling() *Scaling {
	if o == nil {
		return nil
	}
	return o.Scaling
}

func (o *Origin) startOf(solver *Solver) []string {
	if o == nil {
		return nil
	}
	start := slices.Concat(o.Start[allSolvers], o.Start[solver.ID])
	return slices.DeleteFunc(start, func(a string) bool { return !declares(solver.Params, keyOf(a)) })
}

// CheckOrigin makes sure that an origin which was read from a file fits its data.
func (e Experiment) CheckOrigin() error {
	s := e.Origin.scaling()
	if s == nil {
		return nil
	}
	fits := len(e.Scenario.missing(e.Data)) == 0 && (s.Classes != nil) == (e.Scenario.table == classTable) && (s.Block > 0) == (e.Scenario.table == seriesTable)
	if fits && (e.Scenario.table == regressionTable || e.Scenario.table == classTable) {
		_, n := e.Data["A"].Dims()
		fits = len(s.Columns) == n && s.Target.Size > 0 && (s.Classes == nil || len(s.Classes) == 2)
	} else if fits {
		fits = e.Scenario.table != noTable && (s.Columns == nil || s.Target.Size == 0)
	}
	if !fits {
		return errors.New("the scaling of the table does not fit the data")
	}
	return nil
}
