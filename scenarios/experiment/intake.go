package experiment

import (
	"context"

	"admmlab/engine"
)

// An Intake declares what a scenario can do with a user's files, beyond taking its inputs by name.
type Intake struct {
	// Table says what it makes of a table, and Preferred puts it before the others that make the same; or, if it
	// takes no table, before those that take the same inputs.
	Table     TableUse
	Preferred bool
	// Parts names, for a [MatrixTable], the matrices that x holds one after another, and that sum to the table.
	Parts []string
	// Aliases gives, for an input, another name that its array often has in a file.
	Aliases map[string]string
	// Recognises, if set, reports whether inputs that several scenarios take look like this one's.
	Recognises func(Data) bool
	// Complete, if set, returns imported inputs with what their omissions mean, such as no bounds, and notes that say
	// so. It leaves its argument alone. Whatever is still missing is taken from the generator.
	Complete func(Data) (completed Data, notes []string, err error)
	// Suggest, if set, chooses starting settings that suit the data. It should give up once the context is done.
	Suggest func(context.Context, UserData) Suggestion
	// Rescales says that the suggestion scales the problem, and so changes what the method's settings mean. For
	// named inputs, it is then made only if the user has given none of those.
	Rescales bool
}

// A TableUse is what a scenario makes of a table. The table fills its first input, or its first two.
type TableUse int

// The uses of a table.
const (
	NoTable         TableUse = iota
	RegressionTable          // a matrix of the other columns, and the target
	ClassTable               // the same, where the target has two values
	SeriesTable              // the target alone, in order
	MatrixTable              // the columns alone
)

// Completed applies [Intake.Complete], if there is one.
func (in Intake) Completed(data Data) (completed Data, notes []string, err error) {
	if in.Complete == nil {
		return data, nil, nil
	}
	return in.Complete(data)
}

// TakesTarget reports whether the scenario uses a table's target.
func (s *Scenario) TakesTarget() bool { return s.Intake.Table != MatrixTable }

// TakesColumns reports whether it uses the other columns.
func (s *Scenario) TakesColumns() bool { return s.Intake.Table != SeriesTable }

// UserData is what a [Suggestion] is made from.
type UserData struct {
	Data      Data
	FromTable bool
	// Settings are the solver's, as the user's own choices leave them. They are empty if those are not valid.
	Settings engine.Settings
	// Chosen are the keys that the user has set, which a suggestion cannot override.
	Chosen []string
}

// A Suggestion is how to start on a user's data. It is saved with the experiment.
type Suggestion struct {
	// Start holds "key=value" by solver id, and under [AllSolvers].
	Start map[string][]string
	// Solvers, unless the user has chosen one, are tried on the data, and the one that converges lowest is taken.
	// Work is the multiplications in an iteration, which limits the trials.
	Solvers []string
	Work    float64
	// Iterations, if not 0, replaces the scenario's usual limit, for data on which that would take too long.
	Iterations int
	// Data replaces some of the inputs, and Notes say how.
	Data  Data
	Notes []string
	// Refusal says why the data make no problem, if finding that out again would be slow.
	Refusal error
}

// AllSolvers stands in place of an id, for the settings that every solver starts with.
const AllSolvers = "all"
