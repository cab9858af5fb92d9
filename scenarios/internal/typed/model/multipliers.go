package model

import (
	"slices"

	"admmlab/scenarios/internal/program/tape"
)

// duals lead from the multipliers of the rows to those of the constraints as they were typed.
type duals struct {
	count       int
	comparisons []comparison
	// ofSets each set some of the multipliers, from g and y.
	ofSets []func(multipliers, g, y []float64)
}

// A comparison is a row or a bound that an entry of a constraint has become. Several may have become the same one.
type comparison struct {
	rowOfPiece
	entry        int
	lower, upper float64 // what it asks of that
	factor       float64 // from that one's multiplier to its own
}

// Multipliers takes the unknowns and the λ of each row, and returns a multiplier for each constraint, in the order of
// the text. That of an inequality is not negative, that of a = b multiplies a − b, and that of a semidefinite matrix
// is one too. A text with no constraints gets those of its penalties' rows.
func (m *Model) Multipliers(x, y []float64) []float64 {
	if m.duals.count == 0 {
		return y
	}
	g, multipliers := make([]float64, m.Rows), make([]float64, m.duals.count)
	ofRows, ofBounds := slices.Clone(y), m.forcesOfBounds(g, x, y)
	for _, c := range m.duals.comparisons {
		force, lower, upper := &ofBounds[min(c.row, len(ofBounds)-1)], 0.0, 0.0
		if c.piece == nil {
			lower, upper = m.Least[c.row], m.Most[c.row]
		} else {
			force, lower, upper = &c.piece.placed.Of(ofRows)[c.row], c.piece.Lower[c.row], c.piece.Upper[c.row]
		}
		pushesDown, pushesUp := *force > 0 && c.upper == upper, *force < 0 && c.lower == lower
		if pushesDown && tape.IsFinite(upper) || pushesUp && tape.IsFinite(lower) {
			multipliers[c.entry] += c.factor * *force
			*force = 0 // of two that are the same, the first bears it all
		}
	}
	for _, set := range m.duals.ofSets {
		set(multipliers, g, y)
	}
	return multipliers
}

// forcesOfBounds sets g. A bound that is no row bears, if x is on it, what the rows leave of the slope.
func (m *Model) forcesOfBounds(g, x, y []float64) []float64 {
	e, forces := m.NewEvaluator(), make([]float64, len(x))
	e.At(g, x)
	if last := len(m.Slices) - 1; last >= 0 && m.Parts[last].IsOfBounds {
		m.Slices[last].AddTransposed(forces, m.Slices[last].Of(y))
		return forces
	}
	for j, slope := range e.Gradient(1, y) {
		if x[j] <= m.Least[j] || x[j] >= m.Most[j] {
			forces[j] = -slope
		}
	}
	return forces
}
