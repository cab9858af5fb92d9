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
	// MeritRises counts the iterations since the last change at which the merit function rose, if it is watched.
	MeritRises int

	// Starting the same task with Initial and Changes replays the run bit for bit.
	Initial  Settings
	Changes  []Change
	Settings Settings // those in force now
	Marks    []Mark

	Whole  History    // every iteration, thinned to a fixed budget
	Recent History    // the last RecentIterations, one to a column
	Path   []Waypoint // through the iterations of Recent
	Swings Swings
}

// Snapshot returns the run as it stands.
func (r *Run) Snapshot() *Snapshot {
	s := &Snapshot{
		MeritRises: r.meritRises,
		Iteration:  r.iteration,
		Measures:   r.measures,
		State:      r.state.clone(),
		Verdict:    r.Verdict(),
		StillFor:   r.stillFor,
		Initial:    r.initial,
		Changes:    slices.Clip(r.changes), // only ever appended to
		Settings:   r.latest(),
		Marks:      slices.Clone(r.marks),
	}
	if t := r.trace; t != nil {
		s.Whole, s.Recent, s.Path = t.whole.clone(), t.recent(), t.path.list()
		s.Swings = t.swings.swings()
	}
	return s
}

// Conclude returns the last snapshot of a run that will not be used again, and recycles its buffers.
func (r *Run) Conclude() *Snapshot {
	s := r.Snapshot()
	spareJudges.Put(r.judge)
	r.judge = nil
	return s
}
