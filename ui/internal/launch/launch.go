// Package launch carries what the command line has prepared to the window.
package launch

import (
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
	"admmlab/ui/chart"
)

// Version is that of the program. FyneApp.toml repeats it, for packaging.
const Version = "0.1.0"

// A Plan is what the window opens on.
type Plan struct {
	*scenarios.Started
	Speed   float64           // in iterations a second
	PauseAt int               // an iteration, or 0 for none
	Story   *scenarios.Preset // what to say of the run; if nil, its preset's notice
	Lesson  *lesson.Lesson    // to begin at once; may be nil
	Panels  []chart.Panel     // to show; nil for the scenario's own

	// Ended is closed when the program has been told to end. It may be nil.
	Ended <-chan struct{}

	Path string // of the experiment or the typed problem that was opened, if any
	// These are set for a saved experiment. Replays says that the run is to be taken to the saved end.
	Saved   labfile.File
	Replays bool
}
