package model

import (
	"fmt"
	"math"

	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

// A value is a number, a vector, which has no orientation, or a matrix.
type value struct {
	entries []tape.Form // row by row
	columns int         // 0 unless it is a matrix
	// square, if set, is the square of a norm, which is smooth where the norm is not.
	square *value
}

func scalar(f tape.Form) value { return value{entries: []tape.Form{f}} }

func constant(number float64) value { return scalar(tape.Form{Constant: number}) }

// shaped makes a vector of a matrix with one row or one column.
func shaped(entries []tape.Form, columns int) value {
	if columns == 1 || columns == len(entries) {
		columns = 0
	}
	return value{entries: entries, columns: columns}
}

func (v value) isScalar() bool { return len(v.entries) == 1 }

// size takes a vector for a column.
func (v value) size() (rows, columns int) {
	columns = max(v.columns, 1)
	return len(v.entries) / columns, columns
}

// entry lets a number stand for a vector of it.
func (v value) entry(i int) tape.Form { return v.entries[min(i, len(v.entries)-1)] }

func (v value) String() string {
	rows, columns := v.size()
	switch {
	case v.isScalar():
		return "one number"
	case columns == 1:
		return fmt.Sprintf("a vector of %d", rows)
	}
	return fmt.Sprintf("a %d×%d matrix", rows, columns)
}

// spend keeps a short text from asking for a long computation.
func (c *compiler) spend(work int, at syntax.Position) {
	c.work += work
	if c.work > maxWork {
		refuse(at, "the problem is too large: working it out takes more than %d million numbers", maxWork/1_000_000)
	}
}

func (c *compiler) forms(count int, at syntax.Position) []tape.Form {
	c.spend(2*count, at)
	return make([]tape.Form, count)
}

func (c *compiler) number(v value, at syntax.Position) float64 {
	if !v.isScalar() || !v.entries[0].IsConstant() {
		refuse(at, "this must be one number, which does not depend on the unknowns or on gamma")
	}
	return v.entries[0].Constant
}

func (c *compiler) count(v value, at syntax.Position) int {
	n := c.number(v, at)
	if n != math.Trunc(n) || n < 1 {
		refuse(at, "this must be a whole number, counted from 1, not %g", n)
	}
	return int(min(n, maxWork))
}

func (c *compiler) transposed(v value, at syntax.Position) value {
	if v.columns == 0 {
		return v
	}
	rows, columns := v.size()
	entries := c.forms(len(v.entries), at)
	for i, entry := range v.entries {
		entries[i%columns*rows+i/columns] = entry
	}
	return value{entries: entries, columns: rows}
}

func (c *compiler) each(v value, at syntax.Position, of func(tape.Form) tape.Form) value {
	entries := c.forms(len(v.entries), at)
	for i, entry := range v.entries {
		entries[i] = of(entry)
	}
	return value{entries: entries, columns: v.columns}
}

func (c *compiler) entrywise(a, b value, at syntax.Position, of func(a, b tape.Form) tape.Form) value {
	if !a.isScalar() && !b.isScalar() && (len(a.entries) != len(b.entries) || a.columns != b.columns) {
		refuse(at, "the shapes do not match: %v on the left, and %v on the right", a, b)
	}
	entries := c.forms(max(len(a.entries), len(b.entries)), at)
	for i := range entries {
		entries[i] = of(a.entry(i), b.entry(i))
	}
	return value{entries: entries, columns: max(a.columns, b.columns)}
}

// times is the product of matrices. A vector is a row on the left, and a column on the right.
func (c *compiler) times(a, b value, at syntax.Position) value {
	if a.isScalar() || b.isScalar() {
		return c.entrywise(a, b, at, func(a, b tape.Form) tape.Form { return c.multiply(a, b, at) })
	}
	inner, columns := b.size()
	if a.columns != inner && (a.columns > 0 || len(a.entries) != inner) {
		refuse(at, "the shapes do not match: %v cannot multiply %v", a, b)
	}
	byColumn, entries := c.transposed(b, at).entries, c.forms(len(a.entries)/inner*columns, at)
	for i := range entries {
		entries[i] = c.dot(a.entries[i/columns*inner:][:inner], byColumn[i%columns*inner:][:inner], at)
	}
	return shaped(entries, columns)
}
