package state

import (
	"context"
	"slices"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// explainer keeps the explanation of the run on show up to date in the background. It works in two stages: the
// eigenvalues alone, quickly enough to follow a drag, and then the boundaries, once the sliders rest.
type explainer struct {
	shown      *experiment.Explanation // may lag behind the sliders
	latest     *experiment.Explanation // from the first stage
	latestTook time.Duration
	asked      bool // whether the user wants it even if it is slow

	job      *Job[*experiment.Explanation]
	refining bool
	began    time.Time
	subject  subject // of the last job
}

// A subject is all that an explanation depends on.
type subject struct {
	instance  *scenarios.Instance
	solver    *scenarios.Solver
	settings  engine.Settings
	status    engine.Status
	shrinking bool
	asked     bool
}

const (
	// A run with no more entries than this, in x and the multiplier, is explained without being asked, if
	// each stage takes no longer than this.
	smallRun, unaskedLimit = 1500, 2 * time.Second
	// A first stage that is out of date is left to end, so that a drag gets its answers, unless it has taken this long.
	staleLimit = time.Second
)

// follow reports whether the explanation has changed.
func (x *explainer) follow(r *LiveRun) (changed bool) {
	frame := r.frame
	now := subject{
		r.instance, r.experiment.Solver, frame.Settings, frame.Verdict.Status, frame.Verdict.Shrinking, x.asked,
	}
	if now.instance != x.subject.instance || now.solver != x.subject.solver {
		x.job.Stop()
		changed, *x = x.shown != nil, explainer{asked: x.asked}
	}
	if x.job.Ready() {
		changed = x.take() || changed
	}
	switch {
	case !x.asked && len(frame.X)+len(frame.Multiplier) > smallRun:
	case !x.asked && !r.SlidersRest():
		changed = x.postpone(r.settings) || changed
	case x.isStale(now) && x.mayInterrupt():
		x.begin(now, frame)
	case x.awaitsRefining() && r.SlidersRest():
		x.refine()
	}
	return changed
}

func (x *explainer) mayInterrupt() bool {
	return x.job == nil || x.refining || time.Since(x.began) > staleLimit
}

func (x *explainer) awaitsRefining() bool { return x.job == nil && x.latest != nil && !x.refining }

// postpone stops any work, and reports whether a boundary on show has ceased to hold.
func (x *explainer) postpone(sliders engine.Settings) (changed bool) {
	x.job.Stop()
	x.job, x.refining, x.subject.settings = nil, false, engine.Settings{}
	if x.shown == nil {
		return false
	}
	kept := *x.shown
	kept.Boundaries = x.boundariesUnder(sliders)
	if changed = len(kept.Boundaries) < len(x.shown.Boundaries); changed {
		x.shown = &kept
	}
	return changed
}

// boundariesUnder returns those on show that hold under other settings: each does if only its own slider has moved.
func (x *explainer) boundariesUnder(other engine.Settings) []experiment.Boundary {
	moved := x.shown.Settings.Differences(other)
	return slices.DeleteFunc(slices.Clone(x.shown.Boundaries), func(b experiment.Boundary) bool {
		return slices.ContainsFunc(moved, func(p engine.Param) bool { return p.Key != b.Key })
	})
}

func (x *explainer) isStale(now subject) bool {
	was := x.subject
	return was.instance == nil || !was.settings.Equal(now.settings) || was.status != now.status ||
		now.shrinking && !was.shrinking || now.asked && !was.asked
}

func (x *explainer) begin(now subject, frame *engine.Frame) {
	x.job.Stop()
	earlier := x.latest
	x.subject, x.refining, x.began = now, false, time.Now()
	x.start(func(ctx context.Context) (*experiment.Explanation, error) {
		if again, err := earlier.Again(ctx, frame.Snapshot); again != nil || err != nil {
			return again, err
		}
		run, err := runAt(ctx, frame)
		if err != nil {
			return nil, err
		}
		return now.instance.Explain(ctx, now.solver, run)
	})
}

func (x *explainer) refine() {
	e, asked := x.latest, x.asked
	x.refining = true
	x.start(func(ctx context.Context) (_ *experiment.Explanation, err error) {
		if asked { // otherwise the eigenvalues are not on show
			if e, err = e.Completed(ctx); err != nil {
				return nil, err
			}
		}
		return e.WithBoundaries(ctx)
	})
}

func (x *explainer) start(stage func(context.Context) (*experiment.Explanation, error)) {
	asked := x.asked
	x.job = StartJob(func(ctx context.Context) (*experiment.Explanation, error) {
		if !asked {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, unaskedLimit)
			defer cancel()
		}
		return stage(ctx)
	})
}

// take keeps whatever of the last explanation still holds, so that nothing blinks while the new one is refined.
func (x *explainer) take() (changed bool) {
	found, err, took := x.job.Result, x.job.Err, x.job.took
	x.job = nil
	if err != nil { // what is on show may be of other settings
		changed = x.shown != nil && !x.refining
		if changed {
			x.shown, x.latest = nil, nil
		}
		return changed
	}
	if !x.refining {
		x.latest, x.latestTook = found, took
	}
	if x.refining || x.shown == nil {
		x.shown = found
		return true
	}
	if len(x.shown.Settings.Differences(found.Settings)) == 0 && found.Kind() == x.shown.Kind() {
		return false
	}
	kept := *found
	kept.Boundaries = x.boundariesUnder(found.Settings)
	x.shown = &kept
	return true
}
