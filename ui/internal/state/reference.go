package state

import (
	"context"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// referenceSearch finds f* for the run on show in the background, while a plot needs it.
type referenceSearch struct {
	wanted bool
	found  *experiment.Reference
	job    *Job[*experiment.Reference]

	// What it is of.
	instance *scenarios.Instance
	solver   *scenarios.Solver
	settings engine.Settings
}

// follow reports whether the reference has changed. On a nonconvex problem any setting may lead to another
// solution, so it is looked for again once the sliders rest; meanwhile the last one stays on show.
func (s *referenceSearch) follow(r *LiveRun) (changed bool) {
	frame, instance, solver := r.frame, r.instance, r.experiment.Solver
	if s.instance != nil && (instance != s.instance || solver != s.solver || !frame.Settings.SameProblem(s.settings)) {
		s.job.Stop()
		changed, *s = s.found != nil, referenceSearch{wanted: s.wanted}
	}
	isStale := func() bool { return !frame.Settings.Equal(s.settings) && !instance.IsConvex(s.settings) }
	if s.wanted && (s.instance == nil || isStale()) && r.SlidersRest() {
		s.job.Stop()
		s.instance, s.solver, s.settings = instance, solver, frame.Settings
		s.job = StartJob(func(ctx context.Context) (*experiment.Reference, error) {
			return instance.Reference(ctx, solver, frame.Snapshot)
		})
	}
	if s.job.Ready() {
		s.found, s.job, changed = s.job.Result, nil, true
	}
	return changed
}
