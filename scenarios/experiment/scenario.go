package experiment

import "admmlab/engine"

// A Scenario is a family of problems with the solvers that suit it. [Define] completes one.
type Scenario struct {
	ID, Title, Formula string

	// Problem declares the generator's settings.
	Problem []engine.Param
	// Check, if set, refuses combinations of those that are each valid alone.
	Check func(problem engine.Settings) error
	// Follows gives, for a count among those, the solver's setting that it starts equal to, as far as Check allows.
	Follows map[string]string
	// Generate makes the data. It is nil if the problem has none.
	Generate func(problem engine.Settings) Data

	// Inputs declares the data that a user may supply in place of the generator's.
	Inputs []Input
	// Intake says what else the scenario can do with a user's files.
	Intake Intake
	// Language, if set, says that the problem is made from a text.
	Language *Language

	Solvers []*Solver // the first is the default
	Presets []*Preset // the window opens on the first
	// Speed is a good number of iterations a second to watch at, and Iterations
	// is how many the command line allows by default.
	Speed      float64
	Iterations int

	definition definition
	added      []addedSolver
}

// A Solver is a method as one scenario offers it.
type Solver struct {
	engine.Info
	remedies []Remedy
}

// A Preset is a setting worth showing.
type Preset struct {
	ID, Title string
	Notice    string // what to watch for
	Solver    string
	Set       []string // "key=value", for the solver or the generator
	Topic     string   // by which a long list of them is grouped; may be empty
	Text      string   // of the problem, in a scenario that has a language
	// Speed and Iterations, if not 0, replace the scenario's.
	Speed      float64
	Iterations int
}
