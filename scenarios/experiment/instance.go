package experiment

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"

	"admmlab/engine"
)

// An Instance is a problem ready to be solved. It is safe for concurrent use, and serves every
// solver and setting of its scenario.
type Instance struct {
	View
	Warnings []string

	text     string // of the problem
	wording  Wording
	analysis Analysis
	scaling  *Scaling // nil unless the problem was made from a table
	tasks    map[string]engine.Task
	warm     func(x, y []float64) map[string]engine.Task // may be nil

	otherStarts atomic.Pointer[otherStarts]
}

// A Stage is a step of starting an experiment, counted from 0.
type Stage struct {
	Name         string
	Index, Count int
}

// Prepare makes the problem from the generator's settings, and whichever inputs are given. It returns promptly
// once the context is done, and tells progress as each stage begins. The last stage, the start, is the caller's.
func (s *Scenario) Prepare(ctx context.Context, given Given, progress func(Stage)) (*Instance, error) {
	if s.definition == nil {
		return nil, fmt.Errorf("%s: %w", s.ID, errUndefined)
	}
	progress(Stage{"Preparing the data", 0, 3})
	data, warnings, err := s.completeData(given)
	if err != nil {
		return nil, err
	}
	progress(Stage{"Decomposing the matrices", 1, 3})
	if given.Scaling != nil && s.Intake.Table == RegressionTable {
		if data, err = s.compacted(ctx, data); err != nil {
			return nil, err
		}
	}
	given.Data = data
	d, err := s.definition.build(ctx, given)
	if err != nil {
		return nil, err
	}
	in := d.Instance()
	in.Warnings, in.scaling, in.tasks, in.warm = append(warnings, d.Warnings...), given.Scaling, d.tasks, d.warm
	in.Negated, in.text = in.Negated || given.Negated, given.Text
	in.StepSeconds = cmp.Or(in.StepSeconds, usualStepSeconds(data))
	for _, bind := range s.added {
		task := bind(d.problem, data, in.Task(s.Solvers[0]))
		in.tasks[task.ID] = task
	}
	if d.Analysis.Optimum != nil {
		in.analysis.Optimum = cached(d.Analysis.Optimum)
	}
	if given.Scaling != nil {
		in.showInUsersTerms(s, data)
	}
	return in, nil
}

// Instance returns one with no solvers, which can try the settings that a problem's builder must choose.
func (d Description) Instance() *Instance {
	return &Instance{View: d.View, wording: d.Wording, analysis: d.Analysis.withCheck()}
}

// IsOfText reports whether the problem was made from a text. One that was not typed has the empty text.
func (in *Instance) IsOfText(text string) bool { return in.text == text }

// Task returns one of the scenario's solvers, bound to this problem.
func (in *Instance) Task(solver *Solver) engine.Task { return in.tasks[solver.ID] }

// WarmTask is Task from the x and the multiplier at which another run ended. It reports false if the problem takes no
// warm start.
func (in *Instance) WarmTask(solver *Solver, x, multiplier []float64) (task engine.Task, isWarm bool) {
	if in.warm != nil {
		task, isWarm = in.warm(x, multiplier)[solver.ID]
	}
	return task, isWarm
}

// SpectralRadius returns that of the solver's linearised iteration, or 0 if the scenario does not know it.
func (in *Instance) SpectralRadius(solver *Solver, s engine.Settings) float64 {
	if in.analysis.Radius == nil {
		return 0
	}
	return in.analysis.Radius(solver.ID, s)
}
