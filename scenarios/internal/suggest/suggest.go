// Package suggest holds the estimates from which scenarios choose starting settings for a user's data.
package suggest

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
)

// Set writes an assignment, to three digits so that rounding in the data cannot show in it.
func Set(key string, value float64) string { return SetLarge(key, min(value, 1e12)) }

// SetLarge is [Set] for a setting that is in the units of the user's data, and so may be far larger.
func SetLarge(key string, value float64) string {
	return key + "=" + strconv.FormatFloat(min(max(value, 1e-200), 1e100), 'g', 3, 64)
}

// SetCount writes an assignment of a whole number.
func SetCount(key string, value int) string { return key + "=" + strconv.Itoa(value) }

// ChosenOr returns the value that the user has chosen for a setting, or else the suggestion.
func ChosenOr(user experiment.UserData, key string, suggested float64) float64 {
	if !slices.Contains(user.Chosen, key) {
		return suggested
	}
	return user.Settings.GetOr(key, suggested)
}

// Budget returns the k that the user has chosen, but at least 1, or else the suggestion.
func Budget(user experiment.UserData, suggested int) int {
	if k := ChosenOr(user, setting.KeyK, -1); k >= 0 {
		return max(int(k), 1)
	}
	return suggested
}

// MaxWork bounds the multiplications that trying one solver on the data may take.
const MaxWork = 3e9

// Median sorts its argument.
func Median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// Deviation estimates the spread of normal noise from values of which a few are far out. It overwrites them.
func Deviation(values []float64) float64 {
	for i, value := range values {
		values[i] = math.Abs(value)
	}
	return Median(values) / 0.6745
}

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
