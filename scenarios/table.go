package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/scenarios/datafile"
)

// This file chooses the target, the columns and the rows of a user's table.

// A tableUse is what a scenario makes of a table.
type tableUse int

const (
	noTable         tableUse = iota
	regressionTable          // the target from the other columns
	classTable               // the same, where the target has two values
	seriesTable              // the target alone, in order
	matrixTable              // the columns alone
)

// TakesTarget reports whether the scenario uses a table's target.
func (s *Scenario) TakesTarget() bool { return s.table != matrixTable }

// TakesColumns reports whether it uses the other columns.
func (s *Scenario) TakesColumns() bool { return s.table != seriesTable }

var targetNames = []string{"y", "target", "label", "class", "response", "outcome"}

// TargetOf returns the column to predict: the one asked for, or one that is named
// as a target usually is, or else the last that could be one.
func (im *Import) TargetOf(t *datafile.Table) (*datafile.Column, error) {
	if im.Target != "" {
		return t.Find(im.Target)
	}
	usable := slices.DeleteFunc(slices.Clone(t.Columns), func(c *datafile.Column) bool { return !CanBeTarget(c) })
	if len(usable) == 0 {
		return nil, errors.New("the table has no column of numbers")
	}
	if i := slices.IndexFunc(usable, func(c *datafile.Column) bool { return slices.Contains(targetNames, strings.ToLower(c.Name)) }); i >= 0 {
		return usable[i], nil
	}
	if numeric := t.Numeric(); len(numeric) == 1 {
		return numeric[0], nil
	}
	return cmp.Or(t.Target, usable[len(usable)-1]), nil
}

// CanBeTarget reports whether a column holds numbers, or two different words.
func CanBeTarget(c *datafile.Column) bool { return c.Type == datafile.Numbers || len(c.Labels) == 2 }

func (im *Import) likeliestUse(t *datafile.Table) tableUse {
	target, err := im.TargetOf(t)
	if err != nil {
		return regressionTable
	}
	others := slices.DeleteFunc(t.Numeric(), func(c *datafile.Column) bool { return c == target })
	isDated := slices.ContainsFunc(t.Columns, func(c *datafile.Column) bool { return c.Type == datafile.Dates })
	switch {
	case len(others) == 0, len(others) == 1 && (slices.IsSorted(others[0].Values) || isDated):
		return seriesTable
	case target.Classes() != nil:
		return classTable
	}
	return regressionTable
}

// A Choice is the parts of a table that a scenario will use.
type Choice struct {
	Target  *datafile.Column // nil if the scenario takes none
	Columns []*datafile.Column
	Faults  datafile.Faults
}

// Choose applies the request to a table.
func (im *Import) Choose(scenario *Scenario, t *datafile.Table) (c Choice, err error) {
	if scenario.table == noTable {
		return c, fmt.Errorf("%s takes no table; its inputs are %s", scenario.ID, scenario.Shapes())
	}
	if scenario.TakesTarget() {
		if c.Target, err = im.TargetOf(t); err != nil {
			return c, err
		}
		if !CanBeTarget(c.Target) {
			return c, fmt.Errorf("the target %q holds %v; it must hold numbers, or exactly two different labels", c.Target.Name, c.Target.Type)
		}
	}
	if scenario.TakesColumns() {
		if c.Columns, err = im.chosenColumns(t); err != nil {
			return c, err
		}
		c.Columns = slices.DeleteFunc(c.Columns, func(column *datafile.Column) bool { return column == c.Target })
	}
	used := c.Columns
	if c.Target != nil {
		used = append(slices.Clone(used), c.Target)
	}
	c.Faults = t.Faults(used, false)
	return c, nil
}

func (im *Import) chosenColumns(t *datafile.Table) (columns []*datafile.Column, _ error) {
	if len(im.Columns) == 0 {
		return t.Numeric(), nil
	}
	wanted, byName := map[*datafile.Column]bool{}, map[string]*datafile.Column{}
	for _, c := range t.Columns {
		byName[c.Name] = c
	}
	for _, name := range im.Columns {
		c := byName[name]
		if c == nil {
			var err error
			if c, err = t.Find(name); err != nil {
				return nil, err
			}
		}
		if wanted[c] = true; !CanBeTarget(c) {
			return nil, fmt.Errorf("the column %q holds %v, not numbers or two labels", c.Name, c.Type)
		}
	}
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c *datafile.Column) bool { return !wanted[c] }), nil
}

// standardise returns a scenario's inputs from a table.
func (im *Import) standardise(scenario *Scenario, t *datafile.Table) (data Data, _ *Scaling, notes []string, err error) {
	if len(im.Sources) > 1 {
		return nil, nil, nil, errors.New("a table gives every input, so it takes no other file beside it")
	}
	c, err := im.Choose(scenario, t)
	if err == nil && c.Faults.Rows != nil && !im.DropRows {
		err = fmt.Errorf("%v. Mend the file, or drop such rows (--drop-rows)", c.Faults)
	}
	s := &standardiser{Choice: c, rows: t.Rows() - len(c.Faults.Rows), notes: im.tableNotes(t, c)}
	if err == nil {
		if scenario.table == seriesTable {
			s.readClock(t)
		}
		data, err = s.build(scenario.table)
	}
	if err != nil {
		return nil, nil, nil, fmt.Errorf("%s: %w", filepath.Base(im.Sources[0].Path), err)
	}
	return data, &s.Scaling, s.notes, nil
}

func (im *Import) tableNotes(t *datafile.Table, c Choice) []string {
	notes := skippedColumns(t, append(slices.Clone(c.Columns), c.Target)...)
	for _, column := range c.Columns {
		if column.Type == datafile.Words {
			notes = append(notes, fmt.Sprintf("in the column %q, %s was read as 0 and %s as 1", column.Name, column.Labels[0], column.Labels[1]))
		}
	}
	if t.HasNumberedHeader() {
		notes = append(notes, "the first row, 0, 1, 2, …, was taken for the names of the columns")
	}
	if c.Target != nil && im.Target == "" && len(t.Columns) > 1 && t.Target == nil {
		notes = append(notes, fmt.Sprintf("no target was named, so it is the column %q", c.Target.Name))
	}
	if c.Faults.Rows != nil {
		notes = append(notes, fmt.Sprintf("dropped %s: %v", count(len(c.Faults.Rows), "row"), c.Faults))
	}
	return notes
}
