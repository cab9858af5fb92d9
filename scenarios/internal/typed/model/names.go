package model

import (
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/syntax"
)

var constants = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1)}

// named returns a name's value, a part of it, or a function's result.
func (c *compiler) named(a *syntax.Atom) array.Value {
	if f := c.functionOf(a); f != nil && (f.Basic > 0 || !c.indexesInput(a)) {
		return c.call(f, a)
	}
	v := c.lookUp(a)
	isListed := func(known Array) bool { return known.Name == a.Name }
	if c.Unknowns > 0 && v.IsConstant() && !slices.ContainsFunc(c.model.Arrays, isListed) {
		c.model.Arrays = append(c.model.Arrays, Array{a.Name, v})
	}
	switch {
	case a.Arguments == nil:
		return v
	case v.IsNumber() && len(a.Arguments) == 1 && !isAll(a.Arguments[0]): // as in a(1 - a)
		outer := c.end
		c.end = 1
		factor := c.evaluate(a.Arguments[0])
		if c.end, c.At = outer, a.Pos; !factor.IsConstant() {
			return c.Multiply(v, factor)
		}
	}
	return c.index(v, a)
}

// call keeps any random data that a typed method would otherwise draw anew when it reads the same atom.
func (c *compiler) call(f *functions.Function, a *syntax.Atom) array.Value {
	if !slices.Contains(c.model.Called, a.Name) {
		c.model.Called = append(c.model.Called, a.Name)
	}
	v := f.Call(&c.Builder, c.arguments(a))
	if f.MakesData() && c.hasMethod() && (c.Definition == "" || c.uses(c.definitions[c.Definition], c.isUnknown)) {
		c.model.draws = append(c.model.draws, draw{a, v})
	}
	return v
}

// indexesInput reports whether an input has the name of a function, and could be what a call of it means.
func (c *compiler) indexesInput(a *syntax.Atom) bool {
	input := c.options.Data[a.Name]
	return input != nil && (len(input.RawMatrix().Data) == 1 || !slices.ContainsFunc(a.Arguments, c.mentionsUnknown))
}

func (c *compiler) lookUp(a *syntax.Atom) array.Value {
	known, isMet := c.values[a.Name]
	switch {
	case c.Unknowns == 0 && (a.Name == gamma || c.isUnknown(a.Name)):
		c.Refuse("this must be a constant, so it cannot depend on %s", a.Name)
	case a.Name == gamma && !isMet:
		c.model.UsesGamma = true
		return array.Number(c.model.Gamma)
	case a.Name == "end" && c.end > 0:
		return array.Number(float64(c.end))
	case a.Name == syntax.All:
		c.Refuse("a colon by itself can only be an index")
	case isMet && known == nil:
		c.Refuse("%s is defined in terms of itself", a.Name)
	case isMet:
		return *known
	}
	c.values[a.Name] = nil
	v := c.firstLookUp(a)
	c.values[a.Name], c.At = &v, a.Pos
	return v
}

func (c *compiler) firstLookUp(a *syntax.Atom) array.Value {
	vector, index := c.entryOf(a.Name)
	switch {
	case c.definitions[a.Name] != nil:
		defer func(outer string) { c.Definition = outer }(c.Definition)
		c.Definition = a.Name
		listed := len(c.model.Arrays)
		v := c.evaluate(c.definitions[a.Name])
		if v.IsConstant() { // then what it was made from is no part of the problem
			c.model.Arrays = c.model.Arrays[:listed]
		}
		return v
	case c.options.Data[a.Name] != nil:
		return c.input(a.Name)
	case constants[a.Name] != 0:
		return array.Number(constants[a.Name])
	case index > 0:
		whole := *c.values[vector]
		return c.Pick(whole, []int{whole.DownColumns(c.place(float64(index), whole.Len(), vector))})
	case methodFunctions[a.Name] != nil && a.Arguments != nil:
		c.Refuse(`%s can only be used between "repeat" and "end"`, a.Name)
	case a.Arguments != nil:
		c.Refuse("%s. If it is an array, define it or give it as data", functions.Unknown(a.Name))
	case functions.Named(a.Name) != nil:
		c.Refuse("%s needs its argument in brackets, as in %s", a.Name, functions.Named(a.Name).Usage)
	}
	if c.IsOfAMethod {
		c.Refuse("unknown name %q; %sassign it, define it, or give it as data", a.Name, c.guess(a.Name))
	}
	c.Refuse("unknown name %q; %sdeclare it as a variable, define it, or give it as data", a.Name, c.guess(a.Name))
	return array.Value{}
}

