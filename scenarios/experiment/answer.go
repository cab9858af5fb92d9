package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"admmlab/engine"
)

// This file words the second half of a report: what the answer is, and where it came from.

func (in *Instance) figure(objective float64) string { return Number(in.Stated(objective), 4) }

// describeAnswer returns "" for a run that has not been judged. isFlawed says that the run's half has a caveat.
func (in *Instance) describeAnswer(s *engine.Snapshot, a Assessment, isFlawed bool) string {
	switch {
	case s.Verdict.Status == engine.Diverged && a.Finished == nil:
		return "Answer: none."
	case a.Check == nil && a.Finished == nil:
		return ""
	}
	text := in.nameAnswer(s, a, isFlawed)
	if a.Search != nil {
		text += in.inStatedSense(in.describeSearch(s, a))
	}
	if a.Optimum != nil && !(in.IsSolved(a) && a.IsOptimal(a.Answer(s).Objective)) && in.explainShortfall(s, a) == "" {
		text += fmt.Sprintf(" The exact optimum is %s.", in.figure(a.Optimum.Objective))
	}
	if in.hasFinishedModel(s, a) {
		text += " The model has " + in.listTerms(s, a) + "."
	}
	return text
}

func (in *Instance) nameAnswer(s *engine.Snapshot, a Assessment, isFlawed bool) string {
	answer, isSolved, label := a.Answer(s), in.IsSolved(a), "Answer ("+in.nameSource(s, a)+"): "
	switch {
	case !isSolved && a.Finished == nil && s.Verdict.Status == engine.Undecided:
		return "Answer: none yet."
	case !isSolved && a.Finished == nil:
		return "Answer: none, since the run's point fails the check."
	case !isSolved:
		return label + "Not a solution. Its objective is " + in.figure(answer.Objective) + ", but it fails the check."
	case s.Verdict.Status == engine.Converged && !isFlawed && a.isTheRuns(s): // and so has been described
		return label + a.describeCheck()
	}
	return fmt.Sprintf("%s%s with objective %s%s. %s", label, in.nameFound(answer.Objective, s.Settings, a),
		in.figure(answer.Objective), in.writePoint(answer.X), a.describeCheck())
}

func (in *Instance) nameSource(s *engine.Snapshot, a Assessment) string {
	switch {
	case a.Finished == nil || a.Search == nil && slices.Equal(a.Finished.X, s.X):
		return "the run's own point"
	case a.Search == nil:
	case a.Search.Minima == nil:
		return "from the exact method"
	case a.Search.Own.Objective != a.Finished.Objective:
		return "from another start"
	}
	return "the run's point, " + uncapitalised(cmp.Or(a.Finishing, in.wording.Finished(a.Finished)))
}

func uncapitalised(words string) string { return strings.ToLower(words[:1]) + words[1:] }

func (in *Instance) writePoint(x []float64) string {
	if in.wording.Point == nil || in.wording.Point(x) == "" {
		return ""
	}
	return ": " + in.wording.Point(x)
}

// describeCheck is of an answer that passes.
func (a Assessment) describeCheck() string {
	switch c := a.Certificate; {
	case c == nil:
		return "It passes the check of optimality."
	case !c.Holds():
		return "It passes the check of optimality, though not the stricter KKT check."
	case c.Convex:
		return "It passes the KKT check, which proves it a local minimum."
	}
	return "It passes the KKT check."
}

// whyBetter explains an objective that seems to beat the exact optimum, and is otherwise "".
func (in *Instance) whyBetter(objective float64, a Assessment) string {
	switch {
	case a.Optimum == nil || a.IsOptimal(objective) || in.Cost(objective) >= in.Cost(a.Optimum.Objective):
		return ""
	case in.analysis.Relaxes:
		return ", which is better only because the run solves a relaxation"
	}
	return ", which is better only because that point breaks a constraint"
}

// explainShortfall is for a last iterate that the banner would otherwise show beating the exact optimum.
func (in *Instance) explainShortfall(s *engine.Snapshot, a Assessment) string {
	why := in.whyBetter(s.Objective, a)
	if why == "" || a.Check == nil ||
		a.Search != nil && a.Search.Minima == nil && a.Search.Own.Objective == s.Objective {
		return ""
	}
	return fmt.Sprintf(" The exact optimum is %s; the last iterate has %s%s.", in.figure(a.Optimum.Objective),
		in.figure(s.Objective), why)
}
