package state

import (
	"context"

	"admmlab/engine"
	"admmlab/scenarios"
)

// assessor keeps the assessment of the run on show up to date in the background,
// since an exact optimum or a polish can take seconds.
type assessor struct {
	scenarios.Assessment
	job *Job[scenarios.Assessment] // nil once its result has been taken

	// What the assessment is of.
	instance *scenarios.Instance
	settings engine.Settings
	endedAt  int // the last iteration of a run that is finished or paused; otherwise 0
}

// follow reports whether the assessment has changed.
func (a *assessor) follow(instance *scenarios.Instance, frame *engine.Frame) (changed bool) {
	endedAt := 0
	if frame.Finished || !frame.Playing && !frame.Redrawing {
		endedAt = frame.Iteration
	}
	if instance != a.instance || endedAt != a.endedAt || !frame.Settings.Equal(a.settings) {
		a.stop()
		// The optimum stays while it is still of the same problem, so that it does not blink.
		a.Assessment = scenarios.Assessment{Optimum: a.Optimum}
		if instance != a.instance || !frame.Settings.SameProblem(a.settings) {
			a.Optimum = nil
		}
		a.instance, a.settings, a.endedAt, changed = instance, frame.Settings, endedAt, true
		a.job = StartJob(func(ctx context.Context) (scenarios.Assessment, error) {
			return instance.Assess(ctx, frame.Snapshot, endedAt != 0)
		})
	}
	if a.job.Ready() {
		changed = changed || a.job.Result != a.Assessment
		a.Assessment = a.job.Result
		a.stop()
	}
	return changed
}

func (a *assessor) stop() {
	a.job.Stop()
	a.job = nil
}
