package state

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
	advance func(ctx context.Context, iteration int) (*engine.Snapshot, error)
	until   int
	job     *Job[*engine.Snapshot]
}

// maxPinnedState is the most entries for which a second run is cheap enough to keep.
const maxPinnedState = 100_000

func newPin(e scenarios.Experiment, frame *engine.Frame) *pin {
	p := &pin{Experiment: e, Snapshot: frame.Snapshot}
	if !frame.Finished && len(frame.X) <= maxPinnedState {
		var run *engine.Run
		p.until = frame.Iteration + e.Iterations
		p.advance = func(ctx context.Context, iteration int) (_ *engine.Snapshot, err error) {
			if run == nil {
				if run, err = frame.At(ctx, frame.Iteration); err != nil {
					return nil, err
				}
			}
			err = run.Solve(ctx, iteration, nil)
			return run.Snapshot(), err
		}
	}
	return p
}

// savedPin stands at iteration 0, with no history, until its replay is done. The instance may be nil.
func savedPin(r labfile.Record, instance *scenarios.Instance) *pin {
	replay := StartJob(func(ctx context.Context) (*engine.Snapshot, error) {
		started, err := r.Replay(ctx, instance)
		if err != nil {
			return nil, err
		}
		return started.Run.Snapshot(), nil
	})
	placeholder := &engine.Snapshot{Initial: r.Settings, Settings: r.Settings, Changes: r.Changes}
	return &pin{Experiment: r.Experiment, Snapshot: placeholder, saved: &r.End, job: replay}
}

func (p *pin) record() labfile.Record {
	if p.saved != nil {
		return labfile.Record{Experiment: p.Experiment, End: *p.saved}
	}
	return labfile.RecordOf(p.Experiment, p.Snapshot)
}

// keepUp reports whether the pin has moved.
func (p *pin) keepUp(iteration int) (moved bool) {
	if p.job.Ready() {
		moved = p.job.Err == nil && p.job.Result.Iteration > p.Iteration
		if moved {
			p.Snapshot = p.job.Result
		} else {
			p.until = 0 // it has finished
		}
		p.job = nil
	}
	if target := min(iteration, p.until); p.job == nil && target > p.Iteration {
		p.job = StartJob(func(ctx context.Context) (*engine.Snapshot, error) { return p.advance(ctx, target) })
	}
	return moved
}

// maxPins is how many pins can be told apart in a plot.
const maxPins = 3

// Pin keeps the frame under later runs, or says in the note why it cannot.
func (r *LiveRun) Pin() {
	switch {
	case r.frame.Iteration == 0:
		r.note.Refuse(errors.New("there is nothing to pin yet"))
	case len(r.pins) == maxPins:
		r.note.Refuse(fmt.Errorf("%d runs are pinned, which is the most; unpin them first", maxPins))
	default:
		r.pins = append(r.pins, newPin(r.Recorded(), r.frame))
		r.note.Refuse(nil)
		r.Redraw()
	}
}

// Unpin drops every pin.
func (r *LiveRun) Unpin() {
	for _, p := range r.pins {
		p.job.Stop()
	}
	r.pins = nil
	r.note.Refuse(nil)
	r.Redraw()
}

// Pinned returns the experiments that replay the pins.
func (r *LiveRun) Pinned() (pinned []scenarios.Experiment) {
	for _, p := range r.pins {
		pinned = append(pinned, p.Experiment)
	}
	return pinned
}

func (r *LiveRun) labelledPins() (pins []chart.Pin) {
	for _, p := range r.pins {
		label := study.PinLabel(p.Experiment, p.Snapshot, r.experiment, r.frame.Snapshot)
		pins = append(pins, chart.Pin{Snapshot: p.Snapshot, Label: label})
	}
	return pins
}

func (r *LiveRun) pinRecords() (records []labfile.Record) {
	for _, p := range r.pins {
		records = append(records, p.record())
	}
	return records
}
