package scenarios

import (
	"testing"

	"admmlab/engine"
)

// trial is an experiment under way.
type trial struct {
	t *testing.T
	*Started
}

func begin(t *testing.T, setup Setup) trial {
	t.Helper()
	e, err := setup.Resolve()
	if err != nil {
		t.Fatalf("%+v: %v", setup, err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatalf("%+v: %v", setup, err)
	}
	return trial{t, started}
}

// until runs to an iteration, or until the run finishes.
func (tr trial) until(iteration int) *engine.Snapshot {
	tr.t.Helper()
	if err := tr.Run.Solve(tr.t.Context(), iteration, nil); err != nil {
		tr.t.Fatal(err)
	}
	return tr.Run.Snapshot()
}

func (tr trial) change(key string, value float64) {
	tr.t.Helper()
	if err := tr.Run.Change(key, value, false); err != nil {
		tr.t.Fatal(err)
	}
}

func (tr trial) report() Report { return tr.Report(tr.Solver, tr.Run.Snapshot()) }

// accept takes the banner's offer, and reports whether there was one.
func (tr trial) accept() bool {
	tr.t.Helper()
	offer := tr.report().Offer
	if offer != nil {
		tr.change(offer.Key, offer.Value)
	}
	return offer != nil
}

func (tr trial) hasTrueSupport(s *engine.Snapshot) bool {
	for i, x := range s.X {
		if (x != 0) != (tr.Truth[i] != 0) {
			return false
		}
	}
	return true
}
