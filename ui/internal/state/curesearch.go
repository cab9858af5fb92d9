package state

import (
	"context"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// cureSearch tries cures in the background whenever the run is in trouble or slow, so that the banner offers only
// what was seen to work.
type cureSearch struct {
	cure *scenarios.Cure
	job  *Job[*scenarios.Cure]

	// What the last trials were of.
	trajectory Trajectory
	status     engine.Status
	iteration  int
	began      time.Time
	again      time.Time // when they are worth repeating, since the run moves on
}

// follow reports whether the cure has changed.
func (c *cureSearch) follow(r *LiveRun, assessment scenarios.Assessment) (changed bool) {
	frame := r.frame
	needsCure := assessment.NeedsCure(frame.Verdict) || experiment.IsSlow(frame.Snapshot)
	needsCure = needsCure && !frame.Redrawing
	isOtherRun := r.Trajectory() != c.trajectory || frame.Iteration < c.iteration
	if isOtherRun || needsCure && frame.Verdict.Status != c.status {
		c.job.Stop()
		changed = c.cure != nil
		*c = cureSearch{trajectory: r.Trajectory(), status: frame.Verdict.Status, iteration: -1}
	}
	isDue := frame.Iteration != c.iteration && (time.Now().After(c.again) || !frame.Playing)
	if needsCure && c.job == nil && isDue && r.SlidersRest() {
		e, instance := r.experiment, r.instance
		c.iteration, c.began = frame.Iteration, time.Now()
		c.job = StartJob(func(ctx context.Context) (*scenarios.Cure, error) {
			run, err := runAt(ctx, frame)
			if err != nil {
				return nil, err
			}
			return instance.FindCure(ctx, e, run)
		})
	}
	if c.job.Ready() {
		c.cure, c.job, changed = c.job.Result, nil, true
		c.again = time.Now().Add(max(5*time.Second, 20*time.Since(c.began)))
	}
	return changed
}

// runAt returns a run of the caller's own, in the state of a frame.
func runAt(ctx context.Context, frame *engine.Frame) (*engine.Run, error) {
	run, err := frame.At(ctx, frame.Iteration)
	if err == nil && frame.Verdict.Status == engine.Diverged {
		run.Step() // the one that was not finite
	}
	return run, err
}
