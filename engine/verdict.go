package engine

import (
	"strconv"

	"admmlab/engine/linalg"
)

// Status is what a run is doing.
type Status int

// The statuses. Undecided is the honest answer until there is evidence for another.
const (
	Undecided   Status = iota
	Converged          // the stopping test holds
	Oscillating        // the iterate keeps swinging, and the swings are not dying down
	Diverged           // the iterate has blown up
	Stalled            // the residual is level, above the tolerance, and nothing swings
)

// String returns the status as the command line prints it.
func (s Status) String() string {
	names := [...]string{"undecided", "converged", "oscillating", "diverged", "stalled"}
	if s < 0 || int(s) >= len(names) {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return names[s]
}

// A Verdict is a status with the figures behind it.
type Verdict struct {
	Status Status
	// Period is the length of an oscillation's cycle in iterations, or 0 if it has none.
	Period float64
	// Shrinking marks an undecided run whose residual is clearly falling.
	Shrinking bool
	// Growing marks an undecided run whose steps are clearly lengthening.
	Growing bool
	// Confirming marks an undecided run that passes the stopping test, and is
	// being watched in case its new settings are unstable.
	Confirming bool
	// Infeasible marks a converged run whose point still violates its constraints.
	Infeasible bool
	// Fault, if not empty, marks a diverged run that in fact ended in a panic, and gives its message.
	Fault string
	// Blame says why the run diverged, if its solver is a [Blamer].
	Blame string

	// Window is the number of latest iterations that were examined, and Seen their extremes.
	Window int
	Seen   Column
}

// Verdict judges the run by the iterations since its settings last changed.
func (r *Run) Verdict() Verdict {
	switch {
	case r.diverged:
		return Verdict{Status: Diverged, Fault: r.fault, Blame: r.blame}
	case r.converged():
		// A loose tolerance must not pass an infeasible point off as feasible.
		strict := min(r.tolerance, r.usualTolerance())
		strict = max(strict, r.task.Slack*(1+min(linalg.Norm(r.state.X), r.plausible)))
		return Verdict{Status: Converged, Infeasible: r.measures.Feasibility > strict}
	case r.passes >= confirmFor/10:
		return Verdict{Confirming: true}
	}
	return r.judge.verdict()
}
