package experiment

import (
	"fmt"
	"math"

	"admmlab/engine"
	"admmlab/engine/complementarity"
)

// This file words the figures behind a verdict.

func describeBlowUp(s *engine.Snapshot) string {
	switch {
	case s.Verdict.Fault != "":
		return fmt.Sprintf("This is iteration %d.", s.Iteration)
	case s.Iteration == 0:
		return "The iterate blew up in its first step."
	}
	return fmt.Sprintf("The iterate blew up, so the run stopped at iteration %d, with a step of %s.",
		s.Iteration, Number(s.Step, 2))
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
	return fmt.Sprintf("%s: the objective swings between %s and %s.",
		motion, Number(objective.Min, 3), Number(objective.Max, 3))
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
	if in.wording.Summary == nil && stillFor >= settledAfter {
		detail = "The pattern has gone still"
	}
	return fmt.Sprintf("%s%s. Now %s.", detail, since, in.summarise(s))
}

// nameFound calls a point optimal only if it matches the exact optimum.
func (in *Instance) nameFound(s *engine.Snapshot, a Assessment) string {
	switch {
	case a.IsOptimal(s.Objective):
		return "The exact optimum,"
	case a.Certificate != nil && !a.Certificate.Convex:
		return StationaryPoint
	case in.wording.Found != nil:
		return in.wording.Found(s.Settings)
	}
	return LocalSolution
}

// describeAssessment returns sentences about a run that has ended, each after a space.
func (in *Instance) describeAssessment(s *engine.Snapshot, a Assessment) (text string) {
	converged := s.Verdict.Status == engine.Converged
	if converged && a.IsOptimal(s.Objective) {
		return ""
	}
	if converged && a.Certificate != nil {
		text += describeCertificate(a.Certificate)
	}
	if a.Finished != nil {
		text += fmt.Sprintf(" %s: objective %s", in.wording.Finished(a.Finished), Number(a.Finished.Objective, 4))
		if a.IsOptimal(a.Finished.Objective) {
			return text + ", the exact optimum."
		}
		text += "."
	}
	if a.Optimum != nil && (converged || a.Finished != nil) {
		text += fmt.Sprintf(" The exact optimum is %s.", Number(a.Optimum.Objective, 4))
	}
	return text
}

func describeCertificate(c *complementarity.Certificate) string {
	switch {
	case !c.Holds():
		return " It fails the KKT check."
	case c.Convex:
		return " The KKT check proves it a local minimum."
	}
	return " It passes the KKT check."
}

func (in *Instance) summarise(s *engine.Snapshot) string {
	if in.wording.Summary != nil {
		return in.wording.Summary(s)
	}
	return in.CountPattern(s)
}

// CountPattern says how many entries of the pattern are on, and how many of those are the true ones.
func (v View) CountPattern(s *engine.Snapshot) string {
	found, planted := v.countTrue(s)
	marked := Count(s.Nonzeros, v.Marked)
	switch {
	case v.Truth == nil:
		return marked
	case s.Nonzeros == planted && found == planted:
		return marked + ", exactly the true ones"
	case s.Nonzeros == 0:
		return fmt.Sprintf("%s, where the truth has %d", marked, planted)
	}
	return fmt.Sprintf("%s, of which %d false; %d of the %d true ones are found",
		marked, s.Nonzeros-found, found, planted)
}

// countTrue returns how many of the planted entries are on, and how many there are.
func (v View) countTrue(s *engine.Snapshot) (found, planted int) {
	for i, value := range v.Truth {
		if value == 0 {
			continue
		}
		planted++
		if s.Pattern[i] == engine.On {
			found++
		}
	}
	return found, planted
}
