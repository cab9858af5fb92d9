package model

import (
	"encoding/binary"
	"math"
	"slices"

	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

func (c *compiler) addConstraint(r *syntax.Relation) {
	left := c.evaluate(r.Left)
	if r.Links == nil && r.Quality == "" {
		refuse(r.Pos, "this is not a constraint, since it has no =, <= or >=")
	}
	for _, entry := range left.entries {
		c.addQuality(entry, r)
	}
	for _, link := range r.Links {
		right := c.evaluate(link.Right)
		difference := c.entrywise(left, right, link.Pos, func(a, b tape.Form) tape.Form {
			return c.subtract(a, b, link.Pos)
		})
		lower, upper := intervalOf(link)
		for _, entry := range difference.entries {
			if !c.addBudget(entry, link) {
				c.addInterval(entry, lower, upper, r.Pos)
			}
		}
		left = right
	}
}

func (c *compiler) addQuality(f tape.Form, r *syntax.Relation) {
	switch r.Quality {
	case "nonnegative":
		c.addInterval(f, 0, math.Inf(1), r.Pos)
	case "integer":
		refuse(r.Pos, "constraints must be linear; a variable can be binary, but not integer")
	case "binary":
		if len(f.Terms) != 1 || f.Terms[0].Weight != 1 || f.Constant != 0 || !c.isAffine(f) {
			refuse(r.Pos, "only a variable can be binary")
		}
		c.addRow(Row{Form: f, Kind: Binary}, r.Pos)
	}
}

// intervalOf returns where a comparison keeps its left side minus its right.
func intervalOf(link *syntax.Comparison) (lower, upper float64) {
	switch link.Operator {
	case "<=":
		return math.Inf(-1), 0
	case ">=":
		return 0, math.Inf(1)
	case "<", ">":
		refuse(link.Pos, "a strict inequality may leave no minimum; write %s=", link.Operator)
	case "!=", "~=", "≠":
		refuse(link.Pos, "constraints must be linear: =, <= or >=")
	}
	return 0, 0
}

// addBudget takes a difference that says norm0(…) <= k, and reports whether it was one.
func (c *compiler) addBudget(f tape.Form, link *syntax.Comparison) bool {
	if link.Operator == ">=" {
		f = f.Times(-1)
	}
	isOther := func(t tape.Term) bool {
		row := c.penalties[t.Slot]
		return row.Kind != L0 || row.TimesGamma || t.Weight != 1
	}
	if f.IsConstant() || link.Operator == "=" || slices.ContainsFunc(f.Terms, isOther) {
		return false
	}
	if !(f.Constant <= 0) {
		refuse(link.Pos, "no point has fewer than 0 nonzeros")
	}
	k := int(min(-f.Constant, float64(len(f.Terms))))
	c.Budgets = append(c.Budgets, Budget{First: len(c.Rows), End: len(c.Rows) + len(f.Terms), K: k})
	for _, t := range f.Terms {
		c.addRow(Row{Form: c.penalties[t.Slot].Form, Kind: Counted}, link.Pos)
	}
	return true
}

func (c *compiler) addInterval(f tape.Form, lower, upper float64, at syntax.Position) {
	length := c.lengthOfConstraint(f, at)
	c.comparisons = append(c.comparisons, constraint{})
	typed := &c.comparisons[len(c.comparisons)-1]
	factor := 1 / length
	if math.IsInf(upper, 1) { // a ≥ b is b − a ≤ 0
		factor = -factor
	}
	switch {
	case f.IsConstant() || math.IsInf(f.Constant, 0):
		if !(lower <= f.Constant && f.Constant <= upper) {
			refuse(at, "this constraint can never hold")
		}
		return
	case f.Terms[0].Weight < 0: // so that a row and its negative are the same row
		f, lower, upper, factor = f.Times(-1), -upper, -lower, -factor
	}
	lower, upper = (lower-f.Constant)/length+0, (upper-f.Constant)/length+0
	*typed = constraint{place: len(c.Lower) + len(c.Rows), lower: lower, upper: upper, factor: factor}
	if len(f.Terms) == 1 {
		j := f.Terms[0].Slot
		typed.place = j
		c.Lower[j], c.Upper[j] = max(c.Lower[j], lower), min(c.Upper[j], upper)
		if c.Lower[j] > c.Upper[j] {
			refuse(at, "no point is feasible: %s must be at least %g, and at most %g",
				c.Names[j], c.Lower[j], c.Upper[j])
		}
		return
	}
	row := Row{Form: tape.Form{Terms: f.Times(1 / length).Terms}, Lower: lower, Upper: upper}
	key := fingerprint(row.Terms)
	if i, known := c.intervals[key]; known && max(lower, c.Rows[i].Lower) <= min(upper, c.Rows[i].Upper) {
		c.Rows[i].Lower, c.Rows[i].Upper = max(lower, c.Rows[i].Lower), min(upper, c.Rows[i].Upper)
		typed.place = len(c.Lower) + i
		return
	}
	c.intervals[key] = len(c.Rows)
	c.addRow(row, at)
}

// lengthOfConstraint returns the norm of a form's coefficients, and refuses one that cannot be a constraint.
func (c *compiler) lengthOfConstraint(f tape.Form, at syntax.Position) (length float64) {
	for _, t := range f.Terms {
		switch {
		case t.Slot == c.H.Unknowns:
			refuse(at, "gamma is a weight in the objective, and cannot be in a constraint")
		case t.Slot > c.H.Unknowns:
			refuse(c.placeOf(t.Slot), "constraints must be linear, and this is not")
		}
		length = math.Hypot(length, t.Weight)
	}
	if !tape.IsFinite(length) || math.IsNaN(f.Constant) {
		c.refuseInfinite(at, "this constraint has a coefficient that is not finite")
	}
	return length
}

func fingerprint(terms []tape.Term) string {
	var key []byte
	for _, t := range terms {
		key = binary.LittleEndian.AppendUint16(key, uint16(t.Slot))
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(t.Weight))
	}
	return string(key)
}
