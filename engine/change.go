package engine

import (
	"cmp"
	"fmt"
	"slices"
)

// A Change gives a setting a new value once Iteration iterations have been taken.
type Change struct {
	Iteration int
	Key       string
	Value     float64
	// Joined says that this continues the previous change, as the moves of one
	// drag do. It affects the marks on plots and never the iterates.
	Joined bool
}

// A Mark is a change, or a whole drag, as a plot shows it.
type Mark struct {
	Iteration int
	Key       string
	From, To  float64
}

// apply returns the settings after the change.
func (c Change) apply(s Settings) (Settings, error) {
	if p, ok := s.Param(c.Key); ok && p.AtStart {
		return s, fmt.Errorf("%s is read only at the start, so it cannot change mid-run", c.Key)
	}
	return s.With(c.Key, c.Value)
}

// schedule sorts changes by iteration, and checks that every step would be
// taken under settings that the task accepts.
func (t Task) schedule(s Settings, changes []Change) ([]Change, error) {
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(a.Iteration, b.Iteration) })
	for i, c := range changes {
		if c.Iteration < 0 {
			return nil, fmt.Errorf("a change cannot come at iteration %d", c.Iteration)
		}
		var err error
		s, err = c.apply(s)
		lastOfItsIteration := i+1 == len(changes) || changes[i+1].Iteration > c.Iteration
		if err == nil && lastOfItsIteration {
			err = t.Check(s)
		}
		if err != nil {
			return nil, fmt.Errorf("at iteration %d: %w", c.Iteration, err)
		}
	}
	return changes, nil
}

// addMark records a change, as a new mark or as the new end of the drag that it continues.
func addMark(marks []Mark, c Change, from float64) []Mark {
	if last := len(marks) - 1; c.Joined && last >= 0 && marks[last].Key == c.Key {
		marks[last].To = c.Value
		return marks
	}
	return append(marks, Mark{Iteration: c.Iteration, Key: c.Key, From: from, To: c.Value})
}
