package engine

import "slices"

// A Snapshot is a run at one moment. It shares no memory that the run will
// write again, and must not be modified.
type Snapshot struct {
	Iteration int
	Measures  // zero before the first iteration
	State
	Verdict Verdict
	// StillFor is the number of iterations since the pattern last changed.
	StillFor int

	// Starting the same task with Initial and Changes replays the run bit for bit.
	Initial  Settings
	Changes  []Change
	Settings Settings // those in force now
	Marks    []Mark

	Whole  History    // every iteration, thinned to a fixed budget
	Recent History    // the last RecentIterations, one to a column
	Path   []Waypoint // through the iterations of Recent
}

// Snapshot returns the run as it stands.
func (r *Run) Snapshot() *Snapshot {
	return &Snapshot{
		Iteration: r.iteration,
		Measures:  r.measures,
		State:     r.state.clone(),
		Verdict:   r.Verdict(),
		StillFor:  r.stillFor,
		Initial:   r.initial,
		Changes:   slices.Clip(r.changes), // only ever appended to
		Settings:  r.latest(),
		Marks:     slices.Clone(r.marks),
		Whole:     r.trace.whole.clone(),
		Recent:    r.trace.recent(),
		Path:      r.trace.path.list(),
	}
}
