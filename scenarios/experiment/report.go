package experiment

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"admmlab/engine"
	"admmlab/engine/admm"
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
	// Answer says what the answer is, and where it came from, once the run has ended. Detail ends with it too.
	Answer string
}

// running is the headline of a run that has no verdict and no trend.
const running = "Running"

var headlines = [...]string{running, "Converged", "Oscillating", "Diverged", "Stalled"} // by status

// Halted returns the report for a run that is not moving: where the headline
// would say that it is running, it says the given word.
func (r Report) Halted(word string) Report {
	if r.Headline == running {
		r.Headline = word
	}
	return r
}

// Text returns everything but the headline and the offer.
func (r Report) Text() string { return strings.TrimSpace(r.OfTheRun() + " " + r.Answer) }

// OfTheRun is Text without the answer.
func (r Report) OfTheRun() string {
	if strings.HasSuffix(r.Answer, r.Caveat) { // as a proof is
		r.Caveat = ""
	}
	return strings.Join(strings.Fields(strings.TrimSuffix(r.Detail, r.Answer)+" "+r.Caveat+" "+r.Advice), " ")
}

// Judge returns only the status, the headline and the caveat, which is quick.
func (in *Instance) Judge(solver *Solver, s *engine.Snapshot) Report {
	return in.judge(solver, s, Assessment{}).Halted("Undecided")
}

// IsSound reports whether a run has converged to a feasible point, as far as can be told quickly. A [Trial] tells more.
func (in *Instance) IsSound(s *engine.Snapshot) bool {
	return isFeasible(s.Verdict) && !in.analysis.Unbounded && !in.quickCheck(s).fails()
}

func isFeasible(v engine.Verdict) bool { return v.Status == engine.Converged && !v.Infeasible }

func (in *Instance) judge(solver *Solver, s *engine.Snapshot, a Assessment) Report {
	v := s.Verdict
	r := Report{Status: v.Status, Headline: headlines[v.Status]}
	switch {
	case v.Fault != "":
		r.Headline = "Failed"
		r.Caveat = "The solver hit a bug, so the run ended there; it can still be saved. The fault was: " +
			v.Fault + "."
	case v.Status == engine.Converged:
		r.Headline, r.Caveat = in.findFault(solver, s, a)
	case s.Iteration == 0 && v.Status == engine.Undecided:
		r.Headline = "Ready"
	case v.Shrinking:
		r.Headline = "Converging"
	case v.Growing:
		r.Headline = "Diverging"
	}
	if in.analysis.Unbounded && r.Status != engine.Undecided {
		if r.Status == engine.Converged {
			r.Status, r.Headline = engine.Stalled, "Stalled, and unbounded"
		}
		way := "below: it falls"
		if in.analysis.Maximises || in.Negated {
			way = "above: it rises"
		}
		r.Caveat = strings.TrimSpace(r.Caveat +
			" The objective is unbounded " + way + " for ever along a direction that the constraints leave open.")
	}
	return r
}

// Report describes a run of one of the scenario's solvers on this problem.
func (in *Instance) Report(solver *Solver, s *engine.Snapshot, a Assessment) Report {
	r := in.judge(solver, s, a)
	switch s.Verdict.Status {
	case engine.Converged:
		r.Detail = in.describeEnd(s, a, r.Caveat != "")
	case engine.Oscillating:
		r.Detail = in.describeSwings(s)
	case engine.Diverged:
		r.Detail = describeBlowUp(s)
	case engine.Stalled:
		r.Detail = fmt.Sprintf("For %d iterations the residual has stayed at %s, with feasibility %s.",
			s.Verdict.Window, Number(s.Residual, 3), Number(s.Feasibility, 3))
	case engine.Undecided:
		r.Detail = in.describeProgress(s, a)
	}
	if in.IsSolved(a) {
		r = r.Halted("Not converged")
	}
	r.Answer = in.describeAnswer(s, a, r.Caveat != "")
	r.Detail = strings.TrimSpace(r.Detail + in.explainShortfall(s, a) + " " + r.Answer)
	if r.Status == engine.Undecided && s.Iteration > 0 {
		r.Advice = in.whileRunning(solver, s, a)
	}
	if a.Cure != nil && (a.NeedsCure(s.Verdict) || IsSlow(s)) {
		r.Advice, r.Offer = a.Cure.Advice, a.Cure.Offer
	}
	if spring := springForSmoothing(in.Task(solver), s); spring != nil {
		r.Advice, r.Offer = "β does nothing while μ = 0, since no spring ties the iterate to the centre.", spring
	}
	r.Advice = strings.TrimSpace(r.Advice + " " + MistakenAlpha(s.Settings))
	if a.Proof != nil && s.Iteration > 0 {
		r = a.Proof.overrule(r, s)
	}
	return r
}

// MistakenAlpha returns a reminder if α has a value that is usual for OSQP's alpha, and otherwise "".
func MistakenAlpha(s engine.Settings) string {
	if _, relaxes := s.Param(admm.Relax); relaxes && math.Abs(s.GetOr(engine.Alpha, 1)-1.65) <= 0.151 {
		return "OSQP's alpha is our relax; our α is the multiplier's step."
	}
	return ""
}

func (in *Instance) whileRunning(solver *Solver, s *engine.Snapshot, a Assessment) (advice string) {
	if a.Finished == nil && solver.Feasibility != "" {
		advice = in.wording.WhileRunning
	}
	if a.Check == nil && asksForFinish(s.Settings) {
		advice += " The answer is finished once the run ends, or is paused."
	}
	return strings.TrimSpace(advice)
}

// findFault returns a converged run's headline, and what is wrong with its point, if anything.
func (in *Instance) findFault(solver *Solver, s *engine.Snapshot, a Assessment) (headline, caveat string) {
	if a.Check == nil {
		a.Check = in.quickCheck(s)
	}
	switch {
	case a.Finished != nil && a.Check.Holds() && in.wording.Caveat == nil: // finishing has mended whatever was wrong
	case a.Mark != nil:
		return a.Mark.Headline, a.Mark.Words
	case s.Verdict.Infeasible:
		return "Converged, not feasible", leftover(solver, s)
	case a.Certificate != nil && !a.Certificate.Feasible:
		return "Converged, not feasible",
			"This x violates Ax ≥ b, because entries up to 1e-3 are read as 0; rescale the problem so that x is larger."
	case a.Check.fails():
		headline, caveat = a.Check.fault(s.Settings)
		return in.inStatedSense(headline), in.inStatedSense(caveat)
	case in.wording.Caveat != nil:
		if headline, caveat := in.wording.Caveat(s); caveat != "" {
			return headline, caveat
		}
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
