package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
)

// A pin is a run that stays under later ones, with the experiment that replays it.
type pin struct {
	scenarios.Experiment
	*engine.Snapshot

	// So that a change can be seen against what would have happened without it, a
	// pin goes on for a while beside the live run.
	resume func(context.Context) (*engine.Run, error)
	until  int
	job    *job[*engine.Snapshot]
}

// maxPinnedState is the most entries for which a second run is cheap enough to keep.
const maxPinnedState = 100_000

func newPin(e scenarios.Experiment, frame *engine.Frame) *pin {
	p := &pin{Experiment: e, Snapshot: frame.Snapshot}
	if !frame.Finished && len(frame.X) <= maxPinnedState {
		var run *engine.Run
		p.until = frame.Iteration + e.Iterations
		p.resume = func(ctx context.Context) (_ *engine.Run, err error) {
			if run == nil {
				run, err = frame.At(ctx, frame.Iteration)
			}
			return run, err
		}
	}
	return p
}

// keepUp reports whether the pin has moved.
func (p *pin) keepUp(iteration int) (moved bool) {
	if p.job.ready() {
		if moved = p.job.err == nil && p.job.result.Iteration > p.Iteration; moved {
			p.Snapshot = p.job.result
		} else {
			p.until = 0 // it has finished
		}
		p.job = nil
	}
	if target := min(iteration, p.until); p.job == nil && target > p.Iteration {
		p.job = startJob(func(ctx context.Context) (*engine.Snapshot, error) {
			run, err := p.resume(ctx)
			if err == nil {
				err = run.Solve(ctx, target, nil)
			}
			if err != nil {
				return nil, err
			}
			return run.Snapshot(), nil
		})
	}
	return moved
}

func (s *session) unpin() {
	for _, p := range s.pins {
		p.job.stop()
	}
	s.pins = nil
}

// maxPins is how many can be told apart.
const maxPins = 3

// record returns the experiment that replays a snapshot of the present run.
func (s *session) record(snapshot *engine.Snapshot) scenarios.Experiment {
	e := s.experiment
	e.Settings, e.Changes = snapshot.Initial, snapshot.Changes
	return e
}

func (s *session) pin() error {
	frame := s.frame()
	switch {
	case frame.Iteration == 0:
		return errors.New("there is nothing to pin yet")
	case len(s.pins) == maxPins:
		return fmt.Errorf("%d runs are pinned, which is the most; unpin them first", maxPins)
	}
	s.pins = append(s.pins, newPin(s.record(frame.Snapshot), frame))
	return nil
}

// labelledPins names each pin by how its last settings differ from the present ones, or failing that, its course.
func (s *session) labelledPins(present *engine.Snapshot) (pins []chart.Pin) {
	ending := func(e scenarios.Experiment, snapshot *engine.Snapshot) scenarios.Experiment {
		e.Settings, e.Changes = snapshot.Settings, nil
		return e
	}
	now := s.record(present)
	for _, p := range s.pins {
		label := cmp.Or(study.Label(ending(p.Experiment, p.Snapshot), ending(now, present)), study.Label(p.Experiment, now), "the same")
		pins = append(pins, chart.Pin{Snapshot: p.Snapshot, Label: label})
	}
	return pins
}