// guess offers the name that differs only in case.
func (c *compiler) guess(name string) string {
	known := slices.Concat(slices.Sorted(maps.Keys(c.definitions)), []string{gamma, "pi"})
	for _, v := range slices.Backward(c.variables) {
		known = slices.Insert(known, 0, v.Name)
	}
	isMeant := func(known string) bool { return strings.EqualFold(known, name) }
	if c.IsOfAMethod {
		known = slices.Concat(known, Sliders, slices.Sorted(maps.Keys(c.values)))
		isMeant = func(known string) bool {
			return known != name &&
				(strings.EqualFold(known, name) || len(known) > 2 && functions.IsOneSlipFrom(name, known))
		}
	}
	if i := slices.IndexFunc(known, isMeant); i >= 0 {
		return "did you mean " + known[i] + "? If not, "
	}
	return ""
}

func (c *compiler) input(name string) array.Value {
	raw := c.options.Data[name].RawMatrix()
	c.Reserve(raw.Rows, raw.Cols)
	if raw.Stride != raw.Cols {
		raw = mat.DenseCopyOf(c.options.Data[name]).RawMatrix()
	}
	entries := raw.Data[:raw.Rows*raw.Cols]
	areFinite := tape.IsFinite(floats.Sum(entries)) // which is far quicker than to look at each
	for k := 0; !areFinite && k < len(entries); k++ {
		number := entries[k]
		switch row, col := k/raw.Cols+1, k%raw.Cols+1; {
		case math.Abs(number) <= math.MaxFloat64:
		case math.IsNaN(number):
			c.Refuse("the data %s have no number in row %d, column %d", name, row, col)
		case c.infinity == nil: // it may be a bound, or else the cause of a fault
			c.infinity = syntax.Fault(c.At, "the data %s are infinite in row %d, column %d, which only a bound may be",
				name, row, col)
		}
	}
	v := array.Constant(raw.Cols, entries)
	v.IsData = true
	return v
}

// refuseInfinite is Refuse for a value that is not finite.
func (c *compiler) refuseInfinite(cause string) {
	if c.infinity != nil {
		panic(array.Refusal{Err: c.infinity})
	}
	c.Refuse("%s", cause)
}

func isAll(r *syntax.Range) bool { return r.Named() != nil && r.Named().Name == syntax.All }

// index counts down the columns, as MATLAB does, if a matrix has only one.
func (c *compiler) index(v array.Value, a *syntax.Atom) array.Value {
	c.IsExtended = c.IsExtended || (len(a.Arguments) == 2) != v.IsMatrix() || slices.ContainsFunc(a.Arguments, isAll)
	switch {
	case len(a.Arguments) > 2:
		c.Refuse("%s is %v, so it takes one index or two", a.Name, v)
	case len(a.Arguments) == 2:
		down, _ := c.indices(a, 0, v.Height)
		across, _ := c.indices(a, 1, v.Width)
		return c.Gather(v, len(down), len(across), func(i, j int) int { return down[i]*v.Width + across[j] })
	case isAll(a.Arguments[0]):
		return c.Reshaped(v, v.Len(), 1)
	}
	places, like := c.indices(a, 0, v.Len())
	switch {
	case v.IsMatrix() || like.IsMatrix() && c.AsMATLAB("a matrix of indices gives a vector here, where MATLAB gives "+
		"a matrix; use a vector of indices, and reshape"):
	case v.IsRow():
		like = like.As(1, len(places))
	default:
		like = like.Column()
	}
	part := c.Gather(v, like.Height, like.Width, func(i, j int) int { return v.DownColumns(places[i*like.Width+j]) })
	part.IsData = v.IsData
	return part
}

// indices leaves the compiler at the name that has them.
func (c *compiler) indices(a *syntax.Atom, argument, length int) (places []int, given array.Value) {
	outer := c.end
	if c.end = length; isAll(a.Arguments[argument]) {
		given = c.Filled(length, 1, func(i, _ int) float64 { return float64(i + 1) })
	} else {
		given = c.evaluate(a.Arguments[argument])
	}
	for _, index := range c.Constants(given) {
		places = append(places, c.place(index, length, a.Name))
	}
	c.end, c.At = outer, a.Pos
	return places, given
}

// place turns an index, counted from 1, into one counted from 0.
func (c *compiler) place(index float64, length int, name string) int {
	i := c.Whole(index)
	if i > length {
		c.RefuseShape("%s has no entry %d; its last is %d", name, i, length)
	}
	return i - 1
}
