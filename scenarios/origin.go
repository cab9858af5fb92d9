package scenarios

import (
	"fmt"
	"math"
	"slices"

	"admmlab/scenarios/experiment"
)

// An Origin says how a user's files became a problem. It is part of the
// experiment file's format, by its tags, and must not be modified.
type Origin struct {
	Request
	// Notes say what was left out, changed or assumed.
	Notes []string `toml:"notes,multiline,omitempty"`
	// Solver and Start are the settings chosen for these data: "key=value" by solver id, and under "all".
	Solver string              `toml:"solver,omitempty"`
	Start  map[string][]string `toml:"start,omitempty"`
	// White is the sample that the shade 1 stands for, in a picture of 16 bits. It is 0 for any other data.
	White   int      `toml:"white,omitempty"`
	Scaling *Scaling `toml:"scaling,omitempty"` // nil unless the data are a table's
	// Iterations, if positive, is the limit chosen for these data.
	Iterations int `toml:"iterations,omitempty"`
	// RowNames are those of the rows of A, as a sentence would have them, if its file had any.
	RowNames []string `toml:"row_names,multiline,omitempty"`
	// Negated says that the data's objective is the negative of one that their file maximises.
	Negated bool `toml:"negated,omitempty"`
}

func (o *Origin) iterations() int {
	if o == nil {
		return 0
	}
	return max(o.Iterations, 0)
}

func (o *Origin) solver() string {
	if o == nil {
		return ""
	}
	return o.Solver
}

func (o *Origin) startOf(solver *Solver) []string {
	if o == nil {
		return nil
	}
	return onlyOf(solver, slices.Concat(o.Start[experiment.AllSolvers], o.Start[solver.ID]))
}

// CheckOrigin makes sure that an origin which was read from a file fits its data.
func (e Experiment) CheckOrigin() error {
	switch {
	case e.Origin == nil:
		return nil
	case e.Origin.White < 0 || e.Origin.White > math.MaxUint16:
		return fmt.Errorf("white must be a sample of 16 bits, not %d", e.Origin.White)
	case e.Origin.Scaling == nil:
		return nil
	}
	return e.Scenario.CheckScaling(e.Origin.Scaling, e.Data)
}
