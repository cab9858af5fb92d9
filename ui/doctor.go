package ui

import (
	"context"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
)

// doctor tries cures in the background whenever the run is in trouble, so that the banner offers only what was seen to work.
type doctor struct {
	cure *scenarios.Cure
	job  *job[*scenarios.Cure]

	// What the last trials were of.
	course    course
	status    engine.Status
	iteration int
	began     time.Time
	again     time.Time // when they are worth repeating, since the run moves on
}

// follow reports whether the cure has changed.
func (d *doctor) follow(s *session, frame *engine.Frame) (changed bool) {
	sick := scenarios.NeedsCure(frame.Verdict) && !frame.Redrawing
	if c := s.courseOf(frame); c != d.course || frame.Iteration < d.iteration || sick && frame.Verdict.Status != d.status {
		d.job.stop()
		changed, *d = d.cure != nil, doctor{course: c, status: frame.Verdict.Status, iteration: -1}
	}
	if sick && d.job == nil && frame.Iteration != d.iteration && (time.Now().After(d.again) || !frame.Playing) {
		e, instance := s.experiment, s.instance
		d.iteration, d.began = frame.Iteration, time.Now()
		d.job = startJob(func(ctx context.Context) (*scenarios.Cure, error) {
			run, err := frame.At(ctx, frame.Iteration)
			if err != nil {
				return nil, err
			}
			if frame.Verdict.Status == engine.Diverged {
				run.Step() // the one that was not finite
			}
			return instance.FindCure(ctx, e, run)
		})
	}
	if d.job.ready() {
		d.cure, d.job, changed = d.job.result, nil, true
		d.again = time.Now().Add(max(5*time.Second, 20*time.Since(d.began)))
	}
	return changed
}
