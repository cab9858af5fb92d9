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

// Change gives key a new value from the next iteration on, and wakes a converged
// run. It replaces any changes that were still to come. See [Change] for joined.
func (r *Run) Change(key string, value float64, joined bool) error {
	c := Change{Iteration: r.iteration, Key: key, Value: value, Joined: joined}
	s, err := c.apply(r.latest())
	if err == nil {
		err = r.task.Check(s)
	}
	if err != nil {
		return err
	}
	r.accept(c)
	return nil
}

// Retune is Change for several settings at once, where one at a time might be refused.
func (r *Run) Retune(to Settings) error {
	var changes []Change
	s := r.latest()
	for _, p := range s.Differences(to) {
		changes = append(changes, Change{Iteration: r.iteration, Key: p.Key, Value: to.Get(p.Key)})
	}
	if _, err := r.task.schedule(s, changes); err != nil {
		return err
	}
	for _, c := range changes {
		r.accept(c)
	}
	return nil
}

func (r *Run) accept(c Change) {
	r.pending = nil
	if r.midway {
		r.deferred = append(r.deferred, c)
	} else {
		r.tune(c)
	}
}

func (r *Run) makeDueChanges() {
	for len(r.pending) > 0 && r.pending[0].Iteration <= r.iteration {
		r.tune(r.pending[0])
		r.pending = r.pending[1:]
	}
}

// latest returns the settings that the next whole iteration will be taken under.
func (r *Run) latest() Settings {
	s := r.settings
	for _, c := range r.deferred {
		s, _ = c.apply(s)
	}
	return s
}

// tune applies a change that has already been checked, and passes it to the solver's Tune. If the change leaves a
// choice to the lab, the choice is what is recorded.
func (r *Run) tune(c Change) {
	s, _ := c.apply(r.settings)
	s = r.task.choose(s)
	c.Value = s.Get(c.Key)
	r.changes = append(r.changes, c)
	r.marks = addMark(r.marks, c, r.settings.Get(c.Key))
	if r.converged() {
		r.needPasses = confirmFor
	}
	r.passes, r.meritRises = 0, 0
	r.judge.restart()
	r.adopt(s)
	defer r.recoverFault(new(bool))
	r.solver.Tune(s, c.Key)
}
