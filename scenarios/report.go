package scenarios

import (
	"fmt"
	"math"
	"strings"

	"admmlab/engine"
)

// A Report puts a verdict into words, for the banner and the terminal alike.
type Report struct {
	Status   engine.Status
	Headline string // the verdict in a word or two
	Detail   string // the figures behind it
	// Caveat, if not empty, says what is wrong with a converged point.
	Caveat string
	Advice string // what to try; may be empty
	Offer  *Offer // may be nil
}

// Text returns everything but the headline and the offer.
func (r Report) Text() string {
	return strings.Join(strings.Fields(r.Detail+" "+r.Caveat+" "+r.Advice), " ")
}

// Report describes a run of one of the scenario's solvers on this problem.
func (in *Instance) Report(solver *Solver, s *engine.Snapshot) Report {
	r := Report{Status: s.Verdict.Status}
	r.Advice, r.Offer = solver.suggest(in.Task(solver), s)
	switch r.Status {
	case engine.Converged:
		r.Headline = "Converged"
		r.Detail = fmt.Sprintf("A local solution with objective %s: %s.", Number(s.Objective, 4), in.summary(s))
		if s.Verdict.Infeasible {
			r.Headline = "Converged, not feasible"
			r.Detail = fmt.Sprintf("Objective %s: %s.", Number(s.Objective, 4), in.summary(s))
			r.Caveat = leftover(solver, s)
		}
	case engine.Oscillating:
		r.Headline, r.Detail = "Oscillating", describeSwings(s)
	case engine.Diverged:
		r.Headline = "Diverged"
		r.Detail = fmt.Sprintf("The iterate blew up. This is the last finite one: iteration %d, objective %s.",
			s.Iteration, Number(s.Objective, 3))
	case engine.Stalled:
		r.Headline = "Stalled"
		r.Detail = fmt.Sprintf("For %d iterations the residual has stayed at %s, with feasibility %s.",
			s.Verdict.Window, Number(s.Residual, 3), Number(s.Feasibility, 3))
	case engine.Undecided:
		r.Headline, r.Detail = in.describeProgress(s)
	}
	return r
}

func leftover(solver *Solver, s *engine.Snapshot) string {
	reason := ""
	if solver.Leftover != nil {
		reason = solver.Leftover(s.Settings)
	}
	if reason == "" {
		reason = "the stopping tolerance, " + s.Settings.Text(engine.Tol) + ", is loose enough to allow it"
	}
	return fmt.Sprintf("A violation %s of %s is left: %s.", solver.Feasibility, Number(s.Feasibility, 3), reason)
}

func describeSwings(s *engine.Snapshot) string {
	v := s.Verdict
	motion := "The iterate keeps swinging, with no fixed period"
	switch {
	case v.Period != 0:
		motion = "The iterate circles with period " + Number(v.Period, 3)
	case s.StillFor < v.Window/4:
		motion = "The pattern keeps flickering, with no fixed period"
	}
	objective := v.Seen.Objective
	if objective.Max-objective.Min <= 1e-3*math.Abs(objective.Max) {
		return fmt.Sprintf("%s. The objective looks flat at %s, yet each step is %s long.",
			motion, Number(s.Objective, 3), Number(s.Step, 2))
	}
	return fmt.Sprintf("%s: the objective swings between %s and %s.", motion, Number(objective.Min, 3), Number(objective.Max, 3))
}

// settledAfter is how long a pattern must hold still before that is worth saying.
const settledAfter = 30

func (in *Instance) describeProgress(s *engine.Snapshot) (headline, detail string) {
	if s.Iteration == 0 {
		return "Ready", "No iteration has been taken yet."
	}
	if s.Verdict.Confirming {
		return "Running", "The stopping test still holds; checking that the new settings are stable: " + in.summary(s) + "."
	}
	headline, detail = "Running", "No verdict yet"
	if s.Verdict.Shrinking {
		headline, detail = "Converging", "The residual is falling"
	}
	if !in.Bounds && s.StillFor >= settledAfter && (s.Verdict.Shrinking || len(s.Marks) > 0) {
		detail = "The pattern has stopped changing"
	}
	if n := len(s.Marks); n > 0 {
		p, _ := s.Settings.Param(s.Marks[n-1].Key)
		detail += " since " + p.Label() + " became " + p.Format(s.Marks[n-1].To)
	}
	return headline, fmt.Sprintf("%s: %s. Residual %s.", detail, in.summary(s), Number(s.Residual, 2))
}

// Number writes a value for reading, to the given significant digits.
func Number(value float64, digits int) string {
	text := fmt.Sprintf("%.*g", digits, value)
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size < 1e-3 || size >= 1e6:
		text = fmt.Sprintf("%.*e", min(digits, 3)-1, value)
	case strings.Contains(text, "e"):
		text = fmt.Sprintf("%.0f", value)
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(text)
}

// count writes "1 nonzero" or "5 nonzeros".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
