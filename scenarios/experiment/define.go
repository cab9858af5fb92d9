package experiment

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/speedup"
)

// Given is what a problem is made from.
type Given struct {
	Problem engine.Settings // of the generator
	Data    Data
	Text    string   // in the scenario's language, if it has one
	Scaling *Scaling // nil unless the data are the standardised columns of a user's table
	// RowNames are those of the rows of A, as a sentence would have them, if the user's file had any.
	RowNames []string
	// Negated says that the data's objective is the negative of one that the user maximises.
	Negated bool
}

// A Builder makes a problem of type P, and describes it. Its data are complete, and of the declared shapes.
type Builder[P any] func(context.Context, Given) (P, Description, error)

// A SolverOf is a method for problems of type P, with what a scenario knows about using it.
type SolverOf[P any] struct {
	Method   engine.Method[P]
	Defaults []string // "key=value", replacing the method's own
	Remedies []Remedy // are tried before the general ones
}

// Define completes a scenario whose solvers work on problems of type P. What it leaves out of its title,
// speed, iterations and presets gets a default. Define panics if a solver's Defaults are not valid.
func Define[P any](s Scenario, build Builder[P], solvers ...SolverOf[P]) *Scenario {
	d := &definitionOf[P]{builder: build}
	for _, solver := range solvers {
		method, err := solver.withDefaults(solver.Method)
		if err != nil {
			panic("experiment: " + err.Error())
		}
		d.methods = append(d.methods, method)
		s.Solvers = append(s.Solvers, &Solver{Info: speedup.Over(method, nil).Info, remedies: solver.Remedies})
	}
	s.definition = d
	s.Title, s.Speed, s.Iterations = cmp.Or(s.Title, s.ID), cmp.Or(s.Speed, 60), cmp.Or(s.Iterations, 5000)
	if len(s.Presets) == 0 && len(solvers) > 0 {
		s.Presets = []*Preset{{ID: "defaults", Title: "the defaults", Solver: s.Solvers[0].ID}}
	}
	return &s
}

func (solver SolverOf[P]) withDefaults(method engine.Method[P]) (_ engine.Method[P], err error) {
	method.Params = slices.Clone(method.Params)
	for _, assignment := range solver.Defaults {
		key, text, _ := strings.Cut(assignment, "=")
		i := indexOf(method.Params, key)
		if i < 0 {
			return method, fmt.Errorf("%s has no setting %s to give a default", method.ID, key)
		}
		if method.Params[i].Default, err = method.Params[i].Parse(text); err != nil {
			return method, fmt.Errorf("a default of %s: %w", method.ID, err)
		}
	}
	return method, nil
}

func indexOf(params []engine.Param, key string) int {
	return slices.IndexFunc(params, func(p engine.Param) bool { return p.Key == key })
}

// A definition is a scenario's builder and methods, whatever the type of its problems.
type definition interface {
	build(context.Context, Given) (built, error)
	problemType() reflect.Type
}

type built struct {
	Description
	problem any
	tasks   map[string]engine.Task // each method on that problem, by id
	// warm gives them another start. It is nil unless the problem has a method From(x, y).
	warm func(x, y []float64) map[string]engine.Task
}

type definitionOf[P any] struct {
	builder Builder[P]
	methods []engine.Method[P]
}

func (*definitionOf[P]) problemType() reflect.Type { return reflect.TypeFor[P]() }

func (d *definitionOf[P]) build(ctx context.Context, given Given) (built, error) {
	problem, description, err := d.builder(ctx, given)
	if err != nil {
		return built{}, err
	}
	b, methods := built{Description: description.withDefaults(), problem: problem}, slices.Clone(d.methods)
	for i, method := range methods {
		if description.Adapt != nil {
			method.Info = description.Adapt(method.Info)
		}
		methods[i] = speedup.Over(method, b.Analysis.Kind)
	}
	bind := func(problem P) map[string]engine.Task {
		tasks := map[string]engine.Task{}
		for _, method := range methods {
			tasks[method.ID] = method.On(problem)
		}
		return tasks
	}
	if starter, canWarm := any(problem).(interface{ From(x, y []float64) P }); canWarm {
		b.warm = func(x, y []float64) map[string]engine.Task { return bind(starter.From(x, y)) }
	}
	b.tasks = bind(problem)
	return b, nil
}
