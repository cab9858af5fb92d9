package experiment

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"

	"admmlab/engine"
	"admmlab/engine/speedup"
)

// An addedSolver binds its method to a problem. first is the scenario's first solver, on the same problem.
type addedSolver func(problem any, data Data, first engine.Task) engine.Task

// AddSolver gives a scenario another solver. P is the type of the scenario's problems, or else [Data], which
// suits any scenario.
//
// The solver gets the settings that define the problem, such as γ and k, unless it declares its own. Its state
// must have an X and a Pattern of the same lengths as those of the scenario's first solver.
func AddSolver[P any](s *Scenario, solver SolverOf[P]) error {
	if err := s.Validate(); err != nil {
		return err
	}
	takes, own := reflect.TypeFor[P](), s.definition.problemType()
	if takes != own && takes != reflect.TypeFor[Data]() {
		return fmt.Errorf("a solver of %s takes %v or experiment.Data, not %v", s.ID, own, takes)
	}
	method, err := solver.withDefaults(withProblemSettings(solver.Method, s.Solvers[0]))
	if err = cmp.Or(s.validateSolver(method.Info, s.Solvers), err); err != nil {
		return fmt.Errorf("%s: %w", s.ID, err)
	}
	s.Solvers = append(s.Solvers, &Solver{Info: speedup.Over(method, nil).Info, remedies: solver.Remedies})
	s.added = append(s.added, func(problem any, data Data, first engine.Task) engine.Task {
		if takes != own {
			problem = data
		}
		return speedup.Over(besideFirst(method, first), nil).On(problem.(P))
	})
	return nil
}

func withProblemSettings[P any](method engine.Method[P], first *Solver) engine.Method[P] {
	for _, p := range first.Params {
		if p.Defines && len(method.Params) > 0 && indexOf(method.Params, p.Key) < 0 {
			method = method.With(p)
		}
	}
	return method
}

// besideFirst leaves to the scenario's first solver what only it knows: the units of the settings that define the
// problem, which of their values are valid, and the lengths that the pictures expect.
func besideFirst[P any](own engine.Method[P], first engine.Task) engine.Method[P] {
	m := own
	m.Measure = func(problem P, unit engine.Unit) float64 {
		isFirsts := func(p engine.Param) bool {
			return p.Defines && (p.Unit == unit || p.Floor == unit || p.Ceiling == unit)
		}
		if slices.ContainsFunc(first.Params, isFirsts) {
			return first.Measure(unit)
		}
		return own.Measure(problem, unit)
	}
	m.Check = func(problem P, s engine.Settings) error {
		_, err := sameProblem(first, s)
		if err == nil && own.Check != nil {
			err = own.Check(problem, s)
		}
		return err
	}
	var usual atomic.Pointer[engine.Snapshot]
	m.New = func(ctx context.Context, problem P, s engine.Settings) engine.Solver {
		if usual.Load() == nil {
			settings, _ := sameProblem(first, s) // which Check has passed
			if run, err := first.Quiet().Start(ctx, settings); err == nil {
				usual.Store(run.Conclude())
			}
		}
		solver := own.New(ctx, problem, s)
		if want := usual.Load(); want != nil && ctx.Err() == nil {
			mustMatch(solver.State(), want.State)
		}
		return solver
	}
	return m
}

// sameProblem returns a task's defaults, with the settings that define the problem taken from others.
func sameProblem(task engine.Task, others engine.Settings) (engine.Settings, error) {
	var assignments []string
	for _, p := range task.Params {
		if p.Defines {
			assignments = append(assignments, p.Key+"="+others.Text(p.Key))
		}
	}
	s, err := task.Settings(assignments...)
	if err != nil {
		return s, err
	}
	return task.Resolve(s)
}

// mustMatch panics, which the engine reports as the solver's failure to start.
func mustMatch(got, want engine.State) {
	if len(got.X) != len(want.X) || len(got.Pattern) != len(want.Pattern) {
		panic(fmt.Sprintf("its X and Pattern have %d and %d entries, where this problem's have %d and %d",
			len(got.X), len(got.Pattern), len(want.X), len(want.Pattern)))
	}
}
