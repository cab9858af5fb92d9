// Package launch carries what the command line has prepared to the window.
package launch

import (
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

// A Plan is what the window opens on.
type Plan struct {
	*scenarios.Started
	Speed   float64 // in iterations a second
	PauseAt int     // an iteration, or 0 for none

	// These are set for a saved experiment. The run is replayed to End, if that is not nil.
	Path string
	End  *labfile.End
	Pins []labfile.Record
}
