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
