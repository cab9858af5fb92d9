package experiment

import (
	"context"
	"fmt"
	"strings"

	"admmlab/engine"
)

// A Proof shows that a problem has no solution, so that no setting can help.
type Proof struct {
	Kind string // one of the kinds below
	// Vector is the weights that add the rows up to a contradiction, or the direction in which the objective falls.
	Vector []float64
	// Rows are those that contradict each other, counted from 1, the weightiest first.
	Rows []int
	// Words says so in a sentence.
	Words string
}

// The kinds of [Proof].
const (
	Infeasible = "infeasible"
	Unbounded  = "unbounded"
	// InfeasibleOrUnbounded is all that a ray proves, until a feasible point is known.
	InfeasibleOrUnbounded = "infeasible-or-unbounded"
)

// Disprove returns a proof, from the problem alone, that it has no solution; or nil.
func (in *Instance) Disprove(ctx context.Context) *Proof {
	if in.analysis.Disprove == nil {
		return nil
	}
	return in.analysis.Disprove(ctx, nil)
}

func (in *Instance) disprove(ctx context.Context, s *engine.Snapshot, ended bool) *Proof {
	if !ended || s.Iteration == 0 || s.Verdict.Status == engine.Diverged {
		s = nil
	}
	return in.analysis.Disprove(ctx, s)
}

// overrule makes the proof the answer, and drops any advice. A run that seemed to go well is only said to have run.
func (p *Proof) overrule(r Report, s *engine.Snapshot) Report {
	ofTheRun := strings.TrimSpace(strings.TrimSuffix(r.Detail, r.Answer))
	switch s.Verdict.Status {
	case engine.Converged:
		ofTheRun = fmt.Sprintf("The run met its stopping test at iteration %d, at no solution.", s.Iteration)
	case engine.Undecided:
		ofTheRun = fmt.Sprintf("The run has not settled in %s.", Count(s.Iteration, "iteration"))
	}
	if r.Status != engine.Diverged {
		r.Status = engine.Stalled
	}
	headline, answer := "Infeasible", "Answer: none. "+p.Words
	switch p.Kind {
	case Unbounded:
		headline = "Unbounded"
	case InfeasibleOrUnbounded:
		headline = "Infeasible or unbounded"
	}
	return Report{
		Status: r.Status, Headline: headline, Detail: ofTheRun + " " + answer, Caveat: p.Words,
		Answer: answer,
	}
}
