package scenarios

import (
	"admmlab/engine"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/importing"
)

// These types are declared where a scenario's author needs them, and documented there.
type (
	Assessment = experiment.Assessment
	Cure       = experiment.Cure
	Data       = experiment.Data
	Input      = experiment.Input
	Model      = experiment.Model
	Offer      = experiment.Offer
	Preset     = experiment.Preset
	Report     = experiment.Report
	Scale      = experiment.Scale
	Scaling    = experiment.Scaling
	Scenario   = experiment.Scenario
	Solution   = experiment.Solution
	Solver     = experiment.Solver
	Stage      = experiment.Stage
	Term       = experiment.Term
	View       = experiment.View
)

type (
	// A Source is one file that has been read, with the Name that it was given under. If that is empty, its
	// content decides.
	Source = importing.Source
	// A Choice is the Target and the Columns of a table that a scenario will use, with the Faults in them.
	Choice = importing.Choice
)

// These stand in place of an input's name, for a file that gives several inputs.
const (
	AsTable  = importing.AsTable
	AsArrays = importing.AsArrays
)

// FigureNames are the figures that a lesson can name.
//
// Deprecated: this was exported for the lab's own packages. Use [experiment.FigureNames].
var FigureNames = experiment.FigureNames

// Number writes a value for reading, to the given significant digits.
//
// Deprecated: this was exported for the lab's own packages. Use [experiment.Number].
func Number(value float64, digits int) string { return experiment.Number(value, digits) }

// Typeset gives a formatted number a proper minus sign and a short exponent.
//
// Deprecated: this was exported for the lab's own packages. Use [experiment.Typeset].
func Typeset(number string) string { return experiment.Typeset(number) }

// NeedsCure reports whether a run with this verdict is in trouble.
//
// Deprecated: this was exported for the lab's own packages. Use [experiment.NeedsCure].
func NeedsCure(v engine.Verdict) bool { return experiment.NeedsCure(v) }

// CanBeTarget reports whether a column holds numbers, or two different words.
//
// Deprecated: this was exported for the lab's own packages. Use [datafile.Column.CanBeTarget].
func CanBeTarget(c *datafile.Column) bool { return c.CanBeTarget() }
