package experiment_test

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/splitting"
)

// still is a solver that stays where it is.
type still struct{ state engine.State }

func (still) Tune(engine.Settings, string) {}
func (still) Step() engine.Measures        { return engine.Measures{} }
func (s still) State() engine.State        { return s.state }

func stillOn[P any](id string, entries int) experiment.SolverOf[P] {
	return experiment.SolverOf[P]{Method: engine.Method[P]{
		Info: engine.Info{ID: id, Name: id, Params: []engine.Param{engine.Tolerance(1e-6, "nothing")}},
		New: func(context.Context, P, engine.Settings) engine.Solver {
			return still{engine.State{X: make([]float64, entries), Pattern: make([]engine.Cell, entries)}}
		},
	}}
}

func TestAnAddedSolverSharesTheProblemsSettingsAndTheirLimits(t *testing.T) {
	s := splitting.SparseRecovery()
	err := cmp.Or(
		experiment.AddSolver(s, stillOn[*composite.Problem]("typed", 100)),
		experiment.AddSolver(s, stillOn[experiment.Data]("named", 100)),
		experiment.AddSolver(s, stillOn[experiment.Data]("short", 3)))
	if err != nil {
		t.Fatal(err)
	}
	problem, _ := engine.NewSettings(s.Problem)
	in, err := s.Prepare(t.Context(), experiment.Given{Problem: problem}, func(experiment.Stage) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		solver    int
		set, want string
	}{
		{3, "gamma=0.5", "<nil>"},
		{4, "penalty=mcp", "<nil>"},
		{3, "penalty=scad theta=1.5", "theta must exceed 2"},
		{5, "", "have 3 and 3 entries, where this problem's have 100 and 100"},
	} {
		settings, err := s.Solvers[c.solver].Settings(strings.Fields(c.set)...)
		if err == nil {
			_, err = in.Task(s.Solvers[c.solver]).Start(t.Context(), settings)
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %s", c.set, err, c.want)
		}
	}
}

func TestAFaultySolverIsRefusedWithItsCause(t *testing.T) {
	s := splitting.SparseRecovery()
	with := func(edit func(*experiment.SolverOf[experiment.Data])) error {
		solver := stillOn[experiment.Data]("mine", 100)
		edit(&solver)
		return experiment.AddSolver(s, solver)
	}
	type solver = *experiment.SolverOf[experiment.Data]
	for want, err := range map[string]error{
		"takes *composite.Problem or experiment.Data, not int": experiment.AddSolver(s, stillOn[int]("mine", 100)),
		"the id or the name of another":                        with(func(s solver) { s.Method.ID = "admm" }),
		"needs an ID and a Name":                               with(func(s solver) { s.Method.Name = "" }),
		"needs an engine.Tolerance":                            with(func(s solver) { s.Method.Params = nil }),
		"seed is a setting of both": with(func(s solver) {
			s.Method = s.Method.With(engine.Param{Key: "seed"})
		}),
		"has no setting rho": with(func(s solver) { s.Defaults = []string{"rho=1"} }),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if len(s.Solvers) != 3 {
		t.Errorf("%d solvers", len(s.Solvers))
	}
}
