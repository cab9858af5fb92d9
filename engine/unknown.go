package engine

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// An UnknownError reports a name that is not among the known ones. Its message
// offers the nearest.
type UnknownError struct {
	Kind  string // what was being named, such as "solver"
	Name  string
	Known []string
}

func (e *UnknownError) Error() string {
	message := fmt.Sprintf("unknown %s %q", e.Kind, e.Name)
	if nearest := e.nearest(); nearest != "" {
		message += fmt.Sprintf("; did you mean %q?", nearest)
	} else {
		message += "."
	}
	return message + " The choices are " + strings.Join(e.Known, ", ")
}

// nearest returns the known name that Name most resembles, if any does.
func (e *UnknownError) nearest() string {
	name := strings.ToLower(e.Name)
	best, least := "", len(name)/2+2
	for _, known := range e.Known {
		lower := strings.ToLower(known)
		distance := levenshtein.ComputeDistance(name, lower)
		if len(name) > 1 && strings.Contains(lower, name) {
			distance = min(distance, 1)
		}
		if distance < least && distance < max(len(name), len(lower)) {
			best, least = known, distance
		}
	}
	return best
}
