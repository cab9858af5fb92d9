package labfile

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
)

// This file compares a replay with what was saved. Processors and releases round differently, so the two need only
// agree to rounding.

const (
	// rounding is the relative difference that is put down to it, and negligible the absolute one.
	rounding, negligible = 1e-6, 1e-12
	// Two runs that have converged to one point may stop this far from each other, relative to its size.
	stoppingError = 1e-3
)

func (e End) converged() bool { return e.Status == engine.Converged.String() }

// hasObjective allows more near 0 to a run that has converged, since it may have stopped at another iteration.
func (e End) hasObjective(s *engine.Snapshot) bool {
	floor := negligible
	if e.converged() && s.Iteration != e.Iteration {
		floor = rounding
	}
	return math.Abs(s.Objective-e.Objective) <= rounding*math.Abs(e.Objective)+floor
}

// IsJustAhead reports whether a replay should take another step: it has the objective of a run that converged, and
// rounding has only delayed its passing the stopping test.
func (e End) IsJustAhead(s *engine.Snapshot) bool {
	late := s.Iteration - e.Iteration
	return e.converged() && s.Verdict.Status == engine.Undecided && e.hasObjective(s) &&
		late >= 0 && late < 10+e.Iteration/20
}

// Mismatch says how a replay differs from what was saved by more than rounding, or returns "".
func (e End) Mismatch(s *engine.Snapshot) string { return explained(e.differences(s)) }

// Difference is [End.Mismatch], with the answer compared too.
func (f *File) Difference(s *engine.Snapshot) string {
	differences, allowed := f.differences(s), rounding
	if f.converged() {
		allowed = stoppingError
	}
	if len(f.Answer) == len(s.X) {
		distance, size := floats.Distance(f.Answer, s.X, 2), max(floats.Norm(f.Answer, 2), floats.Norm(s.X, 2))
		if distance > allowed*size+negligible {
			differences = append(differences, fmt.Sprintf("its x is %s%% away from the saved one",
				experiment.Number(100*distance/size, 3)))
		}
	}
	return explained(differences)
}

func (e End) differences(s *engine.Snapshot) (differences []string) {
	if !e.hasObjective(s) {
		differences = append(differences,
			fmt.Sprintf("its objective is %.8g, %s the saved %.8g", s.Objective, e.compared(s.Objective), e.Objective))
	}
	status := s.Verdict.Status.String()
	if status != e.Status || s.Iteration != e.Iteration && !e.converged() {
		differences = append(differences, fmt.Sprintf("it is %s at iteration %d, where the saved run was %s at %d",
			status, s.Iteration, e.Status, e.Iteration))
	}
	return differences
}

func (e End) compared(objective float64) string {
	side, percent := "above", 100*math.Abs((objective-e.Objective)/e.Objective)
	if objective < e.Objective {
		side = "below"
	}
	if percent < 100 {
		return fmt.Sprintf("%.2g%% %s", percent, side)
	}
	return side
}

func explained(differences []string) string {
	if differences == nil {
		return ""
	}
	return "the replay does not end as the saved run did: " + strings.Join(differences, "; ") + ". Either the file " +
		"was edited, or this run magnifies the rounding by which processors and releases differ"
}
