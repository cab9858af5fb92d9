package scenarios

import (
	"slices"
	"testing"

	"admmlab/engine"
)

// trial is an experiment under way.
type trial struct {
	t testing.TB
	*Started
}

func begin(t testing.TB, setup Setup) trial {
	t.Helper()
	e, err := setup.Resolve()
	if err != nil {
		t.Fatalf("%+v: %v", setup, err)
	}
	started, err := e.Start(t.Context(), nil, nil)
	if err != nil {
		t.Fatalf("%+v: %v", setup, err)
	}
	if started.Run, err = started.Task(e.Solver).WithMerit().Start(t.Context(), e.Settings, e.Changes...); err != nil {
		t.Fatal(err)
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

func (tr trial) assess() Assessment {
	tr.t.Helper()
	a, err := tr.Assess(tr.t.Context(), tr.Run.Snapshot(), true)
	if err != nil {
		tr.t.Fatal(err)
	}
	return a
}

func (tr trial) report() Report { return tr.Report(tr.Solver, tr.Run.Snapshot(), tr.assess()) }

// offer returns the change that trials find, or nil.
func (tr trial) offer() *Offer {
	tr.t.Helper()
	cure, err := tr.FindCure(tr.t.Context(), tr.Experiment, tr.Run)
	if err != nil {
		tr.t.Fatal(err)
	}
	return tr.Report(tr.Solver, tr.Run.Snapshot(), Assessment{Cure: cure}).Offer
}

// accept takes the banner's offer, and reports whether there was one.
func (tr trial) accept() bool {
	tr.t.Helper()
	offer := tr.offer()
	return offer != nil && tr.Run.Retune(offer.Settings) == nil
}

func (tr trial) hasTrueSupport(s *engine.Snapshot) bool {
	for i, cell := range s.Pattern {
		if (cell == engine.On) != (tr.Truth[i] != 0) {
			return false
		}
	}
	return true
}

// with begins the experiment again, with some settings changed.
func (tr trial) with(assignments ...string) trial {
	tr.t.Helper()
	set := slices.Concat(tr.Problem.Assignments(), tr.Settings.Assignments(), assignments)
	return begin(tr.t, Setup{Scenario: tr.Scenario.ID, Solver: tr.Solver.ID, Set: set})
}

// under begins the same problem with another solver's defaults.
func (tr trial) under(id string) trial {
	tr.t.Helper()
	e, err := tr.WithSolver(tr.Scenario.Solvers[slices.IndexFunc(tr.Scenario.Solvers, func(s *Solver) bool { return s.ID == id })])
	if err != nil {
		tr.t.Fatal(err)
	}
	started, err := e.Start(tr.t.Context(), tr.Instance, nil)
	if err != nil {
		tr.t.Fatal(err)
	}
	return trial{tr.t, started}
}

// imported returns a set-up on a user's files.
func imported(t testing.TB, request Request, setup Setup) Setup {
	t.Helper()
	files, err := request.Read()
	if err == nil {
		setup, err = files.Into(t.Context(), setup)
	}
	if err != nil {
		t.Fatal(err)
	}
	return setup
}
