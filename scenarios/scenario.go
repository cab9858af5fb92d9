package scenarios

import (
	"context"
	"slices"
	"strings"

	"admmlab/engine"
)

// A Scenario is a family of problems with the solvers that suit it.
type Scenario struct {
	ID, Title, Formula string
	// Problem declares the generator's settings.
	Problem []engine.Param
	// Inputs declares the data that a user may supply in place of the generator's.
	Inputs  []Input
	Solvers []*Solver // the first is the default
	Presets []*Preset // the window opens on the first
	// Speed is a good number of iterations a second to watch at, and Iterations
	// is how many the command line allows by default.
	Speed      float64
	Iterations int

	// table says what the scenario makes of a user's table, and suggest, if set, chooses settings for a user's data.
	table   tableUse
	suggest suggester

	// checkProblem, if set, refuses combinations of generator settings.
	checkProblem func(engine.Settings) error
	generate     func(engine.Settings) Data // nil if the problem has no data
	prepare      func(context.Context, Experiment, Data) (*Instance, error)
}

// A Solver is a method as one scenario offers it.
type Solver struct {
	engine.Info
	remedies []remedy
}

// A Preset is a setting worth showing.
type Preset struct {
	ID, Title string
	Notice    string // what to watch for
	Solver    string
	Set       []string // "key=value", for the solver or the generator
	// Speed and Iterations, if not 0, replace the scenario's.
	Speed      float64
	Iterations int
}

// An offer pairs a method with what a scenario knows about using it.
type offer[P any] struct {
	method   engine.Method[P]
	defaults []string // "key=value", replacing the method's own
	remedies []remedy
}

// A builder turns complete data, of the declared shapes, into a problem and the
// way to show it.
type builder[P any] func(context.Context, Experiment, Data) (P, View, error)

// define completes a scenario whose solvers work on problems of type P.
func define[P any](s Scenario, build builder[P], offers ...offer[P]) *Scenario {
	for i := range offers {
		method := &offers[i].method
		method.Params = withDefaults(method.Params, offers[i].defaults...)
		s.Solvers = append(s.Solvers, &Solver{Info: method.Info, remedies: offers[i].remedies})
	}
	s.prepare = func(ctx context.Context, e Experiment, data Data) (*Instance, error) {
		problem, view, err := build(ctx, e, data)
		if err != nil {
			return nil, err
		}
		instance := &Instance{View: view, tasks: map[string]engine.Task{}}
		for _, o := range offers {
			instance.tasks[o.method.ID] = o.method.On(problem)
		}
		return instance, nil
	}
	return &s
}

// withDefaults returns a copy of params with other defaults. The assignments
// are written in the catalogue, so a bad one is a bug.
func withDefaults(params []engine.Param, assignments ...string) []engine.Param {
	params = slices.Clone(params)
	for _, assignment := range assignments {
		key, text, _ := strings.Cut(assignment, "=")
		p := &params[slices.IndexFunc(params, func(p engine.Param) bool { return p.Key == key })]
		var err error
		if p.Default, err = p.Parse(text); err != nil {
			panic("scenarios: " + err.Error())
		}
	}
	return params
}

// paramOf returns a method's own declaration, for a scenario to adjust.
func paramOf(info engine.Info, key string) engine.Param {
	return info.Params[slices.IndexFunc(info.Params, func(p engine.Param) bool { return p.Key == key })]
}

// rescaled returns a method with another default and slider for one parameter,
// as multiples of a unit, or as plain numbers if that is empty.
func rescaled[P any](m engine.Method[P], key string, unit engine.Unit, value, low, high float64) engine.Method[P] {
	p := paramOf(m.Info, key)
	p.Unit, p.Default, p.Slider.Low, p.Slider.High = unit, value, low, high
	return m.With(p)
}
