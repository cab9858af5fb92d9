package importing

import (
	"slices"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
)

// This file guesses what a table is for.

func (f Files) likeliestUse(t *datafile.Table) experiment.TableUse {
	target, err := f.TargetOf(t)
	switch {
	case err != nil:
		return experiment.RegressionTable
	case t.Sparse == nil && !f.namesPredictor(t, target) && isSeries(t, target):
		return experiment.SeriesTable
	case target.Classes() != nil:
		return experiment.ClassTable
	}
	return experiment.RegressionTable
}

// namesPredictor reports whether the user has asked for the target to be fitted with another column.
func (f Files) namesPredictor(t *datafile.Table, target *datafile.Column) bool {
	return slices.ContainsFunc(f.Columns, func(name string) bool {
		c, err := t.Find(name)
		return err != nil || c != target && c.Type != datafile.Dates // a regression will report the error
	})
}

// isSeries reports whether the target stands alone, or against time.
func isSeries(t *datafile.Table, target *datafile.Column) bool {
	others := slices.DeleteFunc(t.Numeric(), func(c *datafile.Column) bool { return c == target })
	hasGroups := slices.ContainsFunc(t.Columns, func(c *datafile.Column) bool {
		return c != target && isCategory(c) && len(c.Labels) > 1
	})
	dates, isDated := dateClock(t)
	switch {
	case len(others) > 1:
		return false
	case isDated: // dates that repeat beside a category are those of several series
		return !hasGroups || !dates.repeats()
	case len(others) == 0:
		return !hasGroups
	}
	pace := clockOf(others[0]).paceIn(allRows(t))
	if isNamedAsTime(others[0]) {
		return pace.isStrict() || pace.isInOrder() && !hasGroups
	}
	// A table may also be sorted by a predictor, which is then seldom evenly spaced.
	return pace.isStrict() && !hasGroups && target.Classes() == nil && (pace.isEven() || t.HeaderLine == 0)
}

func allRows(t *datafile.Table) []int { return rowsExcept(t, nil) }

// rowsExcept returns the table's other rows. The dropped ones must be in order.
func rowsExcept(t *datafile.Table, dropped []int) []int {
	rows := make([]int, 0, t.Rows()-len(dropped))
	for row := range t.Rows() {
		if len(dropped) > 0 && dropped[0] == row {
			dropped = dropped[1:]
		} else {
			rows = append(rows, row)
		}
	}
	return rows
}
