// Package testrun runs experiments for the tests of scenarios.
package testrun

import (
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/setting"
)

// A Trial is an experiment under way.
type Trial struct {
	T testing.TB
	*scenarios.Started
}

// Begin starts a run that watches its merit function.
func Begin(t testing.TB, setup scenarios.Setup) Trial {
	t.Helper()
	e, err := setup.Resolve()
	must(t, err, setup)
	started, err := e.Start(t.Context(), nil, nil)
	must(t, err, setup)
	started.Run, err = started.Task(e.Solver).WithMerit().Start(t.Context(), e.Settings, e.Changes...)
	must(t, err)
	return Trial{t, started}
}

// must ends the test on an error, which it reports with anything that it is about.
func must(t testing.TB, err error, about ...any) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v %+v", err, about)
	}
}

// Until runs to an iteration, or until the run finishes.
func (tr Trial) Until(iteration int) *engine.Snapshot {
	tr.T.Helper()
	must(tr.T, tr.Run.Solve(tr.T.Context(), iteration, nil))
	return tr.Run.Snapshot()
}

// Change moves a setting mid-run.
func (tr Trial) Change(key string, value float64) {
	tr.T.Helper()
	must(tr.T, tr.Run.Change(key, value, false))
}

// Assessment takes the run as having ended.
func (tr Trial) Assessment() scenarios.Assessment {
	tr.T.Helper()
	a, err := tr.Assess(tr.T.Context(), tr.Run.Snapshot(), true)
	must(tr.T, err)
	return a
}

// Banner returns what the window would say of the run.
func (tr Trial) Banner() scenarios.Report {
	return tr.Report(tr.Solver, tr.Run.Snapshot(), tr.Assessment())
}

// Offer returns the change that trials find, or nil.
func (tr Trial) Offer() *scenarios.Offer {
	tr.T.Helper()
	cure, err := tr.FindCure(tr.T.Context(), tr.Experiment, tr.Run)
	must(tr.T, err)
	return tr.Report(tr.Solver, tr.Run.Snapshot(), scenarios.Assessment{Cure: cure}).Offer
}

// Accept takes the banner's offer, and reports whether there was one.
func (tr Trial) Accept() bool {
	tr.T.Helper()
	offer := tr.Offer()
	return offer != nil && tr.Run.Retune(offer.Settings) == nil
}

// HasTrueSupport reports whether the pattern is the planted one.
func (tr Trial) HasTrueSupport(s *engine.Snapshot) bool {
	agree := func(cell engine.Cell, truth float64) bool { return (cell == engine.On) == (truth != 0) }
	return slices.EqualFunc(s.Pattern, tr.Truth, agree)
}

// With begins the experiment again, with some settings changed.
func (tr Trial) With(assignments ...string) Trial {
	tr.T.Helper()
	set := slices.Concat(tr.Assignments(), assignments)
	return Begin(tr.T, scenarios.Setup{
		Scenario: tr.Scenario.ID, Solver: tr.Solver.ID, Set: set, Data: tr.Data, Origin: tr.Origin, Text: tr.Text,
	})
}

// Under begins the same problem with another solver's defaults.
func (tr Trial) Under(id string) Trial {
	tr.T.Helper()
	i := slices.IndexFunc(tr.Scenario.Solvers, func(s *scenarios.Solver) bool { return s.ID == id })
	e, err := tr.WithSolver(tr.Scenario.Solvers[i])
	must(tr.T, err)
	started, err := e.Start(tr.T.Context(), tr.Instance, nil)
	must(tr.T, err)
	return Trial{tr.T, started}
}

// Is reports whether a run has a given status.
func Is(status engine.Status, s *engine.Snapshot) bool { return s.Verdict.Status == status }

// CalledOscillating returns the first iteration, up to a limit, at which the run is called that, or 0.
func (tr Trial) CalledOscillating(from, limit int) int {
	for iteration := from; iteration <= limit && !tr.Run.Finished(); iteration += 10 + iteration/100 {
		must(tr.T, tr.Run.Solve(tr.T.Context(), iteration, nil))
		if tr.Run.Verdict().Status == engine.Oscillating {
			return iteration
		}
	}
	return 0
}

// FindsTheTruth reports whether the run converges to the planted support.
func FindsTheTruth(tr Trial) bool {
	s := tr.Until(5000)
	return Is(engine.Converged, s) && !s.Verdict.Infeasible && tr.HasTrueSupport(s)
}

// Converges allows 10,000 more iterations.
func Converges(tr Trial) bool { return Is(engine.Converged, tr.Until(tr.Until(0).Iteration+10000)) }

// MatrixOf returns a matrix of the given entries, row by row.
func MatrixOf(rows int, values ...float64) *mat.Dense {
	return mat.NewDense(rows, len(values)/rows, values)
}

// EachSolver runs a test on a small problem for every solver of every scenario.
func EachSolver(t *testing.T, test func(t *testing.T, setup scenarios.Setup, solver *scenarios.Solver)) {
	for _, scenario := range scenarios.All() {
		for _, solver := range scenario.Solvers {
			setup := scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID}
			if setting.Has(scenario.Problem, "size") {
				setup.Set = []string{"size=12"} // a small image is as good a test
			}
			if scenario.ID == "robust-pca" {
				setup.Set = []string{"m=20", "d=15", "r=2"}
			}
			t.Run(scenario.ID+" "+solver.ID, func(t *testing.T) { test(t, setup, solver) })
		}
	}
}

// Identical compares bit for bit. Settings hold functions, so they are compared as text.
func Identical(a, b *engine.Snapshot) bool {
	x, y := *a, *b
	x.Initial, x.Settings = engine.Settings{}, engine.Settings{}
	y.Initial, y.Settings = engine.Settings{}, engine.Settings{}
	return reflect.DeepEqual(x, y) && a.Settings.Equal(b.Settings)
}
