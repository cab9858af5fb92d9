package experiment

import (
	"fmt"
	"math"
	"strings"

	"admmlab/engine"
)

// This file words the figures behind a verdict.

// describeEnd is about the last iterate of a run that has converged. It makes no claim for one that has a flaw,
// or that is not the answer.
func (in *Instance) describeEnd(s *engine.Snapshot, a Assessment, flawed bool) string {
	found := in.nameFound(s.Objective, s.Settings, a) + " with objective"
	switch {
	case flawed:
		found = "Objective"
	case !a.isTheRuns(s):
		found = "The run ended with objective"
	}
	if in.hasFinishedModel(s, a) {
		return fmt.Sprintf("%s %s.", found, in.figure(s.Objective))
	}
	return fmt.Sprintf("%s %s: %s.", found, in.figure(s.Objective), in.summarise(s))
}

// isTheRuns reports whether the answer is the run's own solution, though it may have been found more accurately.
func (a Assessment) isTheRuns(s *engine.Snapshot) bool {
	return a.Finished == nil ||
		a.IsOptimal(s.Objective) && a.IsOptimal(a.Finished.Objective) && !s.Verdict.Infeasible ||
		a.Check.Holds() && a.Finished.Nonzeros == s.Nonzeros &&
			math.Abs(a.Finished.Objective-s.Objective) <= CheckTolerance*math.Abs(s.Objective)
}

// hasFinishedModel reports whether the columns to name are the finished point's, and not the iterate's.
func (in *Instance) hasFinishedModel(s *engine.Snapshot, a Assessment) bool {
	return a.Finished != nil && in.Model(s, a) != nil
}

func describeBlowUp(s *engine.Snapshot) string {
	switch {
	case s.Verdict.Fault != "":
		return fmt.Sprintf("This is iteration %d.", s.Iteration)
	case s.Verdict.Blame != "":
		return fmt.Sprintf("The run stopped in iteration %d. %s", s.Iteration+1, s.Verdict.Blame)
	case s.Iteration == 0:
		return "The iterate blew up in its first step."
	}
	return fmt.Sprintf("The iterate blew up, so the run stopped at iteration %d, with a step of %s.",
		s.Iteration, Number(s.Step, 2))
}

func (in *Instance) describeSwings(s *engine.Snapshot) string {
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
			motion, Number(in.Stated(s.Objective), 3), Number(v.Seen.Step.Max, 2))
	}
	return fmt.Sprintf("%s: the objective swings between %s and %s.", motion,
		Number(min(in.Stated(objective.Min), in.Stated(objective.Max)), 3),
		Number(max(in.Stated(objective.Min), in.Stated(objective.Max)), 3))
}

// settledAfter is how long a pattern must hold still before that is worth saying.
const settledAfter = 30

func (in *Instance) describeProgress(s *engine.Snapshot, a Assessment) string {
	if s.Iteration == 0 {
		return "No iteration has been taken yet."
	}
	if s.Verdict.Confirming {
		return "The stopping test still holds; checking that the new settings are stable: " + in.summarise(s) + "."
	}
	detail := "No verdict yet"
	if in.IsSolved(a) {
		detail = "The run has not met its stopping test"
	}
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
func (in *Instance) nameFound(objective float64, s engine.Settings, a Assessment) string {
	switch {
	case a.IsOptimal(objective):
		return "The exact optimum,"
	case a.Certificate != nil && !a.Certificate.Convex:
		return StationaryPoint
	case in.wording.Found != nil:
		return in.inStatedSense(in.wording.Found(s))
	}
	return LocalSolution
}

var maximising = strings.NewReplacer("minimum", "maximum", "minima", "maxima", "lower", "higher", "falls", "rises")

// inStatedSense rewords the lab's own sentence about a minimisation, if that stands for a maximisation.
func (in *Instance) inStatedSense(words string) string {
	if in.Negated {
		return maximising.Replace(words)
	}
	return words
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
	case s.Nonzeros == 1 && planted == 1 && found == 1:
		return marked + ", the true one"
	case s.Nonzeros == planted && found == planted:
		return marked + ", exactly the true ones"
	case s.Nonzeros == 0:
		return fmt.Sprintf("%s, where the truth has %d", marked, planted)
	}
	return fmt.Sprintf("%s, of which %d false; true ones found: %d of %d",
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
