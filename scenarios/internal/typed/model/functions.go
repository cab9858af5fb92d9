package model

import (
	"maps"
	"slices"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

// penaltyKinds are the functions that sum a penalty over the entries of their argument.
var penaltyKinds = map[string]Kind{
	"norm1": L1, "norm0": L0, "normhalf": LHalf, "mcp": MCP, "scad": SCAD, "hinge": Hinge,
}

// A function takes from least to most arguments.
type function struct {
	least, most int
	of          func(c *compiler, arguments []value, at syntax.Position) value
}

var functions = map[string]function{
	"abs": {1, 1, func(c *compiler, v []value, at syntax.Position) value {
		return c.each(v[0], at, func(f tape.Form) tape.Form { return c.penalise(L1, f, at) })
	}},
	"sum": {1, 1, func(c *compiler, v []value, at syntax.Position) value {
		return scalar(c.total(vector(v[0], at), at))
	}},
	"sumsq": {1, 1, func(c *compiler, v []value, at syntax.Position) value { return c.sumOfSquares(v[0], at) }},
	"dot":   {2, 2, func(c *compiler, v []value, at syntax.Position) value { return c.times(v[0], v[1], at) }},
	"length": {1, 1, func(_ *compiler, v []value, _ syntax.Position) value {
		return constant(float64(max(v[0].size())))
	}},
	"size":  {2, 2, (*compiler).sizeAlong},
	"prod":  {1, 1, (*compiler).productOfEntries},
	"diff":  {1, 1, (*compiler).differences},
	"norm":  {1, 2, (*compiler).norm},
	"ones":  {1, 2, func(c *compiler, v []value, at syntax.Position) value { return c.filled(1, v, at) }},
	"zeros": {1, 2, func(c *compiler, v []value, at syntax.Position) value { return c.filled(0, v, at) }},
	"eye": {1, 1, func(c *compiler, v []value, at syntax.Position) value {
		return c.diagonal([]value{c.filled(1, v, at)}, at)
	}},
	"diag": {1, 1, (*compiler).diagonal},
}

func isFunction(name string) bool {
	return functions[name].of != nil || tape.Curves[name] != nil || penaltyKinds[name] != Interval
}

func functionNames() []string {
	names := slices.Collect(maps.Keys(functions))
	names = slices.AppendSeq(slices.AppendSeq(names, maps.Keys(tape.Curves)), maps.Keys(penaltyKinds))
	slices.Sort(names)
	return names
}

func (c *compiler) call(a *syntax.Atom) value {
	f := functions[a.Name]
	if len(a.Arguments) < f.least || len(a.Arguments) > max(f.most, 1) {
		refuse(a.Pos, "%s takes %s, not %d", a.Name, experiment.Count(max(f.most, 1), "argument"), len(a.Arguments))
	}
	var arguments []value
	for _, argument := range a.Arguments {
		arguments = append(arguments, c.evaluate(argument))
	}
	if f.of != nil {
		return f.of(c, arguments, a.Pos)
	}
	if curve := tape.Curves[a.Name]; curve != nil {
		return c.each(arguments[0], a.Pos, func(f tape.Form) tape.Form { return c.apply(curve, f, a.Pos) })
	}
	return c.penalty(penaltyKinds[a.Name], arguments[0], a.Pos)
}

func vector(v value, at syntax.Position) []tape.Form {
	if v.columns > 0 {
		refuse(at, "this takes a vector, not %v", v)
	}
	return v.entries
}

func (c *compiler) penalty(kind Kind, v value, at syntax.Position) value {
	entries := c.each(v, at, func(f tape.Form) tape.Form { return c.penalise(kind, f, at) })
	return scalar(c.total(vector(entries, at), at))
}

func (c *compiler) sumOfSquares(v value, at syntax.Position) value {
	return scalar(c.dot(vector(v, at), v.entries, at))
}

func (c *compiler) norm(v []value, at syntax.Position) value {
	order := 2.0
	if len(v) == 2 {
		order = c.number(v[1], at)
	}
	if kind, isPenalty := map[float64]Kind{0: L0, 1: L1}[order]; isPenalty {
		return c.penalty(kind, v[0], at)
	}
	if order != 2 {
		refuse(at, "the order of a norm must be 0, 1 or 2")
	}
	square := c.sumOfSquares(v[0], at)
	return value{entries: []tape.Form{c.apply(tape.Power(0.5), square.entries[0], at)}, square: &square}
}

func (c *compiler) sizeAlong(v []value, at syntax.Position) value {
	rows, columns := v[0].size()
	return constant(float64([]int{rows, columns}[c.place(v[1], 2, "a size", at)]))
}

func (c *compiler) productOfEntries(v []value, at syntax.Position) value {
	product := tape.Form{Constant: 1}
	for _, entry := range vector(v[0], at) {
		product = c.multiply(product, entry, at)
	}
	return scalar(product)
}

func (c *compiler) differences(v []value, at syntax.Position) value {
	entries := vector(v[0], at)
	if len(entries) < 2 {
		refuse(at, "diff needs a vector of at least 2")
	}
	return c.entrywise(value{entries: entries[1:]}, value{entries: entries[:len(entries)-1]}, at,
		func(a, b tape.Form) tape.Form { return c.subtract(a, b, at) })
}

func (c *compiler) filled(number float64, size []value, at syntax.Position) value {
	columns := 1
	if len(size) == 2 {
		columns = c.count(size[1], at)
	}
	entries := c.forms(c.count(size[0], at)*columns, at)
	for i := range entries {
		entries[i].Constant = number
	}
	return shaped(entries, columns)
}

func (c *compiler) diagonal(v []value, at syntax.Position) value {
	n := len(vector(v[0], at))
	entries := c.forms(n*n, at)
	for i, entry := range v[0].entries {
		entries[i*n+i] = entry
	}
	return shaped(entries, n)
}
