package engine

import (
	"context"
	"slices"
	"time"
)

const (
	// A timeline keeps at most this many checkpoints, in at most this many bytes.
	maxCheckpoints, maxCheckpointBytes = 32, 32 << 20
	// freshEvery bounds the work of returning to the present, as trials of a cure do.
	freshEvery = 500 * time.Millisecond
)

// Iterations that took less than worthKeeping are quicker to take again than to keep.
var worthKeeping = 10 * time.Millisecond

// A timeline has checkpoints spread evenly over a run. When they outgrow their
// budget, every other one goes. Which exist affects only how long a rewind takes.
type timeline struct {
	even    []*checkpoint // in order; replaced, never modified, since frames share it
	spacing int
	evenAt  time.Time // when the last of those was taken
	fresh   *checkpoint
	freshAt time.Time
	tooBig  bool // even one checkpoint would break the budget
}

func newTimeline(r *Run) timeline {
	return timeline{spacing: 8, evenAt: time.Now(), freshAt: time.Now(), tooBig: r.state.bytes() > maxCheckpointBytes/4}
}

// note is called after each iteration that the run takes for the first time.
func (t *timeline) note(r *Run) {
	if t.tooBig || r.iteration%t.spacing != 0 || time.Since(t.evenAt) < worthKeeping {
		return
	}
	c := r.save()
	if c == nil {
		return
	}
	t.even, t.evenAt = append(slices.Clip(t.even), c), time.Now()
	if len(t.even) > maxCheckpoints || len(t.even)*c.bytes() > maxCheckpointBytes {
		t.spacing *= 2
		t.even = slices.DeleteFunc(t.even, func(c *checkpoint) bool { return c.iteration%t.spacing != 0 })
	}
}

func (t *timeline) refresh(r *Run) {
	if !t.tooBig && time.Since(t.freshAt) >= freshEvery && !r.midway {
		t.fresh, t.freshAt = r.save(), time.Now()
	}
}

// branch forgets whatever lies after the run, which is about to take another course.
func (t *timeline) branch(r *Run) {
	isLater := func(c *checkpoint) bool { return c.iteration > r.iteration || len(c.changes) > len(r.changes) }
	t.even = slices.DeleteFunc(slices.Clone(t.even), isLater)
	if t.fresh != nil && isLater(t.fresh) {
		t.fresh = nil
	}
}

// before returns the last checkpoint at or before an iteration with no more than so many changes, or nil.
func (t *timeline) before(iteration, changes int) (last *checkpoint) {
	for _, c := range append(slices.Clip(t.even), t.fresh) {
		if c == nil || c.iteration > iteration || len(c.changes) > changes {
			continue
		}
		if last == nil || c.iteration > last.iteration {
			last = c
		}
	}
	return last
}

// At returns a run of the caller's own, as this frame's was at an iteration up to its present one.
func (f *Frame) At(ctx context.Context, iteration int) (*Run, error) {
	run, err := f.task.resume(ctx, f.timeline.before(iteration, len(f.Changes)), f.Initial, f.Changes)
	if err != nil {
		return nil, err
	}
	return run, run.Replay(ctx, iteration, nil)
}
