package importing

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/scenarios/experiment"
)

// Scenarios returns those that can take the files, the likeliest first.
func (f Files) Scenarios() []*experiment.Scenario {
	if table := f.Table(); table != nil {
		return f.forTable(f.likeliestUse(table))
	}
	fitting, faulty, taken := map[*experiment.Scenario]int{}, map[*experiment.Scenario]int{}, 0
	for _, s := range f.Catalogue {
		inputs, err := f.asGiven(s)
		if err != nil || f.areStrays(inputs.Data) {
			continue
		}
		if completed, _, err := s.Intake.Completed(inputs.Data); err == nil && s.CheckInputs(completed) == nil {
			fitting[s], taken = f.score(s, inputs.Data, len(s.Missing(completed))), max(taken, len(inputs.Data))
		} else {
			faulty[s] = len(inputs.Data)
		}
	}
	// Where a scenario names twice as many of the arrays as any that fits, its error is what the user needs to see.
	maps.DeleteFunc(faulty, func(_ *experiment.Scenario, named int) bool { return named < max(2*taken, 2) })
	return append(f.ranked(faulty), f.ranked(fitting)...)
}

// areStrays reports whether the inputs are none, or only lone numbers from among other arrays. Such a number, like a
// count m, has an input's name by chance.
func (f Files) areStrays(data experiment.Data) bool {
	held := 0
	for _, s := range f.Sources {
		held += len(s.Arrays)
	}
	for _, m := range data {
		if len(m.RawMatrix().Data) > 1 {
			return false
		}
	}
	return len(data) == 0 || len(data) < held
}

// forTable returns the scenarios that take a table, beginning with those that make the given use of it.
func (f Files) forTable(use experiment.TableUse) []*experiment.Scenario {
	scores := map[*experiment.Scenario]int{}
	for _, s := range f.Catalogue {
		if s.Intake.Table != experiment.NoTable {
			scores[s] = pointsIf(s.Intake.Table == use, 1+pointsIf(s.Intake.Preferred, 1))
		}
	}
	return f.ranked(scores)
}

// score favours the scenario that uses the most arrays and lacks the fewest. The smaller points break ties.
func (f Files) score(s *experiment.Scenario, data experiment.Data, missing int) int {
	named := slices.ContainsFunc(f.Sources, func(source Source) bool { return source.Array(s.Inputs[0].Name) != nil })
	recognised := named && s.Intake.Recognises != nil && s.Intake.Recognises(data)
	preferred := s.Intake.Preferred && s.Intake.Table == experiment.NoTable
	return 8*len(data) - 4*missing + pointsIf(named, 2) + pointsIf(recognised, 1) + pointsIf(preferred, 1) +
		pointsIf(s.Intake.Suggest != nil, 1) + pointsIf(s.Intake.Table == experiment.MatrixTable, 1)
}

func pointsIf(condition bool, points int) int {
	if condition {
		return points
	}
	return 0
}

// ranked returns the scenarios that have a score, from the highest, and otherwise in the catalogue's order.
func (f Files) ranked(scores map[*experiment.Scenario]int) []*experiment.Scenario {
	scored := slices.DeleteFunc(slices.Clone(f.Catalogue), func(s *experiment.Scenario) bool {
		_, has := scores[s]
		return !has
	})
	slices.SortStableFunc(scored, func(a, b *experiment.Scenario) int { return scores[b] - scores[a] })
	return scored
}

// Likeliest returns the first of [Files.Scenarios], or an error that says what the files hold.
func (f Files) Likeliest() (*experiment.Scenario, error) {
	if fits := f.Scenarios(); len(fits) > 0 {
		return fits[0], nil
	}
	var held []string
	for _, s := range f.Sources {
		held = append(held, cmp.Or(s.DescribeArrays(), filepath.Base(s.Path)))
	}
	return nil, fmt.Errorf("no scenario has inputs that match %s; name them as a scenario does, such as A and b",
		strings.Join(held, ", "))
}
