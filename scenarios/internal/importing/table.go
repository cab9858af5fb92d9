package importing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file chooses the target, the columns and the rows of a user's table.

var targetNames = []string{"y", "target", "label", "class", "response", "outcome"}

// TargetOf returns the column to predict: the one asked for, or one that is named
// as a target usually is, or else the last that could be one and is not constant.
func (f Files) TargetOf(t *datafile.Table) (*datafile.Column, error) {
	if f.Target != "" {
		return t.Find(f.Target)
	}
	usable := slices.DeleteFunc(slices.Clone(t.Columns), func(c *datafile.Column) bool { return !c.CanBeTarget() })
	if len(usable) == 0 {
		return nil, errors.New("the table has no column to predict: none holds numbers, or exactly two labels")
	}
	for _, c := range usable {
		if slices.Contains(targetNames, strings.ToLower(c.Name)) {
			return c, nil
		}
	}
	if numeric := t.Numeric(); len(numeric) == 1 {
		return numeric[0], nil
	}
	for _, c := range slices.Backward(usable) {
		if varies(c) {
			return cmp.Or(t.Target, c), nil
		}
	}
	return cmp.Or(t.Target, usable[len(usable)-1]), nil
}

func varies(c *datafile.Column) bool {
	first := slices.IndexFunc(c.Values, func(value float64) bool { return !math.IsNaN(value) })
	return first >= 0 && slices.ContainsFunc(c.Values, func(value float64) bool {
		return value != c.Values[first] && !math.IsNaN(value)
	})
}

// A Choice is the parts of a table that a scenario will use.
type Choice struct {
	Target  *datafile.Column   // nil if the scenario takes none
	Columns []*datafile.Column // of numbers, or categories that will become indicators
	Faults  datafile.Faults
}

// Choose applies the request to a table.
func (f Files) Choose(scenario *experiment.Scenario, t *datafile.Table) (c Choice, err error) {
	if scenario.Intake.Table == experiment.NoTable {
		return c, fmt.Errorf("%s takes no table; its inputs are %s", scenario.ID, scenario.Shapes())
	}
	if scenario.TakesTarget() {
		if c.Target, err = f.TargetOf(t); err != nil {
			return c, err
		}
		if !c.Target.CanBeTarget() {
			return c, fmt.Errorf("the target %q holds %v; it must hold numbers, or exactly two different labels",
				c.Target.Name, c.Target.Type)
		}
	}
	if scenario.TakesColumns() {
		if c.Columns, err = f.chosenColumns(scenario, t); err != nil {
			return c, err
		}
		c.Columns = slices.DeleteFunc(c.Columns, func(column *datafile.Column) bool { return column == c.Target })
	}
	used := slices.DeleteFunc(slices.Clone(c.Columns), isCategory) // whose blanks are a level
	if c.Target != nil {
		used = append(used, c.Target)
	}
	c.Faults = t.Faults(used, false)
	return c, nil
}

func (f Files) chosenColumns(scenario *experiment.Scenario, t *datafile.Table) ([]*datafile.Column, error) {
	switch {
	case len(f.Columns) == 0 && scenario.TakesTarget():
		return slices.DeleteFunc(slices.Clone(t.Columns), func(c *datafile.Column) bool { return !canPredict(c) }), nil
	case len(f.Columns) == 0: // a matrix is of measurements
		return t.Numeric(), nil
	}
	wanted, byName := map[*datafile.Column]bool{}, map[string]*datafile.Column{}
	for _, c := range t.Columns {
		byName[c.Name] = c
	}
	for _, name := range f.Columns {
		c := byName[name]
		if c == nil {
			var err error
			if c, err = t.Find(name); err != nil {
				return nil, err
			}
		}
		if !canPredict(c) {
			return nil, fmt.Errorf("the column %q holds %v; to fit with it, read it as a number or a category (--type)",
				c.Name, c.Type)
		}
		wanted[c] = true
	}
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c *datafile.Column) bool { return !wanted[c] }), nil
}

// standardise returns a scenario's inputs from a table.
func (f Files) standardise(scenario *experiment.Scenario, t *datafile.Table) (inputs Inputs, err error) {
	if len(f.Sources) > 1 {
		return inputs, errors.New("a table gives every input, so it takes no other file beside it")
	}
	if t, err = f.usable(scenario, t); err != nil {
		return inputs, fmt.Errorf("%s: %w", filepath.Base(f.Sources[0].Path), err)
	}
	c, err := f.Choose(scenario, t)
	if err == nil && c.Faults.Rows != nil && !f.DropRows {
		err = fmt.Errorf("%v. Mend the file, or drop such rows (--drop-rows)", c.Faults)
	}
	s := &standardiser{Choice: c, files: f, kept: rowsExcept(t, c.Faults.Rows), notes: f.tableNotes(scenario, t, c)}
	if err == nil {
		inputs.Data, err = s.build(scenario, t)
	}
	if err != nil {
		return Inputs{}, fmt.Errorf("%s: %w", filepath.Base(f.Sources[0].Path), err)
	}
	inputs.Scaling, inputs.Notes = &s.Scaling, s.notes
	return inputs, nil
}

// usable fills in a table's sparse columns, unless the scenario takes them sparse and all are to predict the target.
func (f Files) usable(scenario *experiment.Scenario, t *datafile.Table) (*datafile.Table, error) {
	_, errTarget := f.TargetOf(t)
	needs := "a choice of columns, or of another target,"
	switch {
	case scenario.Intake.Table == experiment.NoTable: // which is refused later
		return t, nil
	case !scenario.Inputs[0].Sparse:
		needs = scenario.ID
	case len(f.Columns) == 0 && errTarget == nil:
		return t, nil
	}
	filled, err := t.Filled()
	if err != nil {
		return nil, fmt.Errorf("%s needs the table dense, but %w", needs, err)
	}
	return filled, nil
}

func (f Files) tableNotes(scenario *experiment.Scenario, t *datafile.Table, c Choice) []string {
	used := append(slices.Clone(c.Columns), c.Target)
	for _, column := range t.Columns {
		if column.Type == datafile.Dates && !scenario.TakesColumns() { // they put a series in order
			used = append(used, column)
		}
	}
	notes := skippedColumns(t, used...)
	if t.HasNumberedHeader() {
		notes = append(notes, "the first row, 0, 1, 2, …, was taken for the names of the columns")
	}
	if c.Target != nil && f.Target == "" && len(t.Columns) > 1 && t.Target == nil {
		notes = append(notes, fmt.Sprintf("no target was named, so it is the column %q", c.Target.Name))
	}
	if c.Faults.Rows != nil {
		notes = append(notes, fmt.Sprintf("dropped %s: %v", experiment.Count(len(c.Faults.Rows), "row"), c.Faults))
	}
	return notes
}
