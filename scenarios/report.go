package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"admmlab/engine"
)

// A Report puts a verdict into words, for the banner and the terminal alike.
type Report struct {
	// Status is the verdict's, except that a problem with no minimum is never converged.
	Status   engine.Status
	Headline string // the verdict in a word or two
	Detail   string // the figures behind it
	// Caveat, if not empty, says what is wrong with the point or the problem.
	Caveat string
	Advice string // what to try; may be empty
	Offer  *Offer // may be nil
}

// running is the headline of a run that has no verdict and no trend.
const running = "Running"

// Halted returns the report for a run that is not moving: where the headline
// would say that it is running, it says the given word.
func (r Report) Halted(word string) Report {
	if r.Headline == running {
		r.Headline = word
	}
	return r
}

// Text returns everything but the headline and the offer.
func (r Report) Text() string {
	return strings.Join(strings.Fields(r.Detail+" "+r.Caveat+" "+r.Advice), " ")
}

// Judge returns only the status, the headline and the caveat, which is quick.
func (in *Instance) Judge(solver *Solver, s *engine.Snapshot) Report {
	return in.judge(solver, s, Assessment{}).Halted("Undecided")
}

// IsSound reports whether a run has converged to a feasible point, and not merely stopped.
func (in *Instance) IsSound(s *engine.Snapshot) bool {
	return s.Verdict.Status == engine.Converged && !s.Verdict.Infeasible && !in.unbounded && (in.stationary == nil || in.stationary(s))
}

func (in *Instance) judge(solver *Solver, s *engine.Snapshot, a Assessment) Report {
	v := s.Verdict
	r := Report{Status: v.Status, Headline: [...]string{running, "Converged", "Oscillating", "Diverged", "Stalled"}[v.Status]}
	switch {
	case v.Fault != "":
		r.Headline, r.Caveat = "Failed", "The solver hit a bug, so the run ended there; it can still be saved. The fault was: "+v.Fault+"."
	case v.Status == engine.Converged:
		r.Headline, r.Caveat = in.findFault(solver, s, a)
	case s.Iteration == 0 && v.Status == engine.Undecided:
		r.Headline = "Ready"
	case v.Shrinking:
		r.Headline = "Converging"
	}
	if in.unbounded && r.Status != engine.Undecided {
		if r.Status == engine.Converged {
			r.Status, r.Headline = engine.Stalled, "Stalled, and unbounded"
		}
		r.Caveat = strings.TrimSpace(r.Caveat + " The objective is unbounded below: it falls for ever along a direction that the constraints leave open.")
	}
	return r
}

// Report describes a run of one of the scenario's solvers on this problem.
func (in *Instance) Report(solver *Solver, s *engine.Snapshot, a Assessment) Report {
	r := in.judge(solver, s, a)
	switch s.Verdict.Status {
	case engine.Converged:
		found := in.nameFound(s, a) + " with objective"
		if r.Caveat != "" {
			found = "Objective"
		}
		r.Detail = fmt.Sprintf("%s %s: %s.", found, Number(s.Objective, 4), in.summarise(s))
	case engine.Oscillating:
		r.Detail = describeSwings(s)
	case engine.Diverged:
		r.Detail = describeBlowUp(s)
	case engine.Stalled:
		r.Detail = fmt.Sprintf("For %d iterations the residual has stayed at %s, with feasibility %s.",
			s.Verdict.Window, Number(s.Residual, 3), Number(s.Feasibility, 3))
	case engine.Undecided:
		r.Detail = in.describeProgress(s)
	}
	r.Detail += a.describe(s, in.View)
	if r.Status == engine.Undecided && s.Iteration > 0 && a.Finished == nil && solver.Feasibility != "" {
		r.Advice = in.whileRunning
	}
	if a.Cure != nil && NeedsCure(s.Verdict) {
		r.Advice, r.Offer = a.Cure.Advice, a.Cure.Offer
	}
	return r
}

func describeBlowUp(s *engine.Snapshot) string {
	switch {
	case s.Verdict.Fault != "":
		return fmt.Sprintf("This is iteration %d.", s.Iteration)
	case s.Iteration == 0:
		return "The iterate blew up in its first step."
	}
	return fmt.Sprintf("The iterate blew up, so the run stopped at iteration %d, with a step of %s.", s.Iteration, Number(s.Step, 2))
}

