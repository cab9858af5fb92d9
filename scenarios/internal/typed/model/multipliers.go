package model

import (
	"slices"

	"admmlab/scenarios/internal/typed/tape"
)

// A constraint is one entry of a comparison, as it was typed. Several may have become one row, or one bound.
type constraint struct {
	place        int     // among the bounds, and then the rows
	lower, upper float64 // what it asks of that
	factor       float64 // from that one's multiplier to its own; 0 if the constraint always holds
}

// Multipliers takes the forces λ of the bounds and then of the rows, and returns a multiplier for each constraint in
// the order of the text. That of an inequality is not negative, and that of a = b multiplies a − b. A text with no
// constraints gets those of its penalties' rows.
func (m *Model) Multipliers(forces []float64) []float64 {
	n := len(m.Lower)
	if len(m.comparisons) == 0 {
		return forces[n:]
	}
	left, multipliers := slices.Clone(forces), make([]float64, len(m.comparisons))
	for i, c := range m.comparisons {
		lower, upper := m.intervalAt(c.place)
		force := left[c.place]
		pushesDown, pushesUp := force > 0 && c.upper == upper, force < 0 && c.lower == lower
		if c.factor != 0 && (pushesDown && tape.IsFinite(upper) || pushesUp && tape.IsFinite(lower)) {
			multipliers[i], left[c.place] = c.factor*force, 0 // of two that are the same, the first bears it all
		}
	}
	return multipliers
}

func (m *Model) intervalAt(place int) (lower, upper float64) {
	if row := place - len(m.Lower); row >= 0 {
		return m.Rows[row].Lower, m.Rows[row].Upper
	}
	return m.Lower[place], m.Upper[place]
}
