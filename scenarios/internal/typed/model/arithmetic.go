package model

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

// This file is arithmetic on single numbers. What is affine stays a form; the rest becomes an operation on the tape.

// An accumulator adds up multiples of forms. Its memory serves one sum after another.
type accumulator struct {
	weights  []float64 // of each slot
	slots    []int     // that have been given any
	constant float64
}

func (a *accumulator) add(weight float64, f tape.Form) {
	a.constant += weight * f.Constant
	for _, t := range f.Terms {
		for len(a.weights) <= t.Slot {
			a.weights = append(a.weights, 0)
		}
		if a.weights[t.Slot] == 0 {
			a.slots = append(a.slots, t.Slot)
		}
		a.weights[t.Slot] += weight * t.Weight
	}
}

// take returns the sum, and begins the next.
func (a *accumulator) take() tape.Form {
	sum := tape.Form{Terms: make([]tape.Term, 0, len(a.slots)), Constant: a.constant}
	slices.Sort(a.slots)
	for _, slot := range a.slots {
		if a.weights[slot] != 0 {
			sum.Terms = append(sum.Terms, tape.Term{Slot: slot, Weight: a.weights[slot]})
		}
		a.weights[slot] = 0
	}
	a.slots, a.constant = a.slots[:0], 0
	return sum
}

func (c *compiler) add(weight float64, f tape.Form, at syntax.Position) {
	c.spend(1+len(f.Terms)/2, at)
	c.running.add(weight, f)
}

func (c *compiler) total(forms []tape.Form, at syntax.Position) tape.Form {
	for _, f := range forms {
		c.add(1, f, at)
	}
	return c.running.take()
}

func (c *compiler) subtract(a, b tape.Form, at syntax.Position) tape.Form {
	c.add(1, a, at)
	c.add(-1, b, at)
	return c.running.take()
}

func (c *compiler) dot(a, b []tape.Form, at syntax.Position) tape.Form {
	var products []tape.Form // made first, since each may need a sum of its own
	for i := range a {
		if !a[i].IsConstant() && !b[i].IsConstant() {
			products = append(products, c.multiply(a[i], b[i], at))
		}
	}
	for i := range a {
		switch {
		case a[i].IsConstant():
			c.add(a[i].Constant, b[i], at)
		case b[i].IsConstant():
			c.add(b[i].Constant, a[i], at)
		}
	}
	return c.total(products, at)
}

func (c *compiler) multiply(a, b tape.Form, at syntax.Position) tape.Form {
	c.spend(max(len(a.Terms), len(b.Terms)), at)
	switch {
	case a.IsConstant():
		return b.Times(a.Constant)
	case b.IsConstant():
		return a.Times(b.Constant)
	case c.isGamma(a) && c.hasPenalty(b):
		return c.timesGamma(b, a, at)
	case c.isGamma(b) && c.hasPenalty(a):
		return c.timesGamma(a, b, at)
	}
	return c.record(tape.Operation{A: a, B: b}, at)
}

// timesGamma multiplies a sum with penalties in it by a multiple of γ.
func (c *compiler) timesGamma(f, multiple tape.Form, at syntax.Position) tape.Form {
	var parts []tape.Form
	rest := tape.Form{Constant: f.Constant}
	for _, t := range f.Terms {
		row, isPenalty := c.penalties[t.Slot]
		if !isPenalty || row.TimesGamma {
			rest.Terms = append(rest.Terms, t)
			continue
		}
		row.TimesGamma = true
		parts = append(parts, c.recordPenalty(row, c.placeOf(t.Slot)).Times(t.Weight*multiple.Terms[0].Weight))
	}
	if rest.IsConstant() {
		return c.total(append(parts, multiple.Times(rest.Constant)), at)
	}
	return c.total(append(parts, c.record(tape.Operation{A: multiple, B: rest}, at)), at)
}

func (c *compiler) divide(a, b tape.Form, at syntax.Position) tape.Form {
	switch {
	case b.IsConstant() && b.Constant == 0:
		refuse(at, "this divides by 0")
	case a.IsConstant() && b.IsConstant():
		return tape.Form{Constant: a.Constant / b.Constant}
	}
	return c.multiply(a, c.apply(tape.Power(-1), b, at), at)
}

func (c *compiler) raise(base, exponent tape.Form, at syntax.Position) tape.Form {
	switch p := exponent.Constant; {
	case !exponent.IsConstant():
		return c.apply(tape.Curves["exp"], c.multiply(exponent, c.apply(tape.Curves["log"], base, at), at), at)
	case p == 0:
		return tape.Form{Constant: 1}
	case p == 1:
		return base
	case p == 2:
		return c.multiply(base, base, at)
	}
	return c.apply(tape.Power(exponent.Constant), base, at)
}

func (c *compiler) apply(curve tape.Curve, f tape.Form, at syntax.Position) tape.Form {
	if !f.IsConstant() {
		return c.record(tape.Operation{Curve: curve, A: f}, at)
	}
	result, _, _ := curve(f.Constant)
	if !tape.IsFinite(result) {
		refuse(at, "this is undefined at %g", f.Constant)
	}
	return tape.Form{Constant: result}
}

func (c *compiler) penalise(kind Kind, f tape.Form, at syntax.Position) tape.Form {
	row := Row{Form: f, Kind: kind, Weight: 1}
	isWild := func(t tape.Term) bool { return !tape.IsFinite(t.Weight) }
	switch {
	case !c.isAffine(f):
		refuse(at, "the argument of a penalty must be affine in the unknowns, such as A*x - b")
	case slices.ContainsFunc(f.Terms, isWild) || math.IsNaN(f.Constant-f.Constant):
		c.refuseInfinite(at, "the argument of this penalty is not finite")
	case f.IsConstant():
		return tape.Form{Constant: row.Price(f.Constant, 0)}
	}
	c.spend(len(f.Terms), at)
	return c.recordPenalty(row, at)
}

// recordPenalty gives a penalised entry a slot, so that it can be summed and weighted like any other number.
func (c *compiler) recordPenalty(row Row, at syntax.Position) tape.Form {
	f := c.record(tape.Operation{}, at)
	c.penalties[f.Terms[0].Slot] = row
	return f
}

func (c *compiler) record(o tape.Operation, at syntax.Position) tape.Form {
	const workOfOperation = 40
	if c.hasPenalty(o.A) || c.hasPenalty(o.B) {
		refuse(at, "a penalty can only be added to the objective, times a constant or gamma")
	}
	c.spend(workOfOperation, at)
	c.H.Operations, c.places = append(c.H.Operations, o), append(c.places, at)
	return tape.Slot(c.H.SlotOf(len(c.places) - 1))
}

func (c *compiler) isAffine(f tape.Form) bool {
	return f.IsConstant() || f.Terms[len(f.Terms)-1].Slot < c.H.Unknowns
}

func (c *compiler) isGamma(f tape.Form) bool {
	return len(f.Terms) == 1 && f.Terms[0].Slot == c.H.Unknowns && f.Constant == 0
}

func (c *compiler) hasPenalty(f tape.Form) bool {
	return !c.isAffine(f) && slices.ContainsFunc(f.Terms, func(t tape.Term) bool {
		_, isPenalty := c.penalties[t.Slot]
		return isPenalty
	})
}
