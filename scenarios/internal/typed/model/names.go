package model

import (
	"maps"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

var constants = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1)}

// named returns a name's value, an entry of it, or a function's result.
func (c *compiler) named(a *syntax.Atom) value {
	if a.Arguments != nil && isFunction(a.Name) && c.definitions[a.Name] == nil && !c.isVariable(a.Name) {
		return c.call(a)
	}
	v := c.lookUp(a)
	switch {
	case a.Arguments == nil:
		return v
	case v.isScalar() && len(a.Arguments) == 1: // as in a(1 - a)
		if factor := c.evaluate(a.Arguments[0]); !factor.entries[0].IsConstant() {
			return c.times(v, factor, a.Pos)
		}
	}
	return c.index(v, a)
}

func (c *compiler) lookUp(a *syntax.Atom) value {
	known, isMet := c.values[a.Name]
	switch {
	case c.H == nil && (a.Name == gamma || c.isUnknown(a.Name)):
		refuse(a.Pos, "this must be a constant, so it cannot depend on %s", a.Name)
	case a.Name == gamma:
		c.UsesGamma = true
		return scalar(tape.Slot(c.H.Unknowns))
	case a.Name == "end" && c.end > 0:
		return constant(float64(c.end))
	case isMet && known == nil:
		refuse(a.Pos, "%s is defined in terms of itself", a.Name)
	case isMet:
		return *known
	}
	c.values[a.Name] = nil
	v := c.firstLookUp(a)
	c.values[a.Name] = &v
	return v
}

func (c *compiler) firstLookUp(a *syntax.Atom) value {
	vector, index := c.entryOf(a.Name)
	switch {
	case c.definitions[a.Name] != nil:
		return c.evaluate(c.definitions[a.Name])
	case c.data[a.Name] != nil:
		return c.input(a)
	case constants[a.Name] != 0:
		return constant(constants[a.Name])
	case index > 0:
		whole := c.values[vector]
		return scalar(whole.entries[c.place(constant(float64(index)), len(whole.entries), vector, a.Pos)])
	case isFunction(a.Name):
		refuse(a.Pos, "%s needs its argument in brackets, as in %[1]s(%s)", a.Name, c.variables[0].Name)
	case a.Arguments != nil:
		unknown := engine.UnknownError{Kind: "function", Name: a.Name, Known: functionNames()}
		refuse(a.Pos, "%s. If it is an array, define it or give it as data", unknown.Error())
	}
	refuse(a.Pos, "unknown name %q; %sdeclare it as a variable, define it, or give it as data", a.Name, c.guess(a.Name))
	return value{}
}

// guess offers the name that differs only in case.
func (c *compiler) guess(name string) string {
	for _, known := range slices.Concat(c.Variables, slices.Sorted(maps.Keys(c.definitions)), []string{gamma, "pi"}) {
		if strings.EqualFold(known, name) {
			return "did you mean " + known + "? If not, "
		}
	}
	return ""
}

func (c *compiler) input(a *syntax.Atom) value {
	array := c.data[a.Name]
	rows, columns := array.Dims()
	entries := c.forms(rows*columns, a.Pos)
	for i := range rows {
		for j, number := range array.RawRowView(i) {
			if math.IsNaN(number) {
				refuse(a.Pos, "the data %s have no number in row %d, column %d", a.Name, i+1, j+1)
			}
			if math.IsInf(number, 0) {
				c.noteInfinity(a, i, j)
			}
			entries[i*columns+j].Constant = number
		}
	}
	return shaped(entries, columns)
}

// noteInfinity keeps the first infinite datum. It may be a bound, or else the cause of a fault.
func (c *compiler) noteInfinity(a *syntax.Atom, i, j int) {
	if c.infinity == nil {
		c.infinity = syntax.Fault(a.Pos, "the data %s are infinite in row %d, column %d, which only a bound may be",
			a.Name, i+1, j+1)
	}
}

// refuseInfinite is refuse for a value that is not finite.
func (c *compiler) refuseInfinite(at syntax.Position, format string, args ...any) {
	if c.infinity != nil {
		panic(refusal{c.infinity})
	}
	refuse(at, format, args...)
}

func (c *compiler) index(v value, a *syntax.Atom) value {
	rows, columns := v.size()
	if wanted := min(columns, 2); len(a.Arguments) != wanted {
		refuse(a.Pos, "%s is %v, so it takes %s", a.Name, v, []string{1: "one index", 2: "two indices"}[wanted])
	}
	down, across := c.indices(a, 0, rows), []int{0}
	if columns > 1 {
		across = c.indices(a, 1, columns)
	}
	entries := c.forms(len(down)*len(across), a.Pos)
	for i := range entries {
		entries[i] = v.entries[down[i/len(across)]*columns+across[i%len(across)]]
	}
	return shaped(entries, len(across))
}

func (c *compiler) indices(a *syntax.Atom, argument, length int) (places []int) {
	outer := c.end
	c.end = length
	for _, entry := range c.evaluate(a.Arguments[argument]).entries {
		places = append(places, c.place(scalar(entry), length, a.Name, a.Arguments[argument].Pos))
	}
	c.end = outer
	return places
}

// place turns an index, counted from 1, into one counted from 0.
func (c *compiler) place(index value, length int, name string, at syntax.Position) int {
	i := c.count(index, at)
	if i > length {
		refuse(at, "%s has no entry %d; its last is %d", name, i, length)
	}
	return i - 1
}
