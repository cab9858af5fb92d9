package suggest

import (
	"fmt"

	"admmlab/scenarios/experiment"
)

// Limited returns a suggestion for a long series whose run takes only the iterations that can be afforded, if
// those are fewer than usual.
func Limited(s experiment.Suggestion, affordable, usual int) experiment.Suggestion {
	if affordable < usual {
		s.Iterations = max(affordable, 1)
		s.Notes = append(s.Notes, fmt.Sprintf("the series is long, so the answer is finished after at most %s",
			experiment.Count(s.Iterations, "iteration")))
	}
	return s
}

// SparseIterations returns the iterations, each of so many multiplications, that a run on a sparse matrix can afford.
// The polish finishes what they leave.
func SparseIterations(work float64, usual int) int {
	const runWork, fewest = 1.2e11, 20 // some twenty seconds' worth
	return int(min(max(runWork/work, fewest), float64(usual)))
}
