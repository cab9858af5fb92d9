package experiment

import (
	"context"
	"slices"
	"strings"

	"admmlab/engine"
)

// Given is what a problem is made from.
type Given struct {
	Problem engine.Settings // of the generator
	Data    Data
	Scaling *Scaling // nil unless the data are the standardised columns of a user's table
}

// A Builder makes a problem of type P, and describes it. Its data are complete, and of the declared shapes.
type Builder[P any] func(context.Context, Given) (P, Description, error)

// A SolverOf is a method for problems of type P, with what a scenario knows about using it.
type SolverOf[P any] struct {
	Method   engine.Method[P]
	Defaults []string // "key=value", replacing the method's own
	Remedies []Remedy // are tried before the general ones
}

// Define completes a scenario whose solvers work on problems of type P. It panics if one of their defaults is
// not valid, since that is a fault of the program.
func Define[P any](s Scenario, build Builder[P], solvers ...SolverOf[P]) *Scenario {
	d := &definitionOf[P]{builder: build}
	for _, solver := range solvers {
		method := solver.Method
		method.Params = withDefaults(method.Params, solver.Defaults)
		d.methods = append(d.methods, method)
		s.Solvers = append(s.Solvers, &Solver{Info: method.Info, remedies: solver.Remedies})
	}
	s.definition = d
	return &s
}

func withDefaults(params []engine.Param, assignments []string) []engine.Param {
	params = slices.Clone(params)
	for _, assignment := range assignments {
		key, text, _ := strings.Cut(assignment, "=")
		i := slices.IndexFunc(params, func(p engine.Param) bool { return p.Key == key })
		if i < 0 {
			panic("experiment: the default " + assignment + " is of no setting of its method")
		}
		value, err := params[i].Parse(text)
		if err != nil {
			panic("experiment: " + err.Error())
		}
		params[i].Default = value
	}
	return params
}

// A definition is a scenario's builder and methods, whatever the type of its problems.
type definition interface {
	// build returns the problem's description, and each method bound to it, by id.
	build(context.Context, Given) (Description, map[string]engine.Task, error)
}

type definitionOf[P any] struct {
	builder Builder[P]
	methods []engine.Method[P]
}

func (d *definitionOf[P]) build(ctx context.Context, given Given) (Description, map[string]engine.Task, error) {
	problem, description, err := d.builder(ctx, given)
	if err != nil {
		return Description{}, nil, err
	}
	tasks := map[string]engine.Task{}
	for _, method := range d.methods {
		tasks[method.ID] = method.On(problem)
	}
	return description, tasks, nil
}
