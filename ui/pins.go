package ui

import (
	"context"
	"errors"
	"fmt"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
)

// A pin is a run that stays under later ones, with the experiment that replays it.
type pin struct {
	scenarios.Experiment
	*engine.Snapshot
	saved *labfile.End // if it came from a file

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

// savedPin stands at iteration 0, with no history, until its replay is done.
func (s *session) savedPin(r labfile.Record) *pin {
	var instance *scenarios.Instance
	if r.SameProblem(s.experiment) {
		instance = s.instance
	}
	placeholder := &engine.Snapshot{Initial: r.Settings, Settings: r.Settings, Changes: r.Changes}
	return &pin{Experiment: r.Experiment, Snapshot: placeholder, saved: &r.End, job: startJob(func(ctx context.Context) (*engine.Snapshot, error) {
		started, err := r.Replay(ctx, instance)
		if err != nil {
			return nil, err
		}
		return started.Run.Snapshot(), nil
	})}
}

func (p *pin) record() labfile.Record {
	if p.saved != nil {
		return labfile.Record{Experiment: p.Experiment, End: *p.saved}
	}
	return labfile.RecordOf(p.Experiment, p.Snapshot)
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

func (s *session) labelledPins(present *engine.Snapshot) (pins []chart.Pin) {
	for _, p := range s.pins {
		pins = append(pins, chart.Pin{Snapshot: p.Snapshot, Label: study.PinLabel(p.Experiment, p.Snapshot, s.experiment, present)})
	}
	return pins
}