// findFault returns a converged run's headline, and what is wrong with its point, if anything.
func (in *Instance) findFault(solver *Solver, s *engine.Snapshot, a Assessment) (headline, caveat string) {
	switch {
	case s.Verdict.Infeasible:
		return "Converged, not feasible", leftover(solver, s)
	case a.Certificate != nil && !a.Certificate.Feasible:
		return "Converged, not feasible", "This x violates Ax ≥ b, because entries up to 1e-3 are read as 0; rescale the problem so that x is larger."
	case in.stationary != nil && !in.stationary(s):
		return "Stopped short", "The steps became tiny before a stationary point was reached; try milder settings, or rescale the data."
	case in.unusable != nil:
		return in.unusable(s)
	}
	return "Converged", ""
}

func leftover(solver *Solver, s *engine.Snapshot) string {
	reason := "the stopping test, at tolerance " + s.Settings.Text(engine.Tol) + ", is loose enough to allow it"
	if solver.Leftover != nil {
		reason = cmp.Or(solver.Leftover(s.Settings), reason)
	}
	return fmt.Sprintf("A violation %s of %s is left: %s.", solver.Feasibility, Number(s.Feasibility, 3), reason)
}

func describeSwings(s *engine.Snapshot) string {
	v := s.Verdict
	motion := "The iterate keeps swinging, with no fixed period"
	switch {
	case v.Period != 0:
		motion = "The iterate repeats with period " + Number(v.Period, 3)
	case s.StillFor < v.Window/4:
		motion = "The pattern keeps flickering, with no fixed period"
	}
	objective := v.Seen.Objective
	if objective.Max-objective.Min <= 1e-3*math.Abs(objective.Max) {
		return fmt.Sprintf("%s. The objective looks flat at %s, yet the steps reach %s.",
			motion, Number(s.Objective, 3), Number(v.Seen.Step.Max, 2))
	}
	return fmt.Sprintf("%s: the objective swings between %s and %s.", motion, Number(objective.Min, 3), Number(objective.Max, 3))
}

// settledAfter is how long a pattern must hold still before that is worth saying.
const settledAfter = 30

func (in *Instance) describeProgress(s *engine.Snapshot) string {
	if s.Iteration == 0 {
		return "No iteration has been taken yet."
	}
	if s.Verdict.Confirming {
		return "The stopping test still holds; checking that the new settings are stable: " + in.summarise(s) + "."
	}
	detail := "No verdict yet"
	if s.Verdict.Shrinking {
		detail = "The steps are shrinking"
	}
	if s.Verdict.Growing {
		detail = "The steps are growing"
	}
	since, stillFor := "", 0
	if n := len(s.Marks); n > 0 {
		p, _ := s.Settings.Param(s.Marks[n-1].Key)
		since = " since " + p.Label() + " became " + p.Brief(s.Marks[n-1].To)
		stillFor = min(s.StillFor, s.Iteration-s.Changes[len(s.Changes)-1].Iteration)
	}
	if in.summary == nil && stillFor >= settledAfter {
		detail = "The pattern has gone still"
	}
	return fmt.Sprintf("%s%s. Now %s.", detail, since, in.summarise(s))
}

// nameFound calls a point optimal only on the word of an exact yardstick.
func (in *Instance) nameFound(s *engine.Snapshot, a Assessment) string {
	switch {
	case a.IsOptimal(s.Objective):
		return "The exact optimum,"
	case a.Certificate != nil && !a.Certificate.Convex:
		return stationaryPoint
	case in.found != nil:
		return in.found(s.Settings)
	}
	return localSolution
}

const (
	localSolution   = "A local solution"
	stationaryPoint = "A stationary point"
)

func (v View) summarise(s *engine.Snapshot) string {
	if v.summary != nil {
		return v.summary(s)
	}
	found, planted := v.countTrue(s)
	marked := count(s.Nonzeros, v.Marked)
	switch {
	case v.Truth == nil:
		return marked
	case s.Nonzeros == planted && found == planted:
		return marked + ", exactly the true ones"
	case s.Nonzeros == 0:
		return fmt.Sprintf("%s, where the truth has %d", marked, planted)
	}
	return fmt.Sprintf("%s, of which %d false; %d of the %d true ones are found", marked, s.Nonzeros-found, found, planted)
}

// countTrue returns how many of the planted entries are on, and how many there are.
func (v View) countTrue(s *engine.Snapshot) (found, planted int) {
	for i, value := range v.Truth {
		if value != 0 {
			planted++
			found += when(s.Pattern[i] == engine.On, 1)
		}
	}
	return found, planted
}
